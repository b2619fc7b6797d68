/** Times of day as minutes, for the forms. */

import { momentOf } from "../district/wall-clock";
import { MINUTE, Zone } from "../district/zone";

const UTC = new Zone("UTC");
const ANY_DAY = "2000-01-01";
const IN_A_DAY = 24 * 60;

/** NaN unless it is a time such as `4:25`, `04.25` or `0425`. */
export function minutesOf(clock: string): number {
  return (momentOf(ANY_DAY, clock, UTC) - Date.parse(ANY_DAY)) / MINUTE;
}

export function clockOf(minutes: number): string {
  return UTC.minutes(minutes * MINUTE);
}

/** The shorter way round the clock, so 23:50 to 00:10 is 20 minutes later. */
export function minutesBetween(from: string, to: string): number {
  return ((minutesOf(to) - minutesOf(from) + 1.5 * IN_A_DAY) % IN_A_DAY) - IN_A_DAY / 2;
}

export function signed(minutes: number): string {
  return minutes < 0 ? `−${-minutes}` : `+${minutes}`;
}

export function dateText(day: string): string {
  return day.split("-").reverse().join(".");
}
