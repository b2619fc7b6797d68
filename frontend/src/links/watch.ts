import { batch, signal } from "@preact/signals";
import { get } from "../api/http";
import { noteChanges } from "./bits";
import type { LinkDetail, Links, SignalTable } from "./types";

const POLL_MS = 1000;
const STALE_MS = 4000;

export interface Look {
  time: number;
  table: SignalTable;
  link: LinkDetail;
  changed: ReadonlyMap<number, number>;
}

/** Keeps asking about every link, and about the chosen one in detail. */
export class Watch {
  readonly links = signal<Links | null>(null);
  readonly look = signal<Look | null>(null);
  readonly post;
  /** Holds the chosen link's bits and frames still. The list goes on. */
  readonly paused = signal(false);
  /** The centre has stopped answering, so what is shown is old. */
  readonly stale = signal(false);
  private round = 0;
  private timer = 0;
  private staleTimer = 0;

  constructor(
    private readonly path: string,
    post: string,
  ) {
    this.post = signal(post);
  }

  choose(post: string): void {
    batch(() => {
      this.post.value = post;
      this.paused.value = false;
      this.look.value = null;
    });
    this.poll();
  }

  stop(): void {
    this.round++;
    clearTimeout(this.timer);
  }

  async poll(): Promise<void> {
    this.stop();
    const [round, before] = [this.round, this.look.peek()];
    const path = `${this.path}/links/${encodeURIComponent(this.post.peek())}`;
    const answers = await Promise.all([
      get<Links>(`${this.path}/links`),
      // A centre that has been away may have come back with another table.
      before && !this.stale.peek() ? before.table : get<SignalTable>(`${path}/table`),
      before && this.paused.peek() ? null : get<LinkDetail>(path),
    ]).catch(() => null);
    if (round !== this.round) return;
    batch(() => {
      this.stale.value = !answers;
      if (answers) this.learn(...answers);
    });
    this.timer = window.setTimeout(() => this.poll(), POLL_MS);
  }

  private learn(links: Links, table: SignalTable, link: LinkDetail | null): void {
    clearTimeout(this.staleTimer);
    this.staleTimer = window.setTimeout(() => {
      this.stale.value = true;
    }, STALE_MS);
    this.links.value = links;
    const [before, time] = [this.look.peek(), Date.parse(links.time)];
    if (!link || (before && this.paused.peek())) return;
    const changed = noteChanges(
      before?.changed ?? new Map(),
      before?.link.bits ?? "",
      link.bits,
      time,
    );
    this.look.value = { time, table, link, changed };
  }
}
