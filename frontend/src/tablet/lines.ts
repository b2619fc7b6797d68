import type { Direction, FieldObject, Station } from "../api/types";
import type { District } from "../district/district";

export interface Approach {
  track: FieldObject;
  /** The direction of a train that leaves the station on it. */
  outwards: Direction;
}

/** The line tracks that end at a station. Odd trains come in on the first ones. */
export function approachesOf(station: Station, { line }: District): Approach[] {
  const tracks = line.objects.filter(({ kind }) => kind === "line_track");
  const at = (end: "start" | "end", outwards: Direction) =>
    tracks.filter((track) => track[end] === station.id).map((track) => ({ track, outwards }));
  return [...at("end", "even"), ...at("start", "odd")];
}
