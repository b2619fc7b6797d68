import { batch, signal } from "@preact/signals";
import type { District } from "../district/district";
import { complaint, type Filters, type JournalRecord, readJournal } from "./search";

const PAGE = 100;
const MOST_FOLLOWED = 500;

/** The records of one search, newest first: earlier ones on request, and new ones as they come. */
export class Feed {
  readonly records = signal<JournalRecord[]>([]);
  readonly searching = signal(false);
  readonly reached = signal<string | null>(null);
  readonly exhausted = signal(false);
  readonly failure = signal("");
  private earliest: string | null = null;
  private latest: string | null = null;
  private room = MOST_FOLLOWED;
  private following = false;
  private closed = false;

  constructor(
    private readonly district: District,
    private readonly filters: Filters,
  ) {}

  close(): void {
    this.closed = true;
  }

  /** The centre searches only for a moment at a time, so a rare thing takes many requests. */
  async readEarlier(): Promise<void> {
    if (this.searching.peek()) return;
    this.searching.value = true;
    this.failure.value = "";
    try {
      for (let limit = PAGE; limit > 0 && !this.closed && !this.exhausted.peek(); ) {
        const paging = { order: "newest", cursor: this.earliest, limit } as const;
        const page = await readJournal(this.district, this.filters, paging);
        limit -= page.records.length;
        this.earliest = page.cursor;
        this.latest ??= page.latest;
        batch(() => {
          this.records.value = [...this.records.peek(), ...page.records];
          this.reached.value = page.reached;
          this.exhausted.value = !page.cursor;
        });
      }
      this.room = Math.max(this.room, this.records.peek().length + PAGE);
    } catch (error) {
      this.failure.value = complaint(error);
    } finally {
      this.searching.value = false;
    }
  }

  /** A failure waits for the next call: the desk's own banner tells of a lost link. */
  async readNew(): Promise<void> {
    if (this.following || !this.latest) return;
    this.following = true;
    const paging = { order: "oldest", cursor: this.latest, limit: 1000 } as const;
    const page = await readJournal(this.district, this.filters, paging).catch(() => null);
    this.following = false;
    if (!page) return;
    this.latest = page.cursor ?? page.latest;
    const known = this.records.peek();
    const fresh = page.records.filter(({ id }) => id > (known[0]?.id ?? -1)).reverse();
    if (!fresh.length) return;
    const records = [...fresh, ...known];
    // A page that is left open must not grow for ever.
    if (records.length > this.room && !this.searching.peek()) {
      records.length = this.room;
      this.earliest = records.at(-1)?.cursor ?? null;
      this.exhausted.value = false;
    }
    this.records.value = records;
  }
}
