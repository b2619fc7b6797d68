/** Finds free room on the mimic for what comes and goes: reasons, alarm signs and the like. */

import type { Point } from "../api/types";
import { headLength, type Scene } from "./scene";

export type Box = [left: number, top: number, right: number, bottom: number];

const [REACH_X, REACH_Y] = [96, 66];
/** About half the width of what follows a station's name on its plate. */
const PLATE_EXTRAS = 66;

const steps = (reach: number, by: number) =>
  Array.from({ length: (2 * reach) / by + 1 }, (_, index) => index * by - reach);
const SHIFTS = steps(REACH_X, 4)
  .flatMap((x) => steps(REACH_Y, 3).map((y): Point => [x, y]))
  .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));

const LEADER = Array.from({ length: 12 }, (_, index) => (index + 1) / 12);

export function around([x, y]: Point, width: number, height: number): Box {
  return [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
}

export function overlap(a: Box, b: Box): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}

/** The names of tracks, switches and stations. */
export function namesOf(scene: Scene, nameOf: (station: string) => string): Box[] {
  return [
    ...scene.labels.map(({ at, width, size }) => around(at, width + 4, size)),
    ...scene.titles.map(({ at, station }) =>
      around(at, 9 * nameOf(station).length + 2 * PLATE_EXTRAS, 18),
    ),
  ];
}

/** Everything that is always drawn. */
export function boxesOf(scene: Scene, nameOf: (station: string) => string): Box[] {
  const strokes = [...scene.sections.values()].flatMap((section) => section.strokes);
  return [
    ...strokes.flatMap(({ points }) =>
      points.slice(1).map(([x, y], index): Box => {
        const [fromX, fromY] = points[index] ?? [x, y];
        return [fromX, Math.min(y, fromY) - 5, x, Math.max(y, fromY) + 5];
      }),
    ),
    ...[...scene.signals.values()].map((signal): Box => {
      const [[x, y], name, head] = [signal.at, signal.name_width, headLength(signal)];
      const [left, right] = signal.faces === "right" ? [name, head] : [head, name];
      return [x - left - 2, y - 6, x + right + 2, y + 6];
    }),
    ...[...scene.arrows.values()].map(({ at }) => around(at, 28, 12)),
    ...[...scene.fittings.values()].map(({ sign }) => around(sign, 16, 14)),
    ...namesOf(scene, nameOf),
  ];
}

/**
 * The nearest free spot, which it adds to `taken`; if it can, one whose leader strikes out none of
 * `names`. In a crowd it settles for the point itself.
 */
export function takeRoom(
  near: Point,
  width: number,
  height: number,
  taken: Box[],
  bounds: Box,
  names: Box[] = [],
) {
  const range = around(near, 2 * REACH_X + width, 2 * REACH_Y + height);
  const close = taken.filter((box) => overlap(box, range));
  const isFree = (spot: Point) => {
    const box = around(spot, width, height);
    const inside =
      box[0] >= bounds[0] && box[1] >= bounds[1] && box[2] <= bounds[2] && box[3] <= bounds[3];
    return inside && !close.some((other) => overlap(box, other));
  };
  const namesNear = names.filter((box) => overlap(box, range) && !overlap(box, around(near, 2, 2)));
  const fits = ([x, y]: Point) => isFree([near[0] + x, near[1] + y]);
  const strikesOut = ([x, y]: Point) =>
    LEADER.some((part) => {
      const dot = around([near[0] + x * part, near[1] + y * part], 2, 2);
      return namesNear.some((name) => overlap(name, dot));
    });
  const best = SHIFTS.find((shift) => fits(shift) && !strikesOut(shift));
  const [x, y] = best ?? SHIFTS.find(fits) ?? [0, 0];
  const spot: Point = [near[0] + x, near[1] + y];
  taken.push(around(spot, width + 2, height + 2));
  return spot;
}

/** The point that stands for an object or a station, if this scene shows it. */
export function anchorOf(id: string, scene: Scene): Point | undefined {
  const section = scene.sections.get(id);
  if (section) {
    const points = section.strokes.flatMap((stroke) => stroke.points);
    const { left, right, y_leftwards } = section.berth;
    // On the open line a berth is beside the track.
    const onTrack = points.some(([, y]) => y === y_leftwards) ? y_leftwards : points.at(-1)?.[1];
    // Off the middle, where the tracks' names stand one under another.
    return [left + 0.68 * (right - left), onTrack ?? y_leftwards];
  }
  return (
    scene.signals.get(id)?.at ??
    scene.arrows.get(id)?.at ??
    scene.fittings.get(id)?.sign ??
    scene.titles.find((title) => title.station === id)?.at ??
    scene.labels.find((label) => label.object === id)?.at
  );
}
