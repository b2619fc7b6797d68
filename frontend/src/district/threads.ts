import { signal } from "@preact/signals";
import type { Mark, PlannedThread, Thread } from "../api/types";
import type { Picture } from "./picture";
import { Coverage } from "./threads-coverage";

const MOST_UPDATES = 5000;

export type Fetch = <T>(path: string) => Promise<T>;
type Trains<T> = { trains: T[] };

/** The threads and marks of the hours on screen. Other hours are forgotten. */
export class Threads {
  readonly executed = signal(new Map<string, Thread>());
  readonly planned = signal<PlannedThread[]>([]);
  readonly marks = signal<Mark[]>([]);
  /** The thread whose card is open. It stays when its hours leave the screen. */
  kept?: string;
  /** While a request is out: what the stream has brought since, which its answer may lack. */
  private meanwhile?: Thread[];
  private updates = 0;

  private readonly copies = {
    graph: new Coverage((query, from, to) => this.loadExecuted(query, from, to)),
    timetable: new Coverage(async (query) => {
      this.planned.value = (await this.fetch<Trains<PlannedThread>>(`/timetable${query}`)).trains;
    }),
    marks: new Coverage(async (query) => {
      this.marks.value = await this.fetch<Mark[]>(`/marks${query}`);
    }),
  };

  constructor(private readonly fetch: Fetch) {}

  /**
   * Cheap when those hours are here already, so it can be called on every repaint.
   * An effect that calls it runs again when the copies expire or are `revised`.
   */
  async cover(from: number, to: number, revised?: Picture["revised"]): Promise<void> {
    await Promise.all([
      this.copies.graph.cover(from, to, revised?.graph.value),
      this.copies.timetable.cover(from, to, revised?.timetable.value),
    ]);
  }

  coverMarks(from: number, to: number, revised?: Picture["revised"]): Promise<void> {
    return this.copies.marks.cover(from, to, revised?.marks.value);
  }

  /** Whether the last request for something on the sheet went wrong. */
  get failing(): boolean {
    return Object.values(this.copies).some((copy) => copy.failing.value);
  }

  /** After a gap in the stream, what is here may lack events. */
  expire(): void {
    for (const copy of Object.values(this.copies)) copy.expire();
  }

  extend(threads: Thread[]): void {
    this.meanwhile?.push(...threads);
    this.executed.value = extended(this.executed.peek(), threads);
    // A graph that is left looking at the past would otherwise collect threads for ever.
    this.updates += threads.length;
    if (this.updates > MOST_UPDATES) this.copies.graph.expire();
  }

  async search(text: string, before: number): Promise<Thread[]> {
    const query = new URLSearchParams({ q: text, before: new Date(before).toISOString() });
    return (await this.fetch<Trains<Thread>>(`/graph/search?${query}`)).trains;
  }

  /** A period's threads as they stood `at` some earlier moment. */
  async asRecorded(from: number, to: number, at: number): Promise<Thread[]> {
    const [start, end, then] = [from, to, at].map((time) => new Date(time).toISOString());
    const path = `/graph?from=${start}&to=${end}&whole=true&at=${then}`;
    return (await this.fetch<Trains<Thread>>(path)).trains;
  }

  private async loadExecuted(query: string, from: number, to: number): Promise<void> {
    this.meanwhile = [];
    this.updates = 0;
    try {
      const { trains } = await this.fetch<Trains<Thread>>(`/graph${query}&whole=true`);
      const kept = this.executed.peek().get(this.kept ?? "");
      const isOutside = ({ time }: { time: string }) =>
        Date.parse(time) < from || Date.parse(time) > to;
      const absent = kept?.events.every(isOutside) && !trains.some(({ id }) => id === kept.id);
      const all = [...(kept && absent ? [kept] : []), ...trains, ...this.meanwhile];
      this.executed.value = extended(new Map(), all);
    } finally {
      this.meanwhile = undefined;
    }
  }
}

function extended(known: Map<string, Thread>, threads: Thread[]): Map<string, Thread> {
  const result = new Map(known);
  for (const thread of threads) {
    const once = new Map<string, Thread["events"][number]>();
    for (const event of [...(result.get(thread.id)?.events ?? []), ...thread.events]) {
      const key = `${event.station} ${event.kind} ${Date.parse(event.time)}`;
      once.set(key, { ...once.get(key), ...event });
    }
    const events = [...once.values()].sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
    result.set(thread.id, { ...thread, events });
  }
  return result;
}
