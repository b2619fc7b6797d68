import { useComputed } from "@preact/signals";
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { useControls } from "../controls/context";
import { words } from "../preferences";
import { useSize } from "../use-size";
import { ApproachPlate, withAprons } from "./approaches";
import { DirectionArrow, End, Name, NamePlate, Onward } from "./fittings";
import { Lineside } from "./lineside";
import { Marks } from "./marks";
import { listen } from "./pointer";
import { type Scene, sceneOf } from "./scene";
import { Section } from "./section";
import { Signal } from "./signal";
import { Tags } from "./tags";
import { Trains } from "./trains";
import { openingScale, placeOf } from "./view";
import { stationStrip, wrap } from "./wrap";
import "./mimic.css";
import "./lineside.css";
import "./overlays.css";

/** From this scale on, the names of blocks' signals and of minor sections are large enough. */
const DETAIL_SCALE = 1.4;
const MOST_SCALE = 5;

interface Props {
  station?: string | null;
  /** Without the neighbours' approaches, which the page shows itself. */
  bare?: boolean;
}

/** The whole district, or one station with its approaches, filling the parent's box. */
export function Mimic({ station, bare }: Props) {
  const controls = useControls();
  const { drawing, picture, catalogue } = controls.district;
  const borders = useComputed(() => Object.keys(picture.approaches.value).join("\n")).value;
  const strips = useMemo(
    () => withAprons(drawing.strips, bare || !borders ? [] : borders.split("\n"), catalogue),
    [drawing, borders, bare, catalogue],
  );
  const box = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const layer = useRef<SVGGElement>(null);
  const size = useSize(box);

  const wrapping = useMemo(() => {
    if (!size.width || !size.height) return null;
    const own = station ? stationStrip(strips, station) : undefined;
    return own ? wrap([own], size, true) : wrap(strips, size);
  }, [strips, station, size]);
  const scene = useMemo(() => wrapping && sceneOf(wrapping, strips), [wrapping, strips]);

  useEffect(() => (svg.current ? listen(svg.current, controls) : undefined), [controls]);

  useLayoutEffect(() => {
    if (!svg.current || !wrapping || !scene) return;
    const { scale, width, height } = wrapping;
    const behaviour = zoom<SVGSVGElement, unknown>()
      .extent([
        [0, 0],
        [size.width, size.height],
      ])
      .scaleExtent([Math.min(size.width / width, size.height / height), MOST_SCALE])
      .translateExtent([
        [0, 0],
        [width, height],
      ])
      .clickDistance(5)
      // Set directly: a pan must not render thousands of objects again.
      .on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        layer.current?.setAttribute("transform", transform.toString());
        layer.current?.classList.toggle("detailed", transform.k >= DETAIL_SCALE);
      });
    const board = svg.current;
    const view = select(board)
      .call(behaviour)
      .on("dblclick.zoom", null)
      .call(behaviour.transform, zoomIdentity.scale(scale));
    if (!station) return;
    const closer = openingScale(wrapping, size);
    if (closer > scale) {
      view.call(behaviour.scaleTo, closer);
      view.call(behaviour.translateTo, scene.titles[0]?.at[0] ?? 0, height / 2);
    }
    // What is chosen by a key or an alarm may lie outside the part that is shown.
    return controls.selected.subscribe((target) => {
      const train = target?.kind === "train" && controls.district.picture.trains.peek()[target.id];
      const at = placeOf((train ? train.sections.at(-1) : target?.id) ?? "", scene);
      if (!at || target?.id === controls.pointedAt.peek()) return;
      const [x, y] = zoomTransform(board).apply(at);
      if (x < 0 || x > size.width || y < 0 || y > size.height)
        view.call(behaviour.translateTo, ...at);
    });
  }, [wrapping, scene, size, station, controls]);

  return (
    <div class="mimic" ref={box}>
      <svg ref={svg} aria-label={words.value.views["/mimic"]}>
        <g ref={layer}>
          {wrapping?.rows.slice(1).map(({ top }) => (
            <path key={top} class="row-rule" d={`M0 ${top}H${wrapping.width}`} />
          ))}
          {scene && <Shapes scene={scene} />}
        </g>
      </svg>
    </div>
  );
}

function Shapes({ scene }: { scene: Scene }) {
  return (
    <>
      <Marks scene={scene} />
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
      <Trains scene={scene} />
      <Tags scene={scene} />
    </>
  );
}
