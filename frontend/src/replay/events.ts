import { effect, type ReadonlySignal, signal } from "@preact/signals";
import { toText } from "../journal/moment-input";
import { complaint, type Filters, type JournalRecord, readJournal } from "../journal/search";
import type { Player } from "./player";

const CAPTION_MS = 300;
/** A caption is not worth a long search. */
const CAPTION_REACH_MS = 3_600_000;

/** The journal's sentence for the picture on screen, and steps from one record to the next. */
export class Events {
  readonly current = signal<JournalRecord | null>(null);
  readonly kind = signal("");
  readonly notice = signal<"searching" | "noEarlier" | "noLater" | null>(null);
  /** Counts the moves that make a search pointless. */
  private moves = 0;
  private steps = Promise.resolve();
  private waiting = 0;
  private timer?: ReturnType<typeof setTimeout>;

  /** While a station is enlarged, only its events count. */
  constructor(
    private readonly player: Player,
    readonly station: ReadonlySignal<string | null>,
  ) {
    effect(() => {
      void [player.district.now.value, player.span.value, this.kind.value, station.value];
      this.moves += 1;
      this.notice.value = null;
      // A sentence from the future must not stay under the picture, even for a moment.
      const shown = this.current.peek();
      if (shown && Date.parse(shown.time) > player.district.time) this.current.value = null;
      this.timer ??= setTimeout(() => this.caption(), CAPTION_MS);
    });
  }

  /** Quick presses are taken in turn, but a held key does not run on after it is let go. */
  step(order: "newest" | "oldest"): void {
    this.player.pause();
    if (this.waiting > 2) return;
    this.waiting += 1;
    this.steps = this.steps
      .then(() => this.take(order))
      .catch((error) => {
        this.notice.value = null;
        this.player.failure.value = complaint(error);
      })
      .finally(() => {
        this.waiting -= 1;
      });
  }

  private get filters(): Filters {
    return { kind: this.kind.peek(), station: this.station.peek() ?? "" };
  }

  private get standsOnRecord(): boolean {
    return !!this.current.peek() && this.current.peek()?.id === this.player.record.peek();
  }

  private async take(order: "newest" | "oldest"): Promise<void> {
    const { district } = this.player;
    if (this.player.record.peek() && !this.standsOnRecord) await this.findCaption();
    const moves = this.moves;
    let cursor = this.standsOnRecord ? this.current.peek()?.cursor : null;
    const side =
      order === "newest" ? { to: toText(district.time) } : { from: toText(district.time + 1) };
    const filters = { ...this.filters, ...(cursor ? {} : side) };
    do {
      const page = await readJournal(district, filters, { order, cursor, limit: 1 });
      if (moves !== this.moves) return;
      const [record] = page.records;
      if (record) {
        await this.player.seek({ record: record.id });
        this.current.value = record;
        return;
      }
      cursor = page.cursor;
      this.notice.value = cursor ? "searching" : order === "newest" ? "noEarlier" : "noLater";
    } while (cursor);
  }

  private async caption(): Promise<void> {
    const moves = this.moves;
    if (!this.standsOnRecord) await this.findCaption().catch(() => {});
    this.timer = moves === this.moves ? undefined : setTimeout(() => this.caption(), CAPTION_MS);
  }

  private async findCaption(): Promise<void> {
    const { district } = this.player;
    const [time, id] = [district.time, this.player.record.peek()];
    const filters = id
      ? { from: toText(time), to: toText(time), heartbeats: "true" }
      : { ...this.filters, from: toText(time - CAPTION_REACH_MS), to: toText(time) };
    const { records } = await readJournal(district, filters, {
      order: "newest",
      limit: id ? 1000 : 1,
    });
    if (id !== this.player.record.peek() || time > district.time) return;
    this.current.value = records.find((record) => !id || record.id === id) ?? null;
  }
}
