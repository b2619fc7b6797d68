/** Days and shifts by the line's clock. */

import type { Line } from "../api/types";
import { daysOn, isDay, momentOf } from "../district/wall-clock";
import type { Zone } from "../district/zone";

export const REPORTING = "report";

export interface Period {
  /** `2026-03-02` */
  day: string;
  /** When a shift begins, or `REPORTING`, or empty for midnight to midnight. */
  shift: string;
}

type Hours = Pick<Line, "shifts" | "day_ends">;

export function boundsOf({ day, shift }: Period, line: Hours, zone: Zone): [number, number] {
  const at = (days: number, clock: string) => momentOf(daysOn(day, days), clock, zone);
  if (shift === REPORTING && line.day_ends !== "00:00")
    return [at(-1, line.day_ends), at(0, line.day_ends)];
  if (!line.shifts.includes(shift)) return [at(0, "00:00"), at(1, "00:00")];
  const next = line.shifts[line.shifts.indexOf(shift) + 1];
  return [at(0, shift), next ? at(0, next) : at(1, line.shifts[0] ?? shift)];
}

/** The day or shift before or after. */
export function stepped({ day, shift }: Period, by: 1 | -1, { shifts }: Hours): Period {
  if (!shifts.includes(shift)) return { day: daysOn(day, by), shift };
  const index = shifts.indexOf(shift) + by;
  const days = Math.floor(index / shifts.length);
  return { day: daysOn(day, days), shift: shifts.at(index % shifts.length) ?? shift };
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
