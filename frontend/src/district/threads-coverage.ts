import { signal } from "@preact/signals";
import { HOUR } from "./zone";

const MARGIN = 3 * HOUR;
const RETRY_MS = 2000;

type Load = (query: string, from: number, to: number) => Promise<void>;

/** Which hours of one record are here. Asks for others, one request at a time. */
export class Coverage {
  readonly failing = signal(false);
  /** Counts up to wake the effects that call `cover`. */
  private readonly turn = signal(0);
  private loaded?: [number, number];
  private revision?: number;
  private busy = false;
  private askedMeanwhile = false;

  constructor(private readonly load: Load) {}

  async cover(from: number, to: number, revision = this.revision): Promise<void> {
    void this.turn.value;
    if (revision !== this.revision) [this.revision, this.loaded] = [revision, undefined];
    if (this.loaded && this.loaded[0] <= from && to <= this.loaded[1]) return;
    this.askedMeanwhile = this.busy;
    if (this.busy) return;
    const [start, end] = [from - MARGIN, to + MARGIN];
    const query = `?from=${new Date(start).toISOString()}&to=${new Date(end).toISOString()}`;
    this.loaded = [start, end];
    this.busy = true;
    try {
      await this.load(query, start, end);
      this.failing.value = this.busy = false;
      if (this.askedMeanwhile) this.wake();
    } catch {
      this.failing.value = true;
      setTimeout(() => {
        this.busy = false;
        this.expire();
      }, RETRY_MS);
    }
  }

  expire(): void {
    this.loaded = undefined;
    this.wake();
  }

  private wake(): void {
    this.turn.value = this.turn.peek() + 1;
  }
}
