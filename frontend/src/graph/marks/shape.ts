/** Where a mark lies, in time and height. */

import type { Mark } from "../../api/types";
import type { Catalogue } from "../../district/catalogue";
import { MINUTE } from "../../district/zone";
import type { Course, Visit } from "../course";
import { along, type DistanceAxis, heightOfKm } from "../distance";
import { type Heights, lineTrackOf, sharesOf } from "../places";

const THINNEST = 8;
/** A line to the district's boundary is a stub beyond its station. */
const STUB = 14;
const NEAR_ITS_DWELL = 30 * MINUTE;

export interface Shape {
  mark: Mark;
  start: number;
  heights: Heights;
}

interface LaidOut {
  visits: Visit[];
  courses: Course[];
}

export function shapeOf(
  mark: Mark,
  axis: DistanceAxis,
  catalogue: Catalogue,
  train?: LaidOut,
): Shape | undefined {
  if (!mark.object) return atItsStation(mark, axis, train);
  const heights = heightsOf(mark, mark.object, axis, catalogue);
  if (!heights) return undefined;
  const [top, bottom] = [Math.min(...heights), Math.max(...heights)];
  const grow = Math.max(0, THINNEST - (bottom - top)) / 2;
  return { mark, start: Date.parse(mark.start), heights: [top - grow, bottom + grow] };
}

/** One that a person has yet to end lasts to its planned end, or else until further notice. */
export function endOf({ end, planned_end }: Mark, now: number): number {
  if (end) return Date.parse(end);
  return planned_end && Date.parse(planned_end) > now ? Date.parse(planned_end) : Infinity;
}

export function heightsOf(
  mark: Pick<Mark, "stations"> & Partial<Mark>,
  object: string,
  axis: DistanceAxis,
  catalogue: Catalogue,
): Heights | undefined {
  const track = lineTrackOf(object, catalogue);
  const link = axis.link(track?.start, track?.end);
  if (track && link) {
    const [from, to] = [heightOfKm(link, mark.from_km), heightOfKm(link, mark.to_km)];
    if (from !== undefined && to !== undefined) return [from, to];
    const [first, last] = sharesOf(mark.sections ?? [], track, catalogue);
    return [along(link, first), along(link, last)];
  }
  const band = axis.bandOf(mark.stations[0]);
  if (!band) return undefined;
  if (track) return track.start ? [band.bottom, band.bottom + STUB] : [band.top - STUB, band.top];
  const lane = band.lanes.get(object);
  return lane === undefined ? [band.top, band.bottom] : [lane, lane];
}

/** Wagons and delays go to their train's dwell, when they were entered at about that time. */
function atItsStation(mark: Mark, axis: DistanceAxis, train?: LaidOut): Shape | undefined {
  const [station = "", time] = [mark.stations[0], Date.parse(mark.start)];
  const strip = train?.courses.find((course) => course.strip.bands.has(station))?.strip;
  const band = strip?.bands.get(station) ?? axis.bandOf(station);
  if (!band) return undefined;
  const dwell = train?.visits.find(
    ({ station: here, arrival, departure }) =>
      here === station &&
      time > (arrival ?? departure ?? 0) - NEAR_ITS_DWELL &&
      time < (departure ?? Infinity) + NEAR_ITS_DWELL,
  );
  const { arrival = time, departure = time } = (mark.kind !== "note" && dwell) || {};
  const lane = band.lanes.get(dwell?.track ?? "");
  const heights: Heights = lane === undefined ? [band.top, band.bottom] : [lane, lane];
  return { mark, start: (arrival + departure) / 2, heights };
}
