/** Every shape of the wrapped panels, moved to its place on the screen. */

import type {
  FittingShape,
  Label,
  Panel,
  Point,
  SectionShape,
  SignalShape,
  TrackEnd,
} from "../api/types";
import type { Placed, Wrapping } from "./wrap";

// The backend leaves room for a signal by these same measures.
export const LAMP = 9;
export const MAST = 4;

export type PlacedSection = SectionShape & { oddRuns: Panel["odd_runs"]; limits: [number, number] };

export interface Scene {
  width: number;
  height: number;
  sections: Map<string, PlacedSection>;
  signals: Map<string, SignalShape>;
  arrows: Map<string, { at: Point; oddRuns: Panel["odd_runs"] }>;
  fittings: Map<string, FittingShape>;
  switches: Panel["switches"];
  labels: Label[];
  ends: TrackEnd[];
  titles: { station: string; at: Point; width: number }[];
  /** Where track runs off a row, and the station that it leads to. */
  breaks: { station: string; at: Point; side: TrackEnd["side"] }[];
  /** Where a line to a neighbouring district ends. */
  aprons: { tracks: string[]; at: Point; side: TrackEnd["side"] }[];
}

export function sceneOf({ rows, width, height }: Wrapping, strips: Panel[][]): Scene {
  const scene: Scene = {
    width,
    height,
    sections: new Map(),
    signals: new Map(),
    arrows: new Map(),
    fittings: new Map(),
    switches: [],
    labels: [],
    ends: [],
    titles: [],
    breaks: [],
    aprons: [],
  };
  for (const { panels } of rows) {
    // Names stand in one line along a row, whatever the height of each station.
    const titleY = Math.min(...panels.map(({ panel, y }) => y + (panel.title?.[1] ?? Infinity)));
    for (const placed of panels) add(scene, placed, titleY, width);
    addBreak(scene, panels[0], "left", titleY, strips);
    addBreak(scene, panels.at(-1), "right", titleY, strips);
  }
  return scene;
}

export function headLength(signal: SignalShape): number {
  return MAST + LAMP * signal.lamps;
}

function addBreak(
  scene: Scene,
  end: Placed | undefined,
  side: TrackEnd["side"],
  y: number,
  strips: Panel[][],
): void {
  if (!end || y === Infinity) return;
  const { panel, x, stretch } = end;
  const joins = panel.joins.filter((join) => join.side === side);
  if (panel.kind !== "line" && !joins.length) return;
  for (const { at, section } of joins)
    scene.ends.push({ kind: "continues", at: [x + at[0], end.y + at[1]], side, section });
  const same = ({ id, kind }: Panel) => id === panel.id && kind === panel.kind;
  const strip = strips.find((each) => each.some(same)) ?? [];
  const beyond = strip[strip.findIndex(same) + (side === "right" ? 1 : -1)];
  const edge = side === "right" ? x + panel.width * stretch : x;
  if (beyond) scene.breaks.push({ station: beyond.id, at: [edge, y], side });
}

function add(scene: Scene, { panel, x, y, stretch }: Placed, titleY: number, width: number): void {
  const across = (at: number) => Math.round((x + at * stretch) * 100) / 100;
  const move = (point: Point): Point => [across(point[0]), y + point[1]];
  const moved = <T extends { at: Point }>(shape: T): T => ({ ...shape, at: move(shape.at) });
  const oddRuns = panel.odd_runs;

  for (const section of panel.sections) {
    const { left, right, y_leftwards, y_rightwards } = section.berth;
    scene.sections.set(section.id, {
      ...section,
      oddRuns,
      limits: [0, width],
      strokes: section.strokes.map((stroke) => ({ ...stroke, points: stroke.points.map(move) })),
      berth: {
        left: across(left),
        right: across(right),
        y_leftwards: y + y_leftwards,
        y_rightwards: y + y_rightwards,
      },
    });
  }
  for (const signal of panel.signals) {
    // However far a line is stretched, a signal's head stays at its joint.
    const head = headLength(signal) * (signal.faces === "right" ? 1 : -1);
    const at: Point = [across(signal.at[0] + head) - head, y + signal.at[1]];
    scene.signals.set(signal.id, { ...signal, at });
  }
  for (const arrow of panel.arrows) scene.arrows.set(arrow.id, { at: move(arrow.at), oddRuns });
  for (const fitting of panel.fittings)
    scene.fittings.set(fitting.id, { ...moved(fitting), sign: move(fitting.sign) });
  scene.switches.push(...panel.switches.map(moved));
  scene.labels.push(...panel.labels.map(moved));
  scene.ends.push(...panel.ends.map(moved));
  if (panel.apron) {
    const { side, tracks, width } = panel.apron;
    const at = move([side === "left" ? 0 : panel.width - width, (panel.top + panel.bottom) / 2]);
    scene.aprons.push({ side, tracks, at });
  }
  if (panel.title) {
    scene.titles.push({
      station: panel.id,
      at: [across(panel.title[0]), titleY],
      width: panel.width,
    });
  }
}
