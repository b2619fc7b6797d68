/** Where tracks and trains lie on the distance axis. */

import type { FieldObject, Train } from "../api/types";
import type { Catalogue } from "../district/catalogue";
import { type Course, coursesOf, type Visit } from "./course";
import { along, type DistanceAxis, heightOfKm } from "./distance";
import type { Joins } from "./joins";

export type Heights = [top: number, bottom: number];

/** The line track itself, or the one that a block is on. */
export function lineTrackOf(id: string, { objects }: Catalogue): FieldObject | undefined {
  const object = objects.get(id);
  return object?.kind === "line_track" ? object : objects.get(object?.line_track ?? "");
}

/** The shares of a line track, from its start, at which some of its blocks begin and end. */
export function sharesOf(blocks: string[], track: FieldObject, catalogue: Catalogue): Heights {
  let [first, last, total] = [Infinity, 0, 0];
  for (const block of track.sections ?? []) {
    const start = total;
    total += catalogue.objects.get(block)?.length ?? 1;
    if (blocks.includes(block)) [first, last] = [Math.min(first, start), total];
  }
  return last ? [first / total, last / total] : [0, 1];
}

/** A running train's courses, and the height that it has got to, if that is known. */
export function runningCourses(
  visits: Visit[],
  train: Train,
  axis: DistanceAxis,
  catalogue: Catalogue,
  joins?: Joins,
): { courses: Course[]; head?: number } {
  const [last, section] = [visits.at(-1), train.sections.at(-1) ?? ""];
  const track = lineTrackOf(section, catalogue);
  const link = axis.link(track?.start, track?.end);
  const station = catalogue.objects.get(section)?.station;
  const ahead = station ? [station] : (link ?? []).map((band) => band.station.id);
  const away = last?.departure !== undefined && !train.lost;
  const between = away ? joins?.place(section, last.station, axis) : undefined;
  const onward = between?.onward ?? ahead.find((id) => axis.link(last?.station, id));
  const way = away && onward ? [...visits, { station: onward }] : visits;
  const courses = coursesOf(way, axis, train.number);
  const [course, end] = [courses.at(-1), courses.at(-1)?.points.at(-1)?.[1]];
  if (!course || end === undefined || train.lost) return { courses };
  if (between) return { courses, head: between.head };
  if (!away || station === last.station) return { courses, head: end };
  if (track && link && course.strip.bands.get(link[1].station.id) === link[1]) {
    const [from, to] = sharesOf([section], track, catalogue);
    return { courses, head: heightOfKm(link, train.km) ?? along(link, (from + to) / 2) };
  }
  const band = course.strip.bands.get(station ?? "");
  return { courses, head: band && Math.min(Math.max(end, band.top), band.bottom) };
}
