/** The trains that a station is to receive or send next. */

import type { Category, PlannedThread, Station, Thread, Train } from "../api/types";
import { HOUR, MINUTE } from "../district/zone";

export const HORIZON = 4 * HOUR;

export interface Call {
  id: string;
  number: string;
  category: Category;
  /** The one that it stands on, or else the planned one. */
  track: string | null;
  /** The next station, if the timetable has one. */
  towards: string | null;
  /** Null for a train that is not in the timetable. */
  expected: { arrival: number; departure: number } | null;
  delay: number;
  here: boolean;
}

export interface Traffic {
  planned: PlannedThread[];
  executed: Thread[];
  trains: Train[];
  /** Whether a train is in the station's throats, or on a line and running towards it. */
  isNear: (train: Train) => boolean;
}

export function callsAt(station: Station, now: number, traffic: Traffic): Call[] {
  const trackUnder = (train?: Train) =>
    train?.sections.findLast((id) => station.tracks.includes(id));
  const runs = new Set(traffic.planned.map(({ id }) => id));

  const extra = traffic.trains
    .filter((train) => !runs.has(train.run ?? "") && (trackUnder(train) || traffic.isNear(train)))
    .map((train): Call => {
      const { id, number, category } = train;
      const track = trackUnder(train) ?? null;
      return {
        id,
        number,
        category,
        track,
        towards: null,
        expected: null,
        delay: 0,
        here: !!track,
      };
    });

  const timetabled = traffic.planned.flatMap(({ id, number, category, stops }) => {
    const at = stops.findIndex((stop) => stop.station === station.id);
    const stop = stops[at];
    if (!stop) return [];
    const train = traffic.trains.find(({ run }) => run === id);
    const track = trackUnder(train);
    const events = traffic.executed.filter(({ run }) => run === id).flatMap((each) => each.events);
    const beyond = stops.slice(at + 1).map((each) => each.station);
    const gone = events.some((event) =>
      event.station === station.id ? event.kind !== "arrival" : beyond.includes(event.station),
    );
    const [due, booked] = [Date.parse(stop.arrival), Date.parse(stop.departure)];
    if ((gone && !track) || (!train && booked < now) || due > now + HORIZON) return [];

    const delay = train?.delay ?? 0;
    const arrival = track ? now : Math.max(now, due + delay * MINUTE);
    // A train may come early, but does not leave a booked stop early.
    const lateness = booked > due ? Math.max(0, delay) : delay;
    const departure = Math.max(arrival, booked + lateness * MINUTE);
    const place = { track: track ?? stop.track, towards: beyond[0] ?? null, here: !!track };
    return [{ id, number, category, delay, expected: { arrival, departure }, ...place }];
  });

  return [...extra, ...timetabled.sort((a, b) => a.expected.arrival - b.expected.arrival)];
}
