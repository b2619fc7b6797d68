import type { Category, PlannedThread } from "../api/types";
import { MINUTE } from "../district/zone";
import type { Course, Digit } from "./course";
import { FONT, onCanvas, type Sheet, type Spot, writeClear } from "./sheet";

type Stroke = PlannedThread["stroke"];

/** Categories differ in weight as well as in colour. */
export const WEIGHT: Record<Category, number> = {
  passenger: 2.2,
  suburban: 1.7,
  freight: 1.25,
  other: 1.25,
};
export const DASHES: Record<Stroke, number[]> = {
  solid: [],
  double: [],
  dashed: [7, 4],
  dash_dot: [10, 3, 2, 3],
};
const NUMBERS_APART = 330;
const BEYOND = 20;

export interface Strand {
  /** The train that a click selects. A planned thread has one only while it runs. */
  train?: string;
  number: string;
  category: Category;
  stroke: Stroke;
  course: Course;
  planned: boolean;
  selected: boolean;
  /** The thread ends at a train that is running now. */
  running?: boolean;
  /** A planned thread leaves its number and digits to its forecast. */
  foreseen?: boolean;
}

/** The strands that cross the canvas, each cut down to the part that does. */
export function inSight<T extends Strand>({ x, width, height, top }: Sheet, strands: T[]): T[] {
  const [from, to] = [x.invert(-BEYOND), x.invert(width + BEYOND)];
  const [upper, lower] = [-top - BEYOND, height - top + BEYOND];
  const crosses = (a: Spot, b: Spot) =>
    (a[1] > upper || b[1] > upper) &&
    (a[1] < lower || b[1] < lower) &&
    (a[0] > from || b[0] > from) &&
    (a[0] < to || b[0] < to);
  const holds = ({ time, y }: Digit) => time > from && time < to && y > upper && y < lower;
  return strands.flatMap((strand) => {
    const { points, digits, runs } = strand.course;
    let [first, last, before] = [-1, -1, points[0] as Spot];
    for (let index = 0; index < points.length; index++) {
      const point = points[index] as Spot;
      if (crosses(before, point)) {
        if (first < 0) first = index;
        last = index;
      }
      before = point;
    }
    if (first < 0) return [];
    const course = {
      ...strand.course,
      points: points.slice(Math.max(first - 1, 0), last + 1),
      // A correction is drawn from where the event was, and to the events around it.
      digits: digits.some(({ event }) => event?.corrected) ? digits : digits.filter(holds),
      runs: runs.filter((run) => crosses(run.from, run.to)),
    };
    return { ...strand, course };
  });
}

/** Returns where it has written. */
export function paintThreads(sheet: Sheet, strands: Strand[]): Spot[] {
  const { pen, x } = sheet;
  pen.lineJoin = "round";
  pen.textBaseline = "middle";
  pen.textAlign = "center";
  for (const strand of strands) paintLine(sheet, strand);
  const digits: Spot[] = [];
  const numbers: Spot[] = [];
  const roomy = x(MINUTE) - x(0) > 1.8;
  const ink = (strand: Strand) => {
    pen.globalAlpha = strand.planned && !strand.selected ? 0.65 : 1;
    pen.fillStyle = sheet.colour(strand.category);
  };
  // With the executed layer off, the plan is read as a timetable sheet.
  const planAlone = strands.every((strand) => strand.planned || strand.selected);
  const hidden = (strand: Strand) =>
    strand.planned && (strand.selected || !planAlone) ? sheet.now : -Infinity;
  // Executed threads come last in the list, and have the first choice of room.
  const inTurn = strands.filter((strand) => !strand.foreseen).toReversed();
  const detailed = inTurn.filter((s) => s.selected || (roomy && (planAlone || !s.planned)));
  for (const strand of detailed) {
    ink(strand);
    paintDigits(sheet, strand, hidden(strand), digits);
  }
  for (const strand of inTurn) {
    ink(strand);
    paintNumbers(sheet, strand, hidden(strand), digits, numbers);
  }
  pen.globalAlpha = 1;
  const taken = [...digits, ...numbers];
  for (const strand of detailed) paintRuns(sheet, strand, taken);
  return taken;
}

function paintLine(sheet: Sheet, strand: Strand): void {
  const { pen } = sheet;
  const points = strand.course.points.map((point) => onCanvas(sheet, point));
  const trace = (colour: string, alpha: number, width: number) => {
    pen.globalAlpha = alpha;
    pen.strokeStyle = sheet.colour(colour);
    pen.lineWidth = width;
    pen.stroke();
  };
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  if (strand.selected && !strand.planned) trace("accent", 0.3, 9);
  const alpha = !strand.planned ? 1 : strand.selected ? 0.85 : 0.3;
  const weight = strand.planned ? 1 : WEIGHT[strand.category];
  pen.setLineDash(DASHES[strand.stroke]);
  trace(strand.category, alpha, strand.stroke === "double" ? 2 * weight + 1.5 : weight);
  pen.setLineDash([]);
  if (strand.stroke === "double") trace("paper", 1, 1.5);
  if (strand.planned) return;
  pen.fillStyle = sheet.colour(strand.category);
  // A pass through an opened station would not show its track otherwise.
  for (const [time, y] of strand.course.passes) {
    pen.fillRect(sheet.x(time) - 3, sheet.top + y - 1.5, 7, 3);
  }
  const head = points.at(-1);
  if (head && (strand.running || points.length <= 4)) {
    pen.beginPath();
    pen.arc(...head, strand.running ? 3.2 : 1.5, 0, 2 * Math.PI);
    pen.fill();
  }
}

function within(reach: number, [x, y]: Spot): (other: Spot) => boolean {
  return (other) => (other[0] - x) ** 2 + (other[1] - y) ** 2 < reach ** 2;
}

/** Where two trains want one spot, as at a meet, the second digit steps along the axis. */
export function paintDigits(sheet: Sheet, strand: Strand, since: number, taken: Spot[]): void {
  const { pen, x, top, zone } = sheet;
  pen.font = `500 10px ${FONT}`;
  for (const { time, y, above, right } of strand.course.digits) {
    if (time < since) continue;
    const spotAt = (away: number): Spot => [
      x(time) + (right ? away : -away),
      top + y + (above ? -6 : 8),
    ];
    const near = taken.filter(within(15, spotAt(10)));
    const spot =
      [4, 7, 10, 13, 16].map(spotAt).find((each) => !near.some(within(9, each))) ?? spotAt(20);
    pen.fillText(String(Math.floor(zone.local(time) / MINUTE) % 10), ...spot);
    taken.push(spot);
  }
}

/** Above the thread, between stations, wherever no digit and no other number is near. */
export function paintNumbers(
  sheet: Sheet,
  strand: Strand,
  since: number,
  digits: Spot[],
  others: Spot[],
) {
  const { pen } = sheet;
  const points = strand.course.points.map((point) => onCanvas(sheet, point));
  pen.font = strand.planned ? `500 10px ${FONT}` : `650 11px ${FONT}`;
  const length = pen.measureText(strand.number).width;
  const earliest = length / 2 + (since > 0 ? Math.max(0, sheet.x(since)) : 0);
  const lift = strand.stroke === "double" ? 9 : 7;
  let last: Spot = [-Infinity, 0];
  for (const [index, [x2, y2]] of points.entries()) {
    const [x1, y1] = points[index - 1] ?? [x2, y2];
    // A long number may overhang its run a little, or a train with a suffix would have none.
    if (x1 === x2 || y1 === y2 || Math.hypot(x2 - x1, y2 - y1) < Math.min(length + 2, 36)) continue;
    const angle = Math.atan2(y2 - y1, x2 - x1);
    const [dx, dy] = [lift * Math.sin(angle), -lift * Math.cos(angle)];
    const spot: Spot = [(x1 + x2) / 2 + dx, (y1 + y2) / 2 + dy];
    if (spot[0] < earliest || within(NUMBERS_APART, spot)(last)) continue;
    if (others.some(within(length + 6, spot)) || digits.some(within(length / 2 + 3, spot)))
      continue;
    pen.save();
    pen.translate(...spot);
    pen.rotate(angle);
    if (strand.planned) pen.fillText(strand.number, 0, 0);
    else writeClear(sheet, strand.number, 0, 0);
    pen.restore();
    others.push(spot);
    last = spot;
  }
}

export const signed = (minutes: number) => (minutes > 0 ? `+${minutes}` : `−${-minutes}`);

/** Minutes lost and gained, under the thread. A gain gives way where there is no room. */
function paintRuns(sheet: Sheet, strand: Strand, taken: Spot[]): void {
  const { pen } = sheet;
  for (const { from, to, minutes } of strand.course.runs) {
    const [[x1, y1], [x2, y2]] = [onCanvas(sheet, from), onCanvas(sheet, to)];
    const angle = Math.atan2(y2 - y1, x2 - x1);
    const spotAt = (share: number): Spot => [
      x1 + share * (x2 - x1) - 10 * Math.sin(angle),
      y1 + share * (y2 - y1) + 8 * Math.cos(angle),
    ];
    const free = [0.5, 0.35, 0.65].map(spotAt).find((each) => !taken.some(within(12, each)));
    if (!free && minutes < 0) continue;
    const spot = free ?? spotAt(0.5);
    pen.font = `${minutes > 0 ? 650 : 400} 9.5px ${FONT}`;
    pen.fillStyle = sheet.colour(minutes > 0 ? "warning" : "text-quiet");
    pen.fillText(signed(minutes), ...spot);
    taken.push(spot);
  }
}
