/** Wraps the drawing's strips into the rows that show it largest on this screen. */

import type { Panel } from "../api/types";
import type { Size } from "../use-size";

const MARGIN = 18;
const ROW_GAP = 8;
/** Below this the names cannot be read, so a larger district runs off the bottom instead. */
const LEAST_SCALE = 0.56;
const SCROLLING_SCALE = 0.8;
/** Joined stations that are this large already are not parted to make them larger. */
const AMPLE_SCALE = 1.3;
const MOST_SCALE = 2.6;
const MOST_STRETCH = 2.6;

/** A panel whose width may take in room beyond a boundary. That room is never stretched. */
export type Shelved = Panel & {
  apron?: { side: "left" | "right"; width: number; tracks: string[] };
};

export interface Placed {
  panel: Shelved;
  x: number;
  y: number;
  stretch: number;
}

export interface Row {
  panels: Placed[];
  top: number;
  bottom: number;
}

export interface Wrapping {
  rows: Row[];
  scale: number;
  /** In the drawing's units; never less than the screen. */
  width: number;
  height: number;
}

const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
const widthOf = (row: Panel[]) => sum(row.map((panel) => panel.width));
const topOf = (row: Panel[]) => Math.min(...row.map((panel) => panel.top + panel.shift));
const heightOf = (row: Panel[]) =>
  Math.max(...row.map((panel) => panel.bottom + panel.shift)) - topOf(row) + ROW_GAP;

export function wrap(strips: Panel[][], screen: Size, unbroken = false): Wrapping {
  const scaleOf = (rows: Panel[][]) =>
    Math.min(
      screen.width / (Math.max(...rows.map(widthOf)) + 2 * MARGIN),
      screen.height / sum(rows.map(heightOf)),
      MOST_SCALE,
    );
  const joined = strips.filter((strip) => strip.every(({ kind }) => kind === "station")).flat();
  let rows = strips;
  // Fewer rows win a near tie, since each break costs the eye something.
  for (
    let limit = Math.max(...strips.map(widthOf), widthOf(joined));
    !unbroken && limit > 300;
    limit *= 0.985
  ) {
    const tried = breakAt(limit, strips);
    const hinted = rows !== strips;
    if (hinted && joined.length && scaleOf(rows) >= AMPLE_SCALE) break;
    if (!hinted || scaleOf(tried) > scaleOf(rows) * (tried.length > rows.length ? 1.03 : 1))
      rows = tried;
  }
  if (unbroken || scaleOf(rows) >= LEAST_SCALE) return arrange(rows, scaleOf(rows), screen);
  return arrange(
    breakAt(screen.width / SCROLLING_SCALE - 2 * MARGIN, strips),
    SCROLLING_SCALE,
    screen,
  );
}

function breakAt(limit: number, strips: Panel[][]): Panel[][] {
  const rows: Panel[][] = [];
  for (const strip of strips) {
    let row: Panel[] = [];
    let width = 0;
    for (const [index, panel] of strip.entries()) {
      // A line at either end of a strip stays with its station.
      const tied =
        panel.kind === "line"
          ? index === strip.length - 1
          : index === 1 && strip[0]?.kind === "line";
      const needed =
        index === strip.length - 2 && strip.at(-1)?.kind === "line"
          ? widthOf(strip.slice(index))
          : panel.width;
      if (row.length && !tied && (panel.new_row || width + needed > limit)) {
        rows.push(row);
        [row, width] = [[], 0];
      }
      row.push(panel);
      width += panel.width;
    }
    const last = rows.at(-1);
    if (last && row.length === strip.length && mayShare(last, row, limit))
      last.push(...alongside(last, row));
    else rows.push(row);
  }
  return rows;
}

/** A short branch of joined stations needs no row of its own. Each has a margin round its ends. */
function mayShare(row: Panel[], strip: Panel[], limit: number): boolean {
  const joined = [...row, ...strip].every((panel) => panel.kind === "station");
  return joined && !strip[0]?.new_row && widthOf(row) + widthOf(strip) <= limit;
}

function alongside(row: Panel[], strip: Panel[]): Panel[] {
  const drop = topOf(row) - topOf(strip);
  return strip.map((panel) => ({ ...panel, shift: panel.shift + drop }));
}

const apronOf = (panel: Shelved) => panel.apron?.width ?? 0;

function arrange(rows: Shelved[][], scale: number, screen: Size): Wrapping {
  const width = Math.max(screen.width / scale, ...rows.map((row) => widthOf(row) + 2 * MARGIN));
  const needed = sum(rows.map(heightOf));
  const height = Math.max(screen.height / scale, needed);
  const spare = (height - needed) / rows.length;
  let bottom = 0;
  const placed = rows.map((row) => {
    const elastic = sum(row.map((panel) => (panel.elastic ? panel.width - apronOf(panel) : 0)));
    const room = width - 2 * MARGIN - widthOf(row);
    const factor = elastic ? Math.min(1 + room / elastic, MOST_STRETCH) : 1;
    const top = bottom;
    const y = top + (spare + ROW_GAP) / 2 - topOf(row);
    let right = MARGIN + (room - elastic * (factor - 1)) / 2;
    bottom += heightOf(row) + spare;
    const panels = row.map((panel) => {
      const stretch = panel.elastic ? factor : 1;
      const x = right + (panel.apron?.side === "left" ? apronOf(panel) : 0);
      right += (panel.width - apronOf(panel)) * stretch + apronOf(panel);
      return { panel, x, y: y + panel.shift, stretch };
    });
    return { panels, top, bottom };
  });
  return { rows: placed, scale, width, height };
}

/** One station with the block line on each side of it. A joined station holds its own line. */
export function stationStrip(strips: Panel[][], station: string): Panel[] | undefined {
  for (const strip of strips) {
    const at = strip.findIndex((panel) => panel.kind === "station" && panel.id === station);
    const near = strip.slice(Math.max(0, at - 1), at + 2);
    if (at >= 0) return near.filter((panel) => panel.kind === "line" || panel.id === station);
  }
}
