import { batch, signal } from "@preact/signals";
import { get } from "../api/http";
import type { Changes, Schemas } from "../api/types";
import { toText } from "../journal/moment-input";
import { complaint, queryOf } from "../journal/search";
import { PastDistrict } from "./past-district";

const FRAME_MS = 100;
const CHANGES_AT_ONCE = 1000;

type Reel = Omit<Schemas["ReplayView"], "changes"> & { changes: Changes[] };
/** A record tells apart the changes of one millisecond. */
export type Place = { at?: string; record?: number };

/** Moves a past district through time. */
export class Player {
  readonly playing = signal(false);
  readonly speed = signal(1);
  readonly gap = signal<Reel["gap"]>(null);
  /** The journal's first moment, and the present. */
  readonly span = signal<[number, number]>([0, 0]);
  readonly caughtUp = signal(false);
  readonly failure = signal("");
  /** The record that the picture stands just after, until it moves on. */
  readonly record = signal<number | undefined>(undefined);
  /** The line file has been changed since the moment on screen. */
  readonly superseded = signal(false);
  private readonly shown = signal<PastDistrict | null>(null);
  private readonly editions = new Map<string, PastDistrict>();
  private ahead: Changes[] = [];
  private until = 0;
  private seq = -1;
  private isLastReel = false;
  private wanted?: Place;
  private loading?: Promise<void>;
  private timer?: ReturnType<typeof setInterval>;

  constructor(private readonly path: string) {}

  /** Not until a seek has succeeded. */
  get isLoaded(): boolean {
    return !!this.shown.peek();
  }

  /** Each edition of the line file has its own. */
  get district(): PastDistrict {
    const district = this.shown.value;
    if (!district) throw new Error("nothing is loaded yet");
    return district;
  }

  /** Of several places asked for during one request, only the last is gone to. */
  seek(place: Place): Promise<void> {
    this.wanted = place;
    return this.load();
  }

  skip(milliseconds: number): Promise<void> {
    const from = Date.parse(this.wanted?.at ?? "") || this.district.time;
    return this.seek({ at: toText(from + milliseconds) });
  }

  play(): void {
    if (this.playing.peek()) return;
    this.playing.value = true;
    let last = performance.now();
    this.timer = setInterval(() => {
      const elapsed = performance.now() - last;
      last += elapsed;
      if (!this.loading) this.run(elapsed * this.speed.peek());
    }, FRAME_MS);
  }

  pause(): void {
    clearInterval(this.timer);
    this.playing.value = false;
  }

  private run(milliseconds: number): void {
    const time = Math.min(this.district.time + Math.round(milliseconds), this.until);
    const later = this.ahead.findIndex((change) => Date.parse(change.time) > time);
    const due = this.ahead.splice(0, later < 0 ? this.ahead.length : later);
    this.seq = due.at(-1)?.seq ?? this.seq;
    this.record.value = undefined;
    this.district.advance(time, due);
    if (time < this.until) return;
    // It stops at the present: a replay that chased it could be taken for the desk.
    if (this.isLastReel) this.pause();
    else this.load();
    this.caughtUp.value = this.isLastReel;
    this.isLastReel = false;
  }

  private load(): Promise<void> {
    this.loading ??= this.fetchReels().finally(() => {
      this.loading = undefined;
    });
    return this.loading;
  }

  private async fetchReels(): Promise<void> {
    try {
      do {
        const place = this.wanted;
        const limit = this.playing.peek() ? CHANGES_AT_ONCE : 0;
        const query = queryOf({ ...(place ?? { at: toText(this.until + 1) }), limit });
        const reel = await get<Reel>(`${this.path}/replay?${query}`);
        const district =
          this.editions.get(reel.edition) ?? (await PastDistrict.of(this.path, reel.edition));
        this.editions.set(reel.edition, district);
        if (place === this.wanted) this.wanted = undefined;
        batch(() => this.mount(reel, district, place));
      } while (this.wanted);
    } catch (error) {
      this.wanted = undefined;
      this.failure.value = complaint(error);
      this.pause();
    }
  }

  private mount(reel: Reel, district: PastDistrict, place?: Place): void {
    const { state, gap } = reel;
    const [time, ends] = [Date.parse(state.time), Date.parse(reel.ends)];
    const follows = !place && state.seq === this.seq && !gap && !this.gap.peek();
    if (follows) district.advance(time, []);
    else district.jumpTo(state, reel.finished);
    this.shown.value = district;
    this.superseded.value = reel.superseded;
    [this.ahead, this.until, this.seq] = [reel.changes, Date.parse(reel.until), state.seq];
    this.gap.value = gap;
    this.span.value = [Date.parse(reel.begins), ends];
    this.record.value = place?.record;
    this.isLastReel = this.until >= ends;
    this.caughtUp.value = false;
    this.failure.value = "";
  }
}
