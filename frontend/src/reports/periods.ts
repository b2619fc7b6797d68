/** Shifts and reporting days, by the line's clocks. */

import type { Line } from "../api/types";
import { dayOf, daysOn, isDay, momentOf } from "../district/wall-clock";
import type { Zone } from "../district/zone";

/** A shift is named by the day and time of its start; a reporting day, by the day of its end. */
export interface Choice {
  day: string;
  shift: string | null;
}

export class Calendar {
  readonly shifts: string[];
  readonly dayEnds: string;

  constructor(
    line: Pick<Line, "shifts" | "day_ends">,
    private readonly zone: Zone,
  ) {
    this.shifts = [...new Set(line.shifts.map((clock) => clock.padStart(5, "0")))].sort();
    this.dayEnds = line.day_ends.padStart(5, "0");
  }

  span(choice: Choice): [number, number] {
    return [this.start(choice), this.start(this.step(choice, 1))];
  }

  step({ day, shift }: Choice, by: 1 | -1): Choice {
    if (!shift) return { day: daysOn(day, by), shift };
    const index = this.shifts.indexOf(shift) + by;
    const count = this.shifts.length;
    return {
      day: daysOn(day, Math.floor(index / count)),
      shift: this.shifts[(index + count) % count] ?? null,
    };
  }

  /** The shift or the reporting day that is going on. */
  at(time: number, wholeDay: boolean): Choice {
    const day = daysOn(dayOf(time, this.zone), 1);
    let choice = { day, shift: wholeDay ? null : (this.shifts[0] ?? null) };
    while (this.start(choice) > time) choice = this.step(choice, -1);
    return choice;
  }

  /** What an address asks for; where it makes no sense, the present shift. */
  read(search: string, now: number): Choice {
    const query = new URLSearchParams(search);
    const [day, shift] = [query.get("day") ?? "", query.get("shift")];
    const known = isDay(day) && (shift === null || this.shifts.includes(shift));
    return known ? { day, shift } : this.at(now, false);
  }

  private start({ day, shift }: Choice): number {
    if (shift) return momentOf(day, shift, this.zone);
    return momentOf(daysOn(day, this.dayEnds === "00:00" ? 0 : -1), this.dayEnds, this.zone);
  }
}
