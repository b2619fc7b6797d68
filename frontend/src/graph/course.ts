/** The shape of one thread, in time and height. */

import type { PlannedThread, Thread, Train } from "../api/types";
import type { Band, DistanceAxis } from "./distance";

export interface Visit {
  station: string;
  arrival?: number;
  departure?: number;
  track?: string | null;
}

/** A minute's last digit, and the quarter around its point where it stands. */
export interface Digit {
  time: number;
  y: number;
  above: boolean;
  right: boolean;
}

export interface Course {
  points: [time: number, y: number][];
  digits: Digit[];
  /** Where it runs through a track of an opened station. */
  passes: [time: number, y: number][];
}

export function executedVisits(thread: Thread): Visit[] {
  const visits: Visit[] = [];
  for (const { station, kind, time, track } of thread.events) {
    const [at, last] = [Date.parse(time), visits.at(-1)];
    if (kind === "arrival") visits.push({ station, track, arrival: at });
    else if (kind === "pass") visits.push({ station, track, arrival: at, departure: at });
    else if (last?.station === station && last.departure === undefined) last.departure = at;
    else visits.push({ station, track, departure: at });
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

/** `odd` says which way a thread with a single station runs. */
export function courseOf(visits: Visit[], axis: DistanceAxis, odd: boolean): Course {
  const course: Course = { points: [], digits: [], passes: [] };
  const known = visits.flatMap((visit) => {
    const band = axis.bands.get(visit.station);
    return band ? [{ ...visit, band }] : [];
  });
  const descends = (from?: { band: Band }, to?: { band: Band }) =>
    from && to && from.band !== to.band ? from.band.top < to.band.top : undefined;
  for (const [index, visit] of known.entries()) {
    const { band, arrival, departure } = visit;
    const [before, after] = [descends(known[index - 1], visit), descends(visit, known[index + 1])];
    const [downIn, downOut] = [before ?? after ?? odd, after ?? before ?? odd];
    const lane = band.lanes.get(visit.track ?? "") ?? (band.top + band.bottom) / 2;
    // The obtuse angle is ahead of an arrival and behind a departure, on the side of the line.
    if (arrival !== undefined) {
      const y = downIn ? band.top : band.bottom;
      course.points.push([arrival, y], [arrival, lane]);
      if (arrival !== departure)
        course.digits.push({ time: arrival, y, above: downIn, right: true });
    }
    if (departure !== undefined) {
      const y = downOut ? band.bottom : band.top;
      course.points.push([departure, lane], [departure, y]);
      if (arrival === departure && band.lanes.size) course.passes.push([departure, lane]);
      course.digits.push({ time: departure, y, above: !downOut, right: false });
    }
  }
  return course;
}

/** Where a running train's thread has got to by now. Null if that is not known. */
export function headOf(
  visits: Visit[],
  course: Course,
  train: Train,
  axis: DistanceAxis,
): number | null {
  const [last, end] = [visits.at(-1), course.points.at(-1)];
  if (!last || !end || train.lost) return null;
  if (last.departure === undefined) return end[1];
  if (train.km === null) return null;
  const band = [...axis.bands.values()].find(({ station }) => station.km === train.km);
  if (band) return Math.min(Math.max(end[1], band.top), band.bottom);
  return axis.between(train.km);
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
