import { signal } from "@preact/signals";
import type { PlannedThread, Thread } from "../api/types";
import { HOUR } from "./zone";

const MARGIN = 3 * HOUR;
const MOST_UPDATES = 5000;

export type Fetch = <T>(path: string) => Promise<T>;

/** The executed and planned threads of the hours on screen. Other hours are forgotten. */
export class Threads {
  readonly executed = signal(new Map<string, Thread>());
  readonly planned = signal<PlannedThread[]>([]);
  private loaded?: [number, number];
  /** While a request is out: what the stream has brought since, which its answer may lack. */
  private meanwhile?: Thread[];
  private updates = 0;

  constructor(private readonly fetch: Fetch) {}

  /** Cheap when those hours are here already, so it can be called on every repaint. */
  async cover(from: number, to: number): Promise<void> {
    if (this.meanwhile || (this.loaded && this.loaded[0] <= from && to <= this.loaded[1])) return;
    const [start, end] = [from - MARGIN, to + MARGIN];
    const query = `?from=${new Date(start).toISOString()}&to=${new Date(end).toISOString()}`;
    this.loaded = [start, end];
    this.meanwhile = [];
    this.updates = 0;
    try {
      const [graph, timetable] = await Promise.all([
        this.fetch<{ trains: Thread[] }>(`/graph${query}&whole=true`),
        this.fetch<{ trains: PlannedThread[] }>(`/timetable${query}`),
      ]);
      this.executed.value = extended(new Map(), [...graph.trains, ...this.meanwhile]);
      this.planned.value = timetable.trains;
    } catch {
      this.loaded = undefined; // the next repaint asks again
    } finally {
      this.meanwhile = undefined;
    }
  }

  /** After a gap in the stream, what is here may lack events. */
  expire(): void {
    this.loaded = undefined;
  }

  extend(threads: Thread[]): void {
    this.meanwhile?.push(...threads);
    this.executed.value = extended(this.executed.peek(), threads);
    // A graph that is left looking at the past would otherwise collect threads for ever.
    this.updates += threads.length;
    if (this.updates > MOST_UPDATES) this.expire();
  }
}

function extended(known: Map<string, Thread>, threads: Thread[]): Map<string, Thread> {
  const result = new Map(known);
  for (const thread of threads) {
    const all = [...(result.get(thread.id)?.events ?? []), ...thread.events];
    const once = new Map(all.map((e) => [`${e.station} ${e.kind} ${Date.parse(e.time)}`, e]));
    const events = [...once.values()].sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
    result.set(thread.id, { ...thread, events });
  }
  return result;
}
