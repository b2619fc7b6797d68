/** Places a plot's panels, and reads them at the pointer. */

import type { Reading } from "./figure";
import { amount } from "./numbers";
import { extentOf, LETTER, roomy, type Scale, scaleOf, valueAt } from "./scales";
import type { Panel, Panels, Point } from "./types";

const PANEL = 220;
const CAPTION = 32;
export const STRIP = 22;
const SIGNS = 32;
const NEAR = 9;

export interface Placed {
  panel: Panel;
  caption: number;
  top: number;
  bottom: number;
  y: Scale;
}

export interface Layout {
  x: Scale;
  left: number;
  right: number;
  top: number;
  bottom: number;
  foot: number;
  placed: Placed[];
}

export function wholeOf({ x, panels, landmarks, spans }: Panels): Point {
  const drawn = panels.flatMap(({ series }) => series.flatMap((s) => s.points.map(([at]) => at)));
  const named = [...landmarks.map(({ at }) => at), ...spans.flatMap((s) => [s.start, s.end])];
  return extentOf(x, drawn.concat(named));
}

export function layOut(plot: Panels, view: Point, width: number): Layout {
  const names = plot.panels.flatMap(({ y }) => y.ticks.map(({ label }) => label.length));
  const [left, right] = [Math.min(170, Math.max(6, ...names) * LETTER * 1.1 + 10), width - 26];
  // Landmarks stand on the first panel, under its caption.
  const top = CAPTION - 8 + (plot.landmarks.length ? SIGNS : 0);
  let bottom = top - CAPTION;
  const placed = plot.panels.map((panel, index) => {
    const start = bottom + CAPTION;
    bottom = start + Math.max(50, PANEL * panel.height);
    const values = panel.series.flatMap(({ points }) => points.map(([, value]) => value));
    values.push(...panel.limits.map(({ at }) => at), ...panel.spots.map(({ y }) => y));
    if (panel.series.some(({ shape }) => shape === "area") && values.some((v) => v < 0))
      values.push(0);
    const y = scaleOf(panel.y, roomy(panel.y, extentOf(panel.y, values)), [bottom, start]);
    return { panel, caption: index ? start - 8 : CAPTION - 16, top: start, bottom, y };
  });
  const foot = bottom + (plot.spans.length ? STRIP : 0);
  return { x: scaleOf(plot.x, view, [left, right]), left, right, top, bottom, foot, placed };
}

export function readAt(plot: Panels, { x, placed }: Layout, [left, top]: Point) {
  const at = x.invert(left);
  const readings: Reading[] = [{ name: plot.x.label, value: amount(at, plot.x.unit) }];
  const dots: { tone: string; top: number }[] = [];
  for (const { panel, y } of placed) {
    const found = panel.series.flatMap((series) => {
      const value = valueAt(series, at);
      if (value === undefined) return [];
      return series.shape !== "thread" || Math.abs(y(value) - top) < 2 * NEAR
        ? [{ series, value }]
        : [];
    });
    for (const { series, value } of found) {
      const shown = series.shape === "thread" ? undefined : amount(value, panel.y.unit);
      const isClear = series.name && !readings.some(({ name }) => name === series.name);
      const name = isClear ? series.name : [panel.y.label, series.name].filter(Boolean).join(": ");
      readings.push({ tone: series.tone, name, value: shown });
      dots.push({ tone: series.tone, top: y(value) });
    }
    for (const spot of panel.spots) {
      if (Math.hypot(x(spot.x) - left, y(spot.y) - top) < NEAR + 3)
        readings.push({ tone: spot.tone, name: spot.note });
    }
  }
  const marks = plot.landmarks.filter((mark) => Math.abs(x(mark.at) - left) < NEAR);
  const spans = plot.spans.filter(({ start, end }) => (at - start) * (at - end) <= 0);
  for (const { label, note } of [...marks, ...spans]) {
    readings.push({ name: [label, note].filter(Boolean).join(": ") });
  }
  return { readings, dots };
}
