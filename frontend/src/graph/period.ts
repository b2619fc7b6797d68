/** Days and shifts by the line's clock, and times as a person types them. */

import type { Line } from "../api/types";
import { DAY, HOUR, MINUTE, type Zone } from "../district/zone";

export const REPORTING = "report";

export interface Period {
  /** `2026-03-02` */
  day: string;
  /** When a shift begins, or `REPORTING`, or empty for midnight to midnight. */
  shift: string;
}

type Hours = Pick<Line, "shifts" | "day_ends">;

export const dayOf = (time: number, zone: Zone) =>
  new Date(zone.local(time)).toISOString().slice(0, 10);

const dayAfter = (day: string, by: number) =>
  new Date(Date.parse(day) + by * DAY).toISOString().slice(0, 10);

export function isDay(day: string): boolean {
  return /^2\d{3}-\d\d-\d\d$/.test(day) && !!Date.parse(day) && dayAfter(day, 0) === day;
}

/** Reads `14:25`, `14.25`, `1425` and `14:25:30`. NaN for anything else. */
export function momentOf(day: string, clock: string, zone: Zone): number {
  const parts = /^([01]?\d|2[0-3])[:., -]?([0-5]\d)(?:[:., -]([0-5]\d))?$/.exec(clock.trim());
  if (!parts || !isDay(day)) return Number.NaN;
  const [hours = 0, minutes = 0, seconds = 0] = parts.slice(1).map((part) => Number(part ?? 0));
  const wall = Date.parse(day) + hours * HOUR + minutes * MINUTE + seconds * 1000;
  const offsetAt = (time: number) => zone.local(time) - time;
  return wall - offsetAt(wall - offsetAt(wall));
}

export function boundsOf({ day, shift }: Period, line: Hours, zone: Zone): [number, number] {
  const at = (days: number, clock: string) => momentOf(dayAfter(day, days), clock, zone);
  if (shift === REPORTING && line.day_ends !== "00:00")
    return [at(-1, line.day_ends), at(0, line.day_ends)];
  if (!line.shifts.includes(shift)) return [at(0, "00:00"), at(1, "00:00")];
  const next = line.shifts[line.shifts.indexOf(shift) + 1];
  return [at(0, shift), next ? at(0, next) : at(1, line.shifts[0] ?? shift)];
}

/** The day or shift before or after. */
export function stepped({ day, shift }: Period, by: 1 | -1, { shifts }: Hours): Period {
  if (!shifts.includes(shift)) return { day: dayAfter(day, by), shift };
  const index = shifts.indexOf(shift) + by;
  const days = Math.floor(index / shifts.length);
  return { day: dayAfter(day, days), shift: shifts.at(index % shifts.length) ?? shift };
}

export function periodIn(query: URLSearchParams, { shifts }: Hours): Period | null {
  const [day, shift] = [query.get("day") ?? "", query.get("shift") ?? ""];
  if (!isDay(day)) return null;
  return { day, shift: shift === REPORTING || shifts.includes(shift) ? shift : "" };
}

export function putInAddress(period: Period | null): void {
  const address = new URL(location.href);
  for (const name of ["day", "shift"] as const) {
    if (period?.[name]) address.searchParams.set(name, period[name]);
    else address.searchParams.delete(name);
  }
  history.replaceState(null, "", address);
}
