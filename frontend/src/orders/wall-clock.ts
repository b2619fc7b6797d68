/** Days and times as people on the line write them. */

import { DAY, type Zone } from "../district/zone";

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

/** The moment when the line's clocks show `4:25`, `04.25` or `0425` on that day; else NaN. */
export function momentOf(day: string, clock: string, zone: Zone): number {
  const [, hours, minutes] = /^([01]?\d|2[0-3])[:.,\- ]?([0-5]\d)$/.exec(clock.trim()) ?? [];
  if (!hours || !isDay(day)) return Number.NaN;
  const wall = Date.parse(`${day}T${hours.padStart(2, "0")}:${minutes}Z`);
  const offsetAt = (time: number) => zone.local(time) - time;
  // Twice, since the clocks may change between the first guess and the answer.
  return wall - offsetAt(wall - offsetAt(wall));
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
