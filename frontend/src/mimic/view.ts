/** Which part is shown, where the whole is too large to be read. */

import type { Point } from "../api/types";
import type { Size } from "../use-size";
import type { Scene } from "./scene";
import type { Wrapping } from "./wrap";

/** The heights in the drawing between which the screen lies. */
export type Sight = [top: number, bottom: number];

/** Drawn beyond the screen's edge, for what overhangs its row. */
const OVERHANG = 40;
const READABLE = 0.7;
const CLOSER = 0.95;

/** A station between block lines is always shown whole, since its approaches matter most. */
export function openingScale({ rows, scale }: Wrapping, screen: Size): number {
  const [only, ...more] = rows.flatMap((row) => row.panels.map(({ panel }) => panel));
  if (!only || more.length || scale >= READABLE) return scale;
  return Math.max(scale, Math.min(CLOSER, screen.height / (only.bottom - only.top)));
}

/** Whether the rows run off the bottom of the screen. */
export function scrolls({ height, scale }: Wrapping, screen: Size): boolean {
  return height * scale > screen.height + 1;
}

/** The first row that needs drawing, and the one after the last. */
export function rowsIn([top, bottom]: Sight, { rows }: Pick<Wrapping, "rows">): [number, number] {
  const first = rows.findIndex((row) => row.bottom > top - OVERHANG);
  return [Math.max(first, 0), rows.findLastIndex((row) => row.top < bottom + OVERHANG) + 1];
}

export function stationNear(y: number, { titles }: Scene): string | undefined {
  return titles.toSorted((a, b) => Math.abs(a.at[1] - y) - Math.abs(b.at[1] - y))[0]?.station;
}

export function placeOf(id: string, scene: Scene): Point | undefined {
  const berth = scene.sections.get(id)?.berth;
  if (berth) return [(berth.left + berth.right) / 2, berth.y_rightwards];
  return (
    scene.signals.get(id) ??
    scene.fittings.get(id) ??
    scene.switches.find((each) => each.id === id) ??
    scene.titles.find((each) => each.station === id)
  )?.at;
}
