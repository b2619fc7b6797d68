/** Corrections, their originals, and what the pointer is dragging. */

import type { Course } from "../course";
import type { Strand } from "../paint-threads";
import { FONT, onCanvas, type Sheet, type Spot, writeClear } from "../sheet";
import type { Drag } from "./gestures";

interface Shown {
  /** Those of the selected train show in any case. */
  originals: boolean;
  former: Course[];
  /** The selected train's events can be dragged. */
  handles: boolean;
}

function dot({ pen, colour }: Sheet, spot: Spot, radius: number, fill: string, rim: string): void {
  pen.beginPath();
  pen.arc(...spot, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour(fill);
  pen.strokeStyle = colour(rim);
  pen.lineWidth = 1.2;
  pen.fill();
  pen.stroke();
}

function dotted({ pen, colour }: Sheet, spots: Spot[]): void {
  pen.beginPath();
  for (const spot of spots) pen.lineTo(...spot);
  pen.strokeStyle = colour("text-soft");
  pen.lineWidth = 1.4;
  pen.setLineDash([1.5, 3]);
  pen.stroke();
  pen.setLineDash([]);
}

export function paintCorrections(sheet: Sheet, strands: Strand[], shown: Shown): void {
  const ring = (spot: Spot) => dot(sheet, spot, 3, "paper", "text-soft");
  for (const { points, digits } of shown.former) {
    dotted(
      sheet,
      points.map((point) => onCanvas(sheet, point)),
    );
    for (const { time, y } of digits) ring(onCanvas(sheet, [time, y]));
  }
  for (const { course, planned, selected } of strands) {
    if (planned) continue;
    const points = course.digits.map(({ time, y, event }) => {
      const original = Date.parse(event?.corrected?.original ?? "");
      const was = original ? onCanvas(sheet, [original, y]) : undefined;
      return { spot: onCanvas(sheet, [time, y]), was, corrected: event?.corrected };
    });
    for (const [index, { was }] of points.entries()) {
      if (!was || !(selected || shown.originals)) continue;
      const around = points.slice(Math.max(0, index - 1), index + 2);
      dotted(
        sheet,
        around.map((each) => each.was ?? each.spot),
      );
      ring(was);
    }
    for (const { spot, corrected } of points) {
      if (corrected) dot(sheet, spot, 3.6, "route", "casing");
      else if (selected && shown.handles && !shown.former.length)
        dot(sheet, spot, 2.4, "accent", "paper");
    }
  }
}

export function paintDrag(sheet: Sheet, { from, to, event }: Drag): void {
  if (from === to) return;
  const { pen, zone } = sheet;
  const [[x1, y1], [x2, y2]] = [onCanvas(sheet, from), onCanvas(sheet, to)];
  if (event) {
    dotted(sheet, [
      [x1, y1],
      [x2, y2],
    ]);
    dot(sheet, [x2, y2], 4.5, "route", "casing");
  } else {
    pen.fillStyle = pen.strokeStyle = sheet.colour("accent");
    pen.lineWidth = 1;
    pen.strokeRect(x1, y1, x2 - x1, y2 - y1);
    pen.globalAlpha = 0.15;
    pen.fillRect(x1, y1, x2 - x1, y2 - y1);
    pen.globalAlpha = 1;
  }
  const times = event ? [to[0]] : [from[0], to[0]].sort((a, b) => a - b);
  const text = times.map((time) => zone.minutes(time + 30_000)).join("–");
  pen.font = `650 12px ${FONT}`;
  pen.textAlign = "center";
  pen.fillStyle = sheet.colour("text");
  writeClear(sheet, text, x2, Math.min(y1, y2) - 12);
}
