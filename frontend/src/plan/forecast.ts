/** Reading a forecast, and comparing two. */

import type { GraphEvent } from "../graph/course";
import type { Forecast, ForecastThread, Meeting } from "./types";

type Events = ForecastThread["events"];

/** A thread that moves by less than this is not worth drawing twice. */
const NOTICED_MS = 90_000;

export const threadOf = (forecast: Forecast | null | undefined, id?: string | null) =>
  forecast?.trains.find((thread) => thread.id === id);

export const eventsAt = (thread: ForecastThread | undefined, station?: string | null): Events =>
  thread?.events.filter((event) => event.station === station) ?? [];

export const pairOf = ({ train, other }: Pick<Meeting, "train" | "other">) =>
  [train, other].sort().join(" ");

/** A forecast is up to a minute old, so the train may have done its first events already. */
export function stillAhead(events: Events, last?: Pick<GraphEvent, "station" | "kind">): Events {
  const here = events.findLastIndex(({ station }) => station === last?.station);
  const [leaving, beyond] = [events[here], events.slice(here + 1)];
  const stands = last?.kind === "arrival" && leaving && leaving.kind !== "arrival";
  return stands ? [{ ...leaving, kind: "departure" }, ...beyond] : beyond;
}

/**
 * From when a thread runs otherwise than it did, if it ever does. A track counts only at an
 * `opened` station, for nowhere else does it show.
 */
export function partsAt(
  thread: ForecastThread,
  from: ForecastThread | undefined,
  opened: ReadonlySet<string>,
): number | undefined {
  const first = thread.events.findIndex(({ station, kind, time, track }) => {
    const was = eventsAt(from, station).at(kind === "arrival" ? 0 : -1);
    if (!was) return !from;
    const moved = Math.abs(Date.parse(was.time) - Date.parse(time)) > NOTICED_MS;
    return moved || (was.track !== track && opened.has(station));
  });
  return first < 0 ? undefined : Date.parse(thread.events[first - 1]?.time ?? "") || 0;
}

/** The meetings of `next` that are new or at another station. */
export function movedMeetings(
  present: Forecast,
  next: Forecast,
): { from?: Meeting; to: Meeting }[] {
  const before = new Map(present.meetings.map((meeting) => [pairOf(meeting), meeting]));
  return next.meetings
    .map((to) => ({ from: before.get(pairOf(to)), to }))
    .filter(({ from, to }) => from?.station !== to.station);
}

/** Its own station and the nearest on each side that both trains have yet to pass. */
export function placesFor(meeting: Meeting, forecast: Forecast): string[] {
  const [own, other] = [threadOf(forecast, meeting.train), threadOf(forecast, meeting.other)];
  const shared = [...new Set(own?.events.map(({ station }) => station))].filter(
    (station) => eventsAt(other, station).length,
  );
  const at = shared.indexOf(meeting.station);
  return shared.slice(Math.max(0, at - 1), at + 2);
}
