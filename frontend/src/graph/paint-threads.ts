import type { Category } from "../api/types";
import { MINUTE } from "../district/zone";
import type { Course } from "./course";
import { FONT, type Sheet } from "./sheet";

/** Categories differ in weight as well as in colour. */
const WEIGHT: Record<Category, number> = {
  passenger: 2.2,
  suburban: 1.7,
  freight: 1.25,
  other: 1.25,
};
const NUMBERS_APART = 330;

export interface Strand {
  /** The train that a click selects. A planned thread has one only while it runs. */
  train?: string;
  number: string;
  category: Category;
  course: Course;
  planned: boolean;
  selected: boolean;
  /** The thread ends at a train that is running now. */
  running?: boolean;
}

type Spot = [x: number, y: number];

export function onCanvas({ x, top }: Pick<Sheet, "x" | "top">, course: Course): Spot[] {
  return course.points.map(([time, y]) => [x(time), top + y]);
}

export function paintThreads(sheet: Sheet, all: Strand[]): void {
  const { pen, x, width } = sheet;
  const strands = all.filter(({ course: { points } }) => {
    const [first, last] = [points[0], points.at(-1)];
    return first && last && x(last[0]) > -20 && x(first[0]) < width + 20;
  });
  pen.lineJoin = "round";
  pen.textBaseline = "middle";
  pen.textAlign = "center";
  for (const strand of strands) paintLine(sheet, strand);
  const digits: Spot[] = [];
  const numbers: Spot[] = [];
  const roomy = x(MINUTE) - x(0) > 2.2;
  const ink = (strand: Strand) => {
    pen.globalAlpha = strand.planned && !strand.selected ? 0.65 : 1;
    pen.fillStyle = sheet.colour(strand.category);
  };
  // Executed threads come last in the list, and have the first choice of room.
  for (const strand of strands.toReversed()) {
    ink(strand);
    if (strand.selected || (roomy && !strand.planned)) paintDigits(sheet, strand, digits);
  }
  for (const strand of strands.toReversed()) {
    ink(strand);
    paintNumbers(sheet, strand, digits, numbers);
  }
  pen.globalAlpha = 1;
}

function paintLine(sheet: Sheet, strand: Strand): void {
  const { pen } = sheet;
  const points = onCanvas(sheet, strand.course);
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  if (strand.selected && !strand.planned) {
    pen.globalAlpha = 0.3;
    pen.strokeStyle = sheet.colour("accent");
    pen.lineWidth = 9;
    pen.stroke();
  }
  pen.globalAlpha = !strand.planned ? 1 : strand.selected ? 0.85 : 0.3;
  pen.strokeStyle = pen.fillStyle = sheet.colour(strand.category);
  pen.lineWidth = strand.planned ? 1 : WEIGHT[strand.category];
  pen.stroke();
  // A pass through an opened station would not show its track otherwise.
  for (const [time, y] of strand.planned ? [] : strand.course.passes) {
    pen.fillRect(sheet.x(time) - 3, sheet.top + y - 1.5, 7, 3);
  }
  const head = points.at(-1);
  if (head && !strand.planned && (strand.running || points.length <= 4)) {
    pen.beginPath();
    pen.arc(...head, strand.running ? 3.2 : 1.5, 0, 2 * Math.PI);
    pen.fill();
  }
}

function within(reach: number, [x, y]: Spot): (other: Spot) => boolean {
  return (other) => (other[0] - x) ** 2 + (other[1] - y) ** 2 < reach ** 2;
}

/** Where two trains want one spot, as at a meet, the second digit steps along the axis. */
function paintDigits({ pen, x, top, zone, now }: Sheet, strand: Strand, taken: Spot[]): void {
  pen.font = `500 10px ${FONT}`;
  for (const { time, y, above, right } of strand.course.digits) {
    if (strand.planned && time < now) continue;
    const spotAt = (away: number): Spot => [
      x(time) + (right ? away : -away),
      top + y + (above ? -6 : 8),
    ];
    const spot =
      [4, 7, 10, 13, 16].map(spotAt).find((each) => !taken.some(within(9, each))) ?? spotAt(20);
    pen.fillText(String(Math.floor(zone.local(time) / MINUTE) % 10), ...spot);
    taken.push(spot);
  }
}

/** Above the thread, between stations, wherever no digit and no other number is near. */
function paintNumbers(sheet: Sheet, strand: Strand, digits: Spot[], numbers: Spot[]): void {
  const { pen } = sheet;
  const points = onCanvas(sheet, strand.course);
  pen.font = strand.planned ? `500 10px ${FONT}` : `650 11px ${FONT}`;
  const length = pen.measureText(strand.number).width;
  const earliest = length / 2 + (strand.planned ? sheet.x(sheet.now) : 0);
  let last: Spot = [-Infinity, 0];
  for (const [index, [x2, y2]] of points.entries()) {
    const [x1, y1] = points[index - 1] ?? [x2, y2];
    if (x1 === x2 || y1 === y2 || Math.hypot(x2 - x1, y2 - y1) < length + 2) continue;
    const angle = Math.atan2(y2 - y1, x2 - x1);
    const spot: Spot = [(x1 + x2) / 2 + 7 * Math.sin(angle), (y1 + y2) / 2 - 7 * Math.cos(angle)];
    if (spot[0] < earliest || within(NUMBERS_APART, spot)(last)) continue;
    if (numbers.some(within(length + 6, spot)) || digits.some(within(length / 2 + 3, spot)))
      continue;
    pen.save();
    pen.translate(...spot);
    pen.rotate(angle);
    pen.strokeStyle = sheet.colour("paper");
    pen.lineWidth = 3;
    if (!strand.planned) pen.strokeText(strand.number, 0, 0);
    pen.fillText(strand.number, 0, 0);
    pen.restore();
    numbers.push(spot);
    last = spot;
  }
}
