import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import { HOUR } from "../district/zone";
import type { Period } from "./period";

/** At the usual zoom the sheet holds four hours, and the now-line stands three quarters across. */
export const USUAL_HOURS = 4;
const NOW_AT = 0.75;

const aroundNow = (span: number): [number, number] => [-NOW_AT * span, (1 - NOW_AT) * span];

/** The hours on screen. They move with the clock, unless they are held. */
export class TimeWindow {
  readonly heldAt = signal<number | null>(null);
  /** The day or shift that was asked for by name. */
  readonly period = signal<Period | null>(null);
  private readonly offsets = signal(aroundNow(USUAL_HOURS * HOUR));
  readonly span = computed(() => this.offsets.value[1] - this.offsets.value[0]);
  readonly bounds = computed((): [number, number] => {
    const [anchor, [from, to]] = [this.heldAt.value ?? this.now.value, this.offsets.value];
    return [anchor + from, anchor + to];
  });

  constructor(private readonly now: ReadonlySignal<number>) {}

  follow(span = this.span.peek()): void {
    batch(() => {
      this.heldAt.value = this.period.value = null;
      this.offsets.value = aroundNow(span);
    });
  }

  /** Holds the sheet once the now-line is off it. */
  move(from: number, to: number): void {
    const now = this.now.peek();
    batch(() => {
      if (now < from || now > to) this.heldAt.value ??= now;
      const anchor = this.heldAt.peek() ?? now;
      this.offsets.value = [from - anchor, to - anchor];
    });
  }

  hold(from: number, to: number, period: Period | null = null): void {
    batch(() => {
      this.heldAt.value = this.now.peek();
      this.period.value = period;
      this.move(from, to);
    });
  }

  zoomTo(span: number): void {
    const [from, to] = this.bounds.peek();
    if (this.heldAt.peek() === null) this.follow(span);
    else this.hold((from + to - span) / 2, (from + to + span) / 2);
  }

  /** Moves only if some of those hours are off screen. */
  bringIn(first: number, last: number): void {
    const [from, to] = this.bounds.peek();
    if (from <= first && last <= to) return;
    const span = Math.max(to - from, 1.2 * (last - first));
    if (first > this.now.peek() - NOW_AT * span && last <= this.now.peek()) this.follow(span);
    else this.hold((first + last - span) / 2, (first + last + span) / 2);
  }
}
