export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Times as the line's clocks show them, wherever the browser is. */
export class Zone {
  private readonly format: Intl.DateTimeFormat;
  private readonly offsets = new Map<number, number>();

  constructor(readonly name: string) {
    this.format = new Intl.DateTimeFormat("en", { timeZone: name, timeZoneName: "longOffset" });
  }

  /** The wall clock's reading, as if it were UTC. */
  local(time: number): number {
    // Clocks change only on a quarter of an hour, and Intl is too slow to ask for every digit.
    const quarter = Math.floor(time / (15 * MINUTE));
    let offset = this.offsets.get(quarter);
    if (offset === undefined) {
      const [, sign, hours, minutes] = /GMT([+-])(\d+):(\d+)/.exec(this.format.format(time)) ?? [];
      offset = sign ? Number(`${sign}1`) * (Number(hours) * HOUR + Number(minutes) * MINUTE) : 0;
      if (this.offsets.size > 2000) this.offsets.clear();
      this.offsets.set(quarter, offset);
    }
    return time + offset;
  }

  seconds(time: number): string {
    return new Date(this.local(time)).toISOString().slice(11, 19);
  }

  minutes(time: number): string {
    return this.seconds(time).slice(0, 5);
  }

  day(time: number, language: string): string {
    return new Date(this.local(time)).toLocaleDateString(language, {
      timeZone: "UTC",
      day: "numeric",
      month: "short",
    });
  }
}

/** `2:05` or `1:02:05`. */
export function duration(milliseconds: number): string {
  const total = Math.max(0, Math.floor(milliseconds / 1000));
  const two = (part: number) => String(part % 60).padStart(2, "0");
  const minutes = Math.floor(total / 60);
  const head = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${two(minutes)}`;
  return `${head}:${two(total)}`;
}
