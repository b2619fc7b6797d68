/** The trains that a station is to receive or send next. */

import type { Category, PlannedThread, Schemas, Station, Thread, Train } from "../api/types";
import { HOUR, MINUTE } from "../district/zone";

export const HORIZON = 4 * HOUR;

export type ExpectedCall = Schemas["ExpectedCall"];

export interface Call {
  id: string;
  number: string;
  category: Category;
  /** The one that it stands on, or else the forecast or the planned one. */
  track: string | null;
  /** The next station, if the timetable has one. */
  towards: string | null;
  /** It is not in the timetable. */
  extra: boolean;
  /** Null for an extra train with no forecast. */
  expected: { arrival: number; departure: number | null } | null;
  delay: number;
  here: boolean;
}

export interface Traffic {
  planned: PlannedThread[];
  executed: Thread[];
  trains: Train[];
  /** Without a train's forecast, its times are the timetable's plus its present delay. */
  forecast?: ExpectedCall[];
  /** Whether a train is in the station's throats, or on a line and running towards it. */
  isNear: (train: Train) => boolean;
}

function expectedBy({ arrival, departure }: ExpectedCall, now: number, here: boolean) {
  const comes = here || !arrival ? now : Math.max(now, Date.parse(arrival));
  return { arrival: comes, departure: departure ? Math.max(comes, Date.parse(departure)) : null };
}

export function callsAt(station: Station, now: number, traffic: Traffic): Call[] {
  const trackUnder = (train?: Train) =>
    train?.sections.findLast((id) => station.tracks.includes(id));
  const runs = new Set(traffic.planned.map(({ id }) => id));
  const forecastOf = (train: Train) => traffic.forecast?.find((call) => call.train === train.id);

  const extra = traffic.trains
    .filter((train) => !runs.has(train.run ?? ""))
    .filter((train) => trackUnder(train) || traffic.isNear(train) || forecastOf(train))
    .map((train): Call => {
      const { id, number, category } = train;
      const [track, told] = [trackUnder(train), forecastOf(train)];
      return {
        id,
        number,
        category,
        track: track ?? told?.track ?? null,
        towards: null,
        extra: true,
        expected: told ? expectedBy(told, now, !!track) : null,
        delay: 0,
        here: !!track,
      };
    });

  const timetabled = traffic.planned.flatMap(({ id, number, category, stops }): Call[] => {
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
    const told = traffic.forecast?.find((call) => call.id === id);
    if ((gone && !track) || (!train && !told && booked < now) || due > now + HORIZON) return [];

    const delay = told?.delay ?? train?.delay ?? 0;
    const arrival = track ? now : Math.max(now, due + delay * MINUTE);
    // A train may come early, but does not leave a booked stop early.
    const lateness = booked > due ? Math.max(0, delay) : delay;
    const departure = Math.max(arrival, booked + lateness * MINUTE);
    const expected = told ? expectedBy(told, now, !!track) : { arrival, departure };
    const place = { track: track ?? told?.track ?? stop.track, towards: beyond[0] ?? null };
    return [{ id, number, category, delay, expected, extra: false, here: !!track, ...place }];
  });

  const turn = (call: Call) => call.expected?.arrival ?? 0;
  return [...extra, ...timetabled].sort((a, b) => turn(a) - turn(b));
}
