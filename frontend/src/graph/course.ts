/** The shape of one thread, in time and height. */

import type { PlannedThread, Thread } from "../api/types";
import type { Band, DistanceAxis, Strip } from "./distance";

export type GraphEvent = Thread["events"][number];
export type Point = [time: number, y: number];

export interface Visit {
  station: string;
  arrival?: number;
  departure?: number;
  track?: string | null;
  /** What was recorded here. A pass is both. */
  came?: GraphEvent;
  left?: GraphEvent;
}

/** A minute's last digit, and the quarter around its point where it stands. */
export interface Digit {
  time: number;
  y: number;
  above: boolean;
  right: boolean;
  event?: GraphEvent;
}

/** The part of a thread that lies on one strip. */
export interface Course {
  strip: Strip;
  points: Point[];
  digits: Digit[];
  /** Where it runs through a track of an opened station. */
  passes: Point[];
  /** The runs between stations that took more or less than their norm. */
  runs: { from: Point; to: Point; minutes: number }[];
}

/** The district's clock shows whole seconds, and an event within this one has happened. */
export const endOfSecond = (now: number) => now + 999;

export function executedVisits(thread: Pick<Thread, "events">, until = Infinity): Visit[] {
  const visits: Visit[] = [];
  for (const event of thread.events) {
    const { station, kind, track } = event;
    const [at, last] = [Date.parse(event.time), visits.at(-1)];
    if (at > until) break;
    const [arrival, departure] = [
      { arrival: at, came: event },
      { departure: at, left: event },
    ];
    if (kind === "arrival") visits.push({ station, track, ...arrival });
    else if (kind === "pass") visits.push({ station, track, ...arrival, ...departure });
    else if (last?.station === station && !last.left) Object.assign(last, departure);
    else visits.push({ station, track, ...departure });
  }
  return visits;
}

export function plannedVisits(thread: PlannedThread): Visit[] {
  return thread.stops.map((stop) => ({
    ...stop,
    arrival: Date.parse(stop.arrival),
    departure: Date.parse(stop.departure),
  }));
}

/** One for each strip that the train runs over. A visit with no times only shows the way. */
export function coursesOf(visits: Visit[], axis: DistanceAxis, number: string): Course[] {
  const legs: { strip: Strip; visits: Visit[] }[] = [];
  const known = visits.filter(({ station }) => axis.bandOf(station));
  for (const [index, visit] of known.entries()) {
    const [before, after, leg] = [known[index - 1], known[index + 1], legs.at(-1)];
    const stays = before?.station === visit.station;
    const way = stays ? leg?.strip : before && axis.stripOf(before.station, visit.station);
    if (leg && leg.strip === way) leg.visits.push(visit);
    else if (before && way) legs.push({ strip: way, visits: [before, visit] });
    else {
      const onward = after && axis.stripOf(visit.station, after.station);
      const strip = onward ?? axis.stripOf(visit.station, visit.station);
      if (strip) legs.push({ strip, visits: [visit] });
    }
  }
  const odd = Number.parseInt(number, 10) % 2 === 1;
  return legs.map((leg) => courseOf(leg.visits, leg.strip, odd));
}

/** `odd` says which way a thread with a single station runs. */
function courseOf(visits: Visit[], strip: Strip, odd: boolean): Course {
  const course: Course = { strip, points: [], digits: [], passes: [], runs: [] };
  const known = visits.flatMap((visit) => {
    const band = strip.bands.get(visit.station);
    return band ? [{ ...visit, band }] : [];
  });
  const descends = (from?: { band: Band }, to?: { band: Band }) =>
    from && to && from.band !== to.band ? from.band.top < to.band.top : undefined;
  for (const [index, visit] of known.entries()) {
    const { band, arrival, departure, came, left } = visit;
    const [before, after] = [descends(known[index - 1], visit), descends(visit, known[index + 1])];
    const [downIn, downOut] = [before ?? after ?? odd, after ?? before ?? odd];
    const lane = band.lanes.get(visit.track ?? "") ?? (band.top + band.bottom) / 2;
    const passes = came ? came === left : arrival === departure;
    // The obtuse angle is ahead of an arrival and behind a departure, on the side of the line.
    if (arrival !== undefined) {
      const [y, from] = [downIn ? band.top : band.bottom, course.points.at(-1)];
      if (from && came?.running)
        course.runs.push({ from, to: [arrival, y], minutes: came.running });
      course.points.push([arrival, y], [arrival, lane]);
      if (!passes)
        course.digits.push({ time: arrival, y, above: downIn, right: true, event: came });
    }
    if (departure !== undefined) {
      const y = downOut ? band.bottom : band.top;
      course.points.push([departure, lane], [departure, y]);
      if (passes && band.lanes.has(visit.track ?? "")) course.passes.push([departure, lane]);
      course.digits.push({ time: departure, y, above: !downOut, right: false, event: left });
    }
  }
  return course;
}

export function distanceToLine(x: number, y: number, points: [number, number][]): number {
  let least = Infinity;
  for (const [index, [x2, y2]] of points.entries()) {
    const [x1, y1] = points[index - 1] ?? [x2, y2];
    const [dx, dy] = [x2 - x1, y2 - y1];
    const share = Math.min(
      1,
      Math.max(0, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1)),
    );
    least = Math.min(least, Math.hypot(x - x1 - share * dx, y - y1 - share * dy));
  }
  return least;
}
