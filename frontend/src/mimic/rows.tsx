import { computed, type ReadonlySignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Panel } from "../api/types";
import { ApproachPlate } from "./approaches";
import { DirectionArrow, End, Name, NamePlate, Onward } from "./fittings";
import { Lineside } from "./lineside";
import { Marks } from "./marks";
import { type Scene, sceneOf } from "./scene";
import { Section } from "./section";
import { Signal } from "./signal";
import { Tags } from "./tags";
import { Trains } from "./trains";
import { rowsIn, type Sight } from "./view";
import type { Wrapping } from "./wrap";

interface RowsProps {
  wrapping: Wrapping;
  strips: Panel[][];
  sight: ReadonlySignal<Sight>;
}

/** Only the rows in sight are in the page. Each is made once, so a pan leaves the others alone. */
export function Rows({ wrapping, strips, sight }: RowsProps) {
  const range = useMemo(
    () => computed(() => rowsIn(sight.value, wrapping).join()),
    [sight, wrapping],
  );
  const rows = useMemo(
    () =>
      wrapping.rows.map((row, index) => (
        <g key={index}>
          {row.top > 0 && <path class="row-rule" d={`M0 ${row.top}H${wrapping.width}`} />}
          <Shapes scene={sceneOf({ ...wrapping, rows: [row] }, strips)} />
        </g>
      )),
    [wrapping, strips],
  );
  const [first, end] = range.value.split(",").map(Number);
  const scene = useMemo(
    () => sceneOf({ ...wrapping, rows: wrapping.rows.slice(first, end) }, strips),
    [wrapping, strips, first, end],
  );
  return (
    <>
      <Marks scene={scene} />
      {rows.slice(first, end)}
      <Trains scene={scene} />
      <Tags scene={scene} />
    </>
  );
}

function Shapes({ scene }: { scene: Scene }) {
  return (
    <>
      {[...scene.sections.values()].map((shape) => (
        <Section key={shape.id} shape={shape} />
      ))}
      {scene.ends.map((end) => (
        <End key={String(end.at)} end={end} />
      ))}
      {scene.switches.map(({ id, at }) => (
        <circle key={`${id} ${at}`} class="reach" data-object={id} cx={at[0]} cy={at[1]} r={5} />
      ))}
      {scene.labels.map((label) => (
        <Name key={String(label.at)} label={label} />
      ))}
      {[...scene.signals.values()].map((shape) => (
        <Signal key={shape.id} shape={shape} />
      ))}
      {[...scene.arrows].map(([id, arrow]) => (
        <DirectionArrow key={id} id={id} {...arrow} />
      ))}
      {[...scene.fittings.values()].map((shape) => (
        <Lineside key={shape.id} shape={shape} />
      ))}
      {scene.titles.map((title) => (
        <NamePlate key={`plate ${title.station}`} {...title} />
      ))}
      {scene.breaks.map((each) => (
        <Onward key={`onward ${each.at}`} {...each} />
      ))}
      {scene.aprons.map((apron) => (
        <ApproachPlate key={`apron ${apron.tracks}`} {...apron} />
      ))}
    </>
  );
}
