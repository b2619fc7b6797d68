/** The forecast on the sheet. A preview is gone over in yellow, as with a highlighter. */

import { MINUTE } from "../district/zone";
import { inSight, paintDigits, paintNumbers, WEIGHT } from "../graph/paint-threads";
import { FONT, onCanvas, type Sheet, type Spot, writeClear } from "../graph/sheet";
import type { ForecastStrand, Picture, Stretch } from "./layout";

const RING = 8;

/** `taken` is where something has been written, and gains what is written here. */
export function paintForecast(sheet: Sheet, picture: Picture, taken: Spot[]): void {
  const { pen, x } = sheet;
  const { isOld } = picture;
  const strands = inSight(sheet, picture.strands);
  const colourOf = (strand: ForecastStrand) => (isOld ? "unknown" : strand.category);
  pen.save();
  pen.lineCap = pen.lineJoin = "round";
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  for (const strand of strands) paintLine(sheet, strand, colourOf(strand));
  for (const conflict of picture.conflicts) paintConflict(sheet, conflict, isOld);
  const named = strands.filter(({ role }) => role !== "replaced").toReversed();
  const roomy = x(MINUTE) - x(0) > 1.8;
  const numbers: Spot[] = [];
  pen.globalAlpha = 0.85;
  for (const strand of named) {
    pen.fillStyle = sheet.colour(colourOf(strand));
    if (!isOld && (roomy || strand.selected)) paintDigits(sheet, strand, sheet.now + 1, taken);
  }
  for (const strand of named) {
    pen.fillStyle = sheet.colour(colourOf(strand));
    paintNumbers(sheet, strand, sheet.now, taken, numbers);
  }
  taken.push(...numbers);
  pen.globalAlpha = 1;
  for (const move of picture.moves) paintMove(sheet, move);
  for (const pin of picture.pins) paintPin(sheet, pin);
  if (picture.spotlight) paintSpotlight(sheet, picture.spotlight);
  pen.restore();
}

function stroke({ pen, colour }: Sheet, name: string, width: number, alpha = 1, dash = [0, 0]) {
  pen.strokeStyle = colour(name);
  pen.lineWidth = width;
  pen.globalAlpha = alpha;
  pen.setLineDash(dash[1] ? dash : []);
  pen.stroke();
  pen.setLineDash([]);
  pen.globalAlpha = 1;
}

function paintLine(sheet: Sheet, strand: ForecastStrand, colour: string): void {
  const { pen } = sheet;
  const { role, selected, course, since = 0 } = strand;
  const trace = (points: Spot[]) => {
    pen.beginPath();
    // From the far end, so that the dots do not crawl as the train moves.
    for (const point of points.toReversed()) pen.lineTo(...onCanvas(sheet, point));
  };
  if (role === "proposed") {
    trace(course.points.filter(([time]) => time >= since));
    stroke(sheet, "highlighter", 7);
  }
  trace(course.points);
  if (selected && role !== "replaced") stroke(sheet, "accent", 9, 0.25);
  const width = WEIGHT[strand.category] + 0.6;
  stroke(sheet, colour, width, role === "replaced" ? 0.45 : 1, [0.1, width + 2.4]);
}

function boxOf({ x, top }: Sheet, { start, end, heights }: Stretch, margin = 0) {
  const [upper, lower] = [Math.min(...heights), Math.max(...heights)];
  const [width, height] = [x(end) - x(start), lower - upper];
  return [
    x(start) - margin,
    top + upper - margin,
    width + 2 * margin,
    height + 2 * margin,
  ] as const;
}

/** A bar for as long as the train waits, with a diamond where it starts to. */
function paintConflict(sheet: Sheet, conflict: Stretch, isOld: boolean): void {
  const { pen } = sheet;
  const [x, y, width] = boxOf(sheet, { ...conflict, start: Math.max(conflict.start, sheet.now) });
  if (width < 0) return;
  pen.fillStyle = sheet.colour(isOld ? "unknown" : "warning");
  pen.globalAlpha = 0.55;
  pen.fillRect(x, y - 2, width, 4);
  pen.beginPath();
  pen.moveTo(x - 5, y);
  pen.lineTo(x, y - 5);
  pen.lineTo(x + 5, y);
  pen.lineTo(x, y + 5);
  pen.closePath();
  stroke(sheet, "paper", 2);
  pen.fill();
}

/** An arrow from where two trains were to meet to where they will. */
function paintMove(sheet: Sheet, { from, to }: Picture["moves"][number]): void {
  const { pen } = sheet;
  const [x2, y2] = onCanvas(sheet, to);
  if (from) {
    const [x1, y1] = onCanvas(sheet, from);
    const angle = Math.atan2(y2 - y1, x2 - x1);
    const back = (by: number, turn = 0): Spot => [
      x2 - by * Math.cos(angle + turn),
      y2 - by * Math.sin(angle + turn),
    ];
    pen.beginPath();
    pen.arc(x1, y1, RING - 1, 0, 2 * Math.PI);
    stroke(sheet, "text-soft", 1.2, 1, [2, 3]);
    pen.beginPath();
    pen.moveTo(...back(Math.hypot(x2 - x1, y2 - y1) - RING));
    pen.lineTo(...back(RING + 2));
    pen.moveTo(...back(RING + 8, 0.22));
    pen.lineTo(...back(RING + 2));
    pen.lineTo(...back(RING + 8, -0.22));
    stroke(sheet, "text", 1.3);
  }
  pen.beginPath();
  pen.arc(x2, y2, RING, 0, 2 * Math.PI);
  stroke(sheet, "casing", 4);
  stroke(sheet, "route", 2.2);
}

function paintPin(sheet: Sheet, stretch: Picture["pins"][number]): void {
  const { pen, zone } = sheet;
  const isPossession = stretch.pin.type === "possession";
  const box = boxOf(
    sheet,
    stretch,
    isPossession && stretch.heights[0] === stretch.heights[1] ? 4 : 0,
  );
  const [x, y] = box;
  pen.fillStyle = sheet.colour("accent");
  if (isPossession) {
    pen.beginPath();
    pen.rect(...box);
    pen.globalAlpha = 0.14;
    pen.fill();
    stroke(sheet, "accent", 1.2, 1, [5, 4]);
    pen.font = `600 10.5px ${FONT}`;
    const period = `${zone.minutes(stretch.start)}–${zone.minutes(stretch.end)}`;
    writeClear(sheet, period, x + box[2] / 2, y + box[3] / 2);
  }
  pen.beginPath();
  pen.moveTo(x, y);
  pen.arc(x, y - 11, 5, 0.85 * Math.PI, 2.15 * Math.PI);
  pen.closePath();
  stroke(sheet, "paper", 2.5);
  pen.fill();
  pen.beginPath();
  pen.arc(x, y - 11, 0.8, 0, 2 * Math.PI);
  stroke(sheet, "paper", 2);
}

function paintSpotlight(sheet: Sheet, stretch: Stretch): void {
  sheet.pen.beginPath();
  sheet.pen.roundRect(...boxOf(sheet, stretch, 14), 14);
  stroke(sheet, "accent", 2);
}
