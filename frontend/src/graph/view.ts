import { computed, signal } from "@preact/signals";
import { scaleLinear } from "d3-scale";
import { zoomIdentity } from "d3-zoom";
import type { Controls } from "../controls/controls";
import { HOUR } from "../district/zone";
import { planShown } from "../preferences";
import { courseOf, distanceToLine, executedVisits, headOf, plannedVisits } from "./course";
import { DistanceAxis, stationsDownwards, withTracksAsDrawn } from "./distance";
import { onCanvas, type Strand } from "./paint-threads";
import { PADDING, RULER } from "./sheet";

/** At the usual zoom the sheet holds four hours, and the now-line stands three quarters across. */
export const USUAL_HOURS = 4;
export const NOW_AT = 0.75;
const CLICK_REACH = 7;

const isOdd = (number: string) => Number.parseInt(number, 10) % 2 === 1;

/** Which part of the graph is on screen, and the threads there. */
export class GraphView {
  readonly size = signal({ width: 0, height: 0 });
  readonly transform = signal(zoomIdentity);
  readonly opened = signal<ReadonlySet<string>>(new Set());
  /** The sheet moves with the clock, unless it is held at a time because now is off screen. */
  readonly heldAt = signal<number | null>(null);
  private readonly scrolled = signal(0);

  readonly x = computed(() => {
    const anchor = this.heldAt.value ?? this.controls.district.now.value;
    const span = USUAL_HOURS * HOUR;
    const domain = [anchor - NOW_AT * span, anchor + (1 - NOW_AT) * span];
    return this.transform.value.rescaleX(scaleLinear(domain, [0, this.size.value.width]));
  });
  private readonly room = computed(() => this.size.value.height - RULER - 2 * PADDING);
  readonly axis = computed(() => {
    const { line, drawing } = this.controls.district;
    const stations = withTracksAsDrawn(stationsDownwards(line), drawing);
    return new DistanceAxis(stations, this.opened.value, this.room.value);
  });
  private readonly overflow = computed(() => Math.max(0, this.axis.value.height - this.room.value));
  readonly top = computed(
    () => RULER + PADDING - Math.min(this.scrolled.value, this.overflow.value),
  );

  private readonly planned = computed(() =>
    this.controls.district.threads.planned.value.map((thread) => ({
      thread,
      course: courseOf(plannedVisits(thread), this.axis.value, isOdd(thread.number)),
    })),
  );
  private readonly executed = computed(() =>
    [...this.controls.district.threads.executed.value.values()].map((thread) => {
      const visits = executedVisits(thread);
      return { thread, visits, course: courseOf(visits, this.axis.value, isOdd(thread.number)) };
    }),
  );

  readonly strands = computed((): Strand[] => {
    const { district, selected } = this.controls;
    const trains = district.picture.trains.value;
    const chosen = selected.value?.kind === "train" ? selected.value.id : null;
    const runners = [...district.threads.executed.value.values(), ...Object.values(trains)];
    const trainOfRun = new Map(runners.map(({ run, id }) => [run, id]));
    const planned = this.planned.value.map(({ thread: { id, number, category }, course }) => {
      const train = trainOfRun.get(id);
      return { train, number, category, course, planned: true, selected: train === chosen };
    });
    const executed = this.executed.value.map(({ thread, visits, course }) => {
      const train = trains[thread.id];
      const head = train ? headOf(visits, course, train, this.axis.value) : null;
      const points = [...course.points];
      if (head !== null) points.push([Math.max(district.now.value, points.at(-1)?.[0] ?? 0), head]);
      const { number, category } = train ?? thread;
      const marks = { planned: false, selected: thread.id === chosen, running: head !== null };
      return { train: thread.id, number, category, course: { ...course, points }, ...marks };
    });
    return [...planned.filter((strand) => planShown.value || strand.selected), ...executed];
  });

  constructor(private readonly controls: Controls) {}

  scroll(by: number): void {
    this.scrolled.value = Math.min(Math.max(0, this.scrolled.peek() + by), this.overflow.peek());
  }

  holdIfAway(): void {
    const now = this.controls.district.now.peek();
    const at = this.x.peek()(now);
    if (at < 0 || at > this.size.peek().width) this.heldAt.value ??= now;
  }

  toggle(station: string): void {
    const opened = new Set(this.opened.peek());
    if (!opened.delete(station)) opened.add(station);
    this.opened.value = opened;
  }

  trainAt(x: number, y: number): string | undefined {
    const place = { x: this.x.peek(), top: this.top.peek() };
    let [best, least]: [string | undefined, number] = [undefined, CLICK_REACH];
    for (const { train, course, planned } of this.strands.peek()) {
      const distance = distanceToLine(x, y, onCanvas(place, course)) + (planned ? 3 : 0);
      if (train && distance < least) [best, least] = [train, distance];
    }
    return best;
  }
}
