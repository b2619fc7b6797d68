import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import { HOUR } from "../district/zone";
import type { Period } from "./period";

/** At the usual zoom the sheet holds four hours, and the now-line stands three quarters across. */
export const USUAL_HOURS = 4;
const NOW_AT = 0.75;
/** With the autodispatcher on, most of the sheet is for what is to come. */
const NOW_AT_PLANNING = 0.35;

const aroundNow = (span: number, at = NOW_AT): [number, number] => [-at * span, (1 - at) * span];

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

  private nowAt = NOW_AT;

  constructor(private readonly now: ReadonlySignal<number>) {}

  follow(span = this.span.peek()): void {
    batch(() => {
      this.heldAt.value = this.period.value = null;
      this.offsets.value = aroundNow(span, this.nowAt);
    });
  }

  lookAhead(isPlanning: boolean): void {
    const before = this.nowAt;
    this.nowAt = isPlanning ? NOW_AT_PLANNING : NOW_AT;
    if (this.nowAt !== before && this.heldAt.peek() === null) this.follow();
  }

  /** Brings in hours that are to come, and keeps following the clock if the now-line fits too. */
  reach(first: number, last: number): void {
    const [[from, to], span] = [this.bounds.peek(), this.span.peek()];
    const margin = span / 10;
    if (from <= first && last + margin <= to) return;
    const end = Math.min(last + 2 * margin, first - margin + span);
    batch(() => {
      this.follow();
      if (end > this.bounds.peek()[1]) this.move(end - span, end);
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
    if (first > this.now.peek() - this.nowAt * span && last <= this.now.peek()) this.follow(span);
    else this.hold((first + last - span) / 2, (first + last + span) / 2);
  }
}
