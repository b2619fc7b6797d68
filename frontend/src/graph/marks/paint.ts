/** Marks by the conventions of the paper sheet: bands under the threads, labels over them. */

import type { Mark } from "../../api/types";
import { FONT, RULER, type Sheet, type Spot, writeClear } from "../sheet";
import { colourOf } from "./describe";
import { endOf, type Shape } from "./shape";

const LINE = 13;
const HATCH = 8;
const LONGEST_LABEL = 36;

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Painted {
  mark: Mark;
  box: Box;
  label: boolean;
}

/** The part that is on the canvas. */
function boxOf({ x, top, width, now }: Sheet, { mark, start, heights }: Shape): Box | undefined {
  const end = mark.object ? Math.min(endOf(mark, now), x.invert(width + HATCH)) : start;
  if (x(end) < (mark.object ? 0 : -200) || x(start) > width) return undefined;
  const left = mark.object ? Math.max(x(start), -HATCH) : x(start);
  const height = heights[1] - heights[0];
  return { x: left, y: top + heights[0], width: Math.max(3, x(end) - left), height };
}

export function paintBands(sheet: Sheet, shapes: Shape[]): Painted[] {
  const { pen } = sheet;
  const painted: Painted[] = [];
  for (const shape of shapes) {
    const { mark } = shape;
    const box = mark.object && boxOf(sheet, shape);
    if (!box) continue;
    painted.push({ mark, box, label: false });
    const { x, y, width, height } = box;
    const thin = height < 16;
    const wash = { closure: 0.26, restriction: 0.28, stabled: 0.3 }[mark.kind as string] ?? 0.07;
    const past = Math.min(width, Math.max(0, sheet.x(sheet.now) - x));
    pen.save();
    pen.fillStyle = pen.strokeStyle = sheet.colour(colourOf(mark));
    pen.globalAlpha = thin ? 1.7 * wash : wash;
    pen.fillRect(x, y, past, height);
    pen.globalAlpha /= 2;
    pen.fillRect(x + past, y, width - past, height);
    pen.globalAlpha = 0.85;
    pen.lineWidth = 1;
    pen.setLineDash(mark.kind === "isolation" ? [5, 3] : []);
    pen.strokeRect(Math.floor(x) + 0.5, Math.floor(y) + 0.5, Math.round(width), Math.round(height));
    pen.setLineDash([]);
    pen.beginPath();
    pen.rect(x, y, width, height);
    pen.clip();
    pen.beginPath();
    // The pattern is tied to the mark's start, so that it moves with the sheet.
    const origin = x - ((x - sheet.x(shape.start)) % HATCH);
    if (mark.kind === "possession") hatch(pen, box, origin);
    if (mark.kind === "isolation") zigzag(pen, box, origin);
    pen.globalAlpha = mark.kind === "possession" ? 0.5 : 0.9;
    pen.stroke();
    pen.restore();
  }
  return painted;
}

function hatch(pen: Sheet["pen"], { x, y, width, height }: Box, origin: number): void {
  for (let at = origin; at < x + width + height; at += HATCH) {
    pen.moveTo(at, y);
    pen.lineTo(at - height, y + height);
  }
}

function zigzag(pen: Sheet["pen"], { x, y, width, height }: Box, origin: number): void {
  const level = y + Math.max(height / 2, height - 7);
  for (let at = origin; at < x + width; at += HATCH) {
    pen.lineTo(at, level - 2);
    pen.lineTo(at + HATCH / 2, level + 2);
  }
}

const overlap = (a: Box, b: Box) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** Where a label would like to be: in a band with room, over a thin one, or by its dwell. */
function homeOf({ kind, object }: Mark, at: Box, width: number): Box {
  const place = (x: number, y: number) => ({ x, y: Math.max(y, RULER), width, height: LINE });
  if (object) {
    const inside = at.height >= LINE + 3 && kind !== "restriction";
    return place(Math.max(at.x, 0) + 1, inside ? at.y + 2 : at.y - LINE);
  }
  // Clear of the minute digits, which stand next to the axis.
  if (kind === "note") return place(at.x + 7, at.y - LINE - 10);
  return place(at.x - width / 2, kind === "wagons" ? at.y - LINE - 10 : at.y + at.height + 13);
}

/** Clear of other labels, and if it can be, of the threads' figures. It may slide along its band. */
function roomFor(home: Box, band: Box | undefined, labels: Painted[], figures: Spot[]): Box {
  const slack = band && band.x >= 0 ? band.width - home.width : 0;
  const slides = [0, 24, 48, 72, 96].filter((by) => by <= Math.max(0, slack));
  const free = [0, 1, -1, 2, -2]
    .flatMap((rows) => slides.map((by) => ({ ...home, x: home.x + by, y: home.y + rows * LINE })))
    .filter((each) => each.y >= RULER && !labels.some(({ box }) => overlap(box, each)));
  // One that is held at the sheet's edge would jump about while the sheet is dragged.
  const inRow = band && band.x < 0 ? [] : free.filter(({ y }) => y === free[0]?.y);
  const hides = (box: Box) =>
    figures.some(([x, y]) => overlap(box, { x: x - 4, y: y - 3, width: 8, height: 6 }));
  return inRow.find((box) => !hides(box)) ?? free[0] ?? home;
}

export function paintLabels(
  sheet: Sheet,
  shapes: Shape[],
  figures: Spot[],
  textOf: (mark: Mark) => string,
) {
  const { pen } = sheet;
  const painted: Painted[] = [];
  pen.textAlign = "left";
  pen.textBaseline = "middle";
  for (const shape of shapes) {
    const [{ mark }, at] = [shape, boxOf(sheet, shape)];
    if (!at) continue;
    const letters = [...textOf(mark).slice(0, 4 * LONGEST_LABEL)];
    const cut = letters.length > LONGEST_LABEL && mark.kind === "note";
    const text = cut ? `${letters.slice(0, LONGEST_LABEL).join("")}…` : letters.join("");
    pen.font = `${mark.kind === "note" ? 450 : 650} 10.5px ${FONT}`;
    const home = homeOf(mark, at, pen.measureText(text).width + 6);
    const box = roomFor(home, mark.object ? at : undefined, painted, figures);
    if (!mark.object) paintLeader(sheet, mark, at, box);
    const baseline = [box.x + 3, box.y + LINE / 2 + 0.5] as const;
    if (mark.kind === "delay") {
      pen.beginPath();
      pen.roundRect(box.x, box.y, box.width, box.height, 2);
      pen.fill();
      pen.fillStyle = sheet.colour("on-category");
      pen.fillText(text, ...baseline);
    } else {
      pen.fillStyle = sheet.colour("text");
      writeClear(sheet, text, ...baseline);
    }
    const flag = mark.kind === "note" ? 8 : 0;
    painted.push({ mark, box: { ...box, x: box.x - flag, width: box.width + flag }, label: true });
  }
  return painted;
}

/** Ties a label to its moment on the axis. A note's leader is the pole of a flag. */
function paintLeader({ pen, colour }: Sheet, mark: Mark, at: Box, label: Box): void {
  const x = Math.floor(at.x);
  pen.fillStyle = colour(colourOf(mark));
  const from = label.y > at.y ? at.y + at.height : at.y;
  const to = mark.kind === "note" ? label.y + 2 : label.y + (label.y > at.y ? 0 : LINE);
  pen.fillRect(x, from, 1, to - from);
  if (mark.kind !== "note") return;
  pen.beginPath();
  pen.moveTo(x, label.y + 2);
  pen.lineTo(x + 8, label.y + 6);
  pen.lineTo(x, label.y + 10);
  pen.fill();
}
