/** Which part of an enlarged station is shown, where the whole is too wide to be read. */

import type { Point } from "../api/types";
import type { Size } from "../use-size";
import type { Scene } from "./scene";
import type { Wrapping } from "./wrap";

const READABLE = 0.7;
const CLOSER = 0.95;

/** A station between block lines is always shown whole, since its approaches matter most. */
export function openingScale({ rows, scale }: Wrapping, screen: Size): number {
  const [only, ...more] = rows.flatMap((row) => row.panels.map(({ panel }) => panel));
  if (!only || more.length || scale >= READABLE) return scale;
  return Math.max(scale, Math.min(CLOSER, screen.height / (only.bottom - only.top)));
}

export function placeOf(id: string, scene: Scene): Point | undefined {
  const berth = scene.sections.get(id)?.berth;
  if (berth) return [(berth.left + berth.right) / 2, berth.y_rightwards];
  return (
    scene.signals.get(id) ??
    scene.fittings.get(id) ??
    scene.switches.find((each) => each.id === id)
  )?.at;
}
