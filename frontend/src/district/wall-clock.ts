/** Days and times as people on the line write them. */

import { DAY, HOUR, MINUTE, type Zone } from "./zone";

/** `2026-03-01`. */
export function dayOf(time: number, zone: Zone): string {
  return new Date(zone.local(time)).toISOString().slice(0, 10);
}

export function daysOn(day: string, count: number): string {
  return new Date(Date.parse(day) + count * DAY).toISOString().slice(0, 10);
}

export function isDay(text: string): boolean {
  return /^2\d{3}-\d\d-\d\d$/.test(text) && !!Date.parse(text) && daysOn(text, 0) === text;
}

/** The instant at which the line's clocks showed a reading; the first, if they showed it twice. */
export function instantOf(reading: number, zone: Zone): number {
  const guesses = [reading - DAY, reading + DAY].map((near) => reading - (zone.local(near) - near));
  return guesses.find((guess) => zone.local(guess) === reading) ?? guesses[0] ?? reading;
}

/** The moment of `4:25`, `04.25`, `0425` or `4:25:30` on that day; else NaN. */
export function momentOf(day: string, clock: string, zone: Zone): number {
  const parts = /^([01]?\d|2[0-3])[:., -]?([0-5]\d)(?:[:., -]([0-5]\d))?$/.exec(clock.trim());
  if (!parts || !isDay(day)) return Number.NaN;
  const [hours = 0, minutes = 0, seconds = 0] = parts.slice(1).map((part) => Number(part ?? 0));
  return instantOf(Date.parse(day) + hours * HOUR + minutes * MINUTE + seconds * 1000, zone);
}

/** The `from` and `to` of a query for one day. */
export function periodOf(day: string, zone: Zone): string {
  const midnight = (of: string) => momentOf(of, "0:00", zone);
  const [from, to] = [midnight(day), midnight(daysOn(day, 1)) - 1];
  return `from=${new Date(from).toISOString()}&to=${new Date(to).toISOString()}`;
}

/** `14:30`, with its date unless that is `day`. */
export function stamp(time: string, zone: Zone, day?: string): string {
  const at = Date.parse(time);
  const [year, month, date] = dayOf(at, zone).split("-");
  if (day === dayOf(at, zone)) return zone.minutes(at);
  return `${zone.minutes(at)} ${date}.${month}${day ? "" : `.${year}`}`;
}
