import { batch } from "@preact/signals";
import { get } from "../api/http";
import type { Changes, CommandRecord, Drawing, Line, Route, State } from "../api/types";
import { District } from "../district/district";

/** A district whose stream is never opened, so no command can pass its controls. */
export class PastDistrict extends District {
  override readonly isReplay = true;
  /** To the millisecond. */
  time = 0;
  private jumps = 0;

  /** As one edition of its line file had it. */
  static async of(path: string, edition: string): Promise<PastDistrict> {
    const plan = await Promise.all([
      get<Line>(`${path}/line?edition=${edition}`),
      get<Route[]>(`${path}/routes?edition=${edition}`),
      get<Drawing>(`${path}/drawing?edition=${edition}`),
    ]);
    return new PastDistrict(path, plan);
  }

  jumpTo(state: State, finished: CommandRecord[]): void {
    batch(() => {
      this.jumps += 1;
      this.threads.expire();
      this.picture.forgetCommands();
      this.picture.apply({ ...state, type: "snapshot", speed: 0 });
      this.picture.record(finished);
      this.advance(Date.parse(state.time), []);
      this.stream.link.value = "live"; // the screens draw only what they are in step with
    });
  }

  advance(time: number, changes: Changes[]): void {
    batch(() => {
      for (const change of changes) {
        this.picture.apply(change);
        if (change.threads) this.threads.extend(Object.values(change.threads));
      }
      this.time = time;
      this.now.value = Math.floor(time / 1000) * 1000;
    });
  }

  /** As it stood at the moment on screen, which may have moved while the answer was on its way. */
  protected override async fetch<T>(path: string): Promise<T> {
    const [jumps, at] = [this.jumps, new Date(this.time).toISOString()];
    const [route, query] = path.split("?");
    const asked = new URLSearchParams({ at, ...Object.fromEntries(new URLSearchParams(query)) });
    const answer = await super.fetch<T>(`${route}?${asked}`);
    return jumps === this.jumps ? answer : this.fetch(path);
  }
}
