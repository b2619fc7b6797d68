/** Where a plot's values fall, and what lies under the pointer. */

import { type ScaleLinear, scaleLinear } from "d3-scale";
import { written } from "./numbers";
import type { Axis, Point, Series } from "./types";

export type Scale = ScaleLinear<number, number>;

export const LETTER = 6.5; // px, about
const CLOCK_STEPS = [1, 2, 5, 10, 20, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * 60);

export function extentOf(axis: Axis, values: number[]): Point {
  const held = [...values, ...axis.ticks.map(({ at }) => at)];
  const low = axis.low ?? held.reduce((a, b) => Math.min(a, b), held[0] ?? 0);
  const high = axis.high ?? held.reduce((a, b) => Math.max(a, b), held[0] ?? 1);
  return high > low ? [low, high] : [low - (axis.low === null ? 1 : 0), low + 1];
}

export function scaleOf(axis: Axis, extent: Point, [start, end]: Point): Scale {
  return scaleLinear(extent, axis.reverse ? [end, start] : [start, end]);
}

/** With room beyond the values, at each end that the axis leaves open. */
export function roomy(axis: Axis, [low, high]: Point): Point {
  const room = (high - low) * (axis.ticks.length ? 0.02 : 0.1);
  const holdsZero = low === 0 && !axis.ticks.length;
  return [axis.low ?? (holdsZero ? 0 : low - room), axis.high ?? high + room];
}

export function ticksOf(axis: Axis, scale: Scale, count: number): Axis["ticks"] {
  const [low = 0, high = 1] = scale.domain();
  if (axis.ticks.length) return axis.ticks.filter(({ at }) => low <= at && at <= high);
  let round = scale.ticks(Math.max(2, count));
  if (axis.unit.notation === "clock") {
    const step = CLOCK_STEPS.find((each) => each * count >= high - low) ?? 86_400;
    const first = Math.ceil(low / step);
    round = Array.from(
      { length: Math.floor(high / step) - first + 1 },
      (_, n) => (first + n) * step,
    );
  }
  return round.map((at) => ({ at, label: written(at, axis.unit, 4) }));
}

/** Those, in order along the axis, whose labels do not run into the one before. */
export function spaced<T>(things: T[], place: (it: T) => number, size: (it: T) => number): T[] {
  let free = -Infinity;
  return [...things]
    .sort((a, b) => place(a) - place(b))
    .filter((thing) => {
      if (place(thing) - size(thing) / 2 < free) return false;
      free = place(thing) + size(thing) / 2;
      return true;
    });
}

export function pathOf({ points, shape }: Series, x: Scale, y: Scale): string {
  return points
    .map(([a, b], index) => {
      const [left, top] = [x(a).toFixed(1), y(b).toFixed(1)];
      if (!index) return `M${left},${top}`;
      return shape === "step" ? `H${left}V${top}` : `L${left},${top}`;
    })
    .join("");
}

/** Undefined beyond the series' ends. Its points may run either way. */
export function valueAt({ points, shape }: Series, at: number): number | undefined {
  for (let index = 1; index < points.length; index++) {
    const [[x0, y0], [x1, y1]] = [points[index - 1], points[index]] as [Point, Point];
    if (x0 === x1 || (at - x0) * (at - x1) > 0) continue;
    return shape === "step" ? y0 : y0 + ((y1 - y0) * (at - x0)) / (x1 - x0);
  }
  return undefined;
}

/** A part of the axis, moved or narrowed as little as it takes to lie inside the whole. */
export function inside([low, high]: Point, [first, last]: Point): Point {
  const width = Math.min(Math.max(high - low, (last - first) / 500), last - first);
  const start = Math.min(Math.max(low, first), last - width);
  return [start, start + width];
}
