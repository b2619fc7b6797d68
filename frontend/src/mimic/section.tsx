import { useComputed } from "@preact/signals";
import type { SectionShape, Values } from "../api/types";
import { useDistrict } from "../controls/context";
import { lie, pathOf, strokesAlong } from "./ways";

function stateOf({ occupied, locked }: Values, shunting: boolean): string {
  if (occupied) return "occupied";
  if (occupied == null || locked == null) return "unknown";
  if (!locked) return "free";
  return shunting ? "shunting" : "locked";
}

export function Section({ shape }: { shape: SectionShape }) {
  const { picture, lockedBy } = useDistrict();
  const shunting = useComputed(() => lockedBy.value.get(shape.id)?.kind === "shunting");
  const values = picture.values(shape.id);
  const state = stateOf(values, shunting.value);
  const positionOf = (id: string) => picture.values(id).position;
  const closed = (strokes: SectionShape["strokes"]) =>
    strokes.filter(({ blade }) => lie(blade, positionOf));
  const lit =
    state !== "free" && state !== "unknown" && pathOf(closed(strokesAlong(shape, positionOf)));
  return (
    <g class={`section ${state}${values.releasing ? " flashing" : ""}`} data-object={shape.id}>
      <path class="reach" d={pathOf(shape.strokes)} />
      <path class="rail" d={pathOf(closed(shape.strokes))} />
      {lit && <path class="casing" d={lit} />}
      {lit && <path class="light" d={lit} />}
      {lit && state === "shunting" && <path class="beads" d={lit} />}
    </g>
  );
}
