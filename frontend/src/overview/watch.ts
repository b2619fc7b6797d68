import { batch, type Signal, signal } from "@preact/signals";
import { get } from "../api/http";
import type { Schemas } from "../api/types";

export type Outline = Schemas["DistrictOutline"];
export type Standing = Schemas["DistrictGlance"];
export type Glance = Schemas["Glance"];

const POLL_MS = 2000;
const LOST_AFTER_MS = 4500;
/** Minutes. Less is within what a track circuit can tell. */
export const LATE = 3;

export function needsAttention({ glance }: Standing): boolean {
  if (!glance) return true;
  const { alarms, posts, posts_online } = glance;
  return alarms.high + alarms.unacknowledged > 0 || posts_online < posts;
}

/** Every district's standing, with a signal each, so that only a row that changed is redrawn. */
export class Watch {
  readonly outlines = signal<Outline[]>([]);
  /** When the centre last answered, once that is too long ago. */
  readonly lostSince = signal<number | null>(null);
  private readonly standings = new Map<string, Signal<Standing | undefined>>();
  private heard = Date.now();
  private askedAt = 0;

  static async open(): Promise<Watch> {
    const watch = new Watch();
    await watch.ask();
    setInterval(() => watch.tick(), 250);
    return watch;
  }

  standing(id: string): Signal<Standing | undefined> {
    const found = this.standings.get(id) ?? signal<Standing>();
    this.standings.set(id, found);
    return found;
  }

  private tick(): void {
    if (Date.now() - this.heard > LOST_AFTER_MS) this.lostSince.value = this.heard;
    if (Math.abs(Date.now() - this.askedAt) >= POLL_MS) this.ask().catch(() => {});
  }

  private async ask(): Promise<void> {
    const asked = Date.now();
    this.askedAt = asked;
    // The centre may have come back with other line files.
    const afresh = !this.outlines.peek().length || this.lostSince.peek();
    const [standings, outlines] = await Promise.all([
      get<Standing[]>("/overview"),
      afresh ? get<Outline[]>("/overview/outlines") : this.outlines.peek(),
    ]);
    // An answer that was overtaken, or long on its way, is no news.
    if (this.outlines.peek().length && Date.now() - asked > LOST_AFTER_MS) return;
    this.heard = Date.now();
    batch(() => {
      this.outlines.value = outlines;
      this.lostSince.value = null;
      for (const standing of standings) {
        const known = this.standing(standing.id);
        const fresh = standing.glance ? { ...standing, heard: null } : standing;
        if (JSON.stringify(known.peek()) !== JSON.stringify(fresh)) known.value = fresh;
      }
    });
  }
}
