import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { scaleLinear } from "d3-scale";
import type { Thread, Train } from "../api/types";
import type { Controls } from "../controls/controls";
import { calmTrains } from "../district/calm-trains";
import { neighboursIn } from "../district/neighbours";
import { adviceOf } from "../plan/advice";
import { ForecastLayout } from "../plan/layout";
import { planShown } from "../preferences";
import {
  type Course,
  coursesOf,
  type Digit,
  distanceToLine,
  endOfSecond,
  executedVisits,
  plannedVisits,
  type Visit,
} from "./course";
import { DistanceAxis, stripsOf } from "./distance";
import { pencilOf } from "./editing/pencil";
import { Joins } from "./joins";
import type { Painted } from "./marks/paint";
import { shapeOf } from "./marks/shape";
import type { Strand } from "./paint-threads";
import { runningCourses } from "./places";
import { onCanvas, PADDING, RULER } from "./sheet";
import { TimeWindow } from "./time-window";
import { ViolationLayer } from "./violations/layer";

const CLICK_REACH = 7;

/** Which part of the graph is on screen, and the threads and marks there. */
export class GraphView {
  readonly size = signal({ width: 0, height: 0 });
  readonly opened = signal<ReadonlySet<string>>(new Set());
  readonly hours: TimeWindow;
  readonly ahead: ForecastLayout;
  readonly violations: ViolationLayer;
  readonly layers = {
    plan: planShown,
    executed: signal(true),
    forecast: signal(true),
    marks: signal(true),
    violations: signal(false),
    originals: signal(false),
  };
  /** Where the last painting put the marks. */
  painted: Painted[] = [];
  private readonly scrolled = signal(0);

  readonly x = computed(() => scaleLinear(this.hours.bounds.value, [0, this.size.value.width]));
  private readonly room = computed(() => this.size.value.height - RULER - 2 * PADDING);
  readonly axis = computed(() => {
    const { line, drawing } = this.controls.district;
    return new DistanceAxis(stripsOf(line, drawing), this.opened.value, this.room.value);
  });
  private readonly overflow = computed(() => Math.max(0, this.axis.value.height - this.room.value));
  readonly top = computed(
    () => RULER + PADDING - Math.min(this.scrolled.value, this.overflow.value),
  );
  readonly chosen = computed(() => {
    const target = this.controls.selected.value;
    return target?.kind === "train" ? target.id : null;
  });

  private readonly threads = computed(() => [
    ...this.controls.district.threads.executed.value.values(),
  ]);
  private readonly latest = computed(() =>
    Math.max(
      0,
      ...this.threads.value.map(({ events }) => Date.parse(events.at(-1)?.time ?? "") || 0),
    ),
  );
  /** Stands still while the clock is past every event, so a tick lays nothing out again. */
  private readonly until = computed(() =>
    Math.min(this.latest.value, endOfSecond(this.controls.district.now.value)),
  );
  private readonly planned = computed(() =>
    this.controls.district.threads.planned.value.map((thread) => ({
      thread,
      courses: coursesOf(plannedVisits(thread), this.axis.value, thread.number),
    })),
  );
  /** Whole threads on the present axis, so that one event lays out one thread again. */
  private readonly laidOut = computed(() => ({
    axis: this.axis.value,
    known: new WeakMap<Thread, { thread: Thread; visits: Visit[]; courses: Course[] }>(),
  }));
  private readonly executed = computed(() => {
    const [{ axis, known }, until] = [this.laidOut.value, this.until.value];
    return this.threads.value.map((thread) => {
      const isWhole = !(Date.parse(thread.events.at(-1)?.time ?? "") > until);
      const found = isWhole && known.get(thread);
      if (found) return found;
      const visits = executedVisits(thread, until);
      const laid = { thread, visits, courses: coursesOf(visits, axis, thread.number) };
      if (isWhole) known.set(thread, laid);
      return laid;
    });
  });

  private readonly everyStrand = computed((): Strand[] => {
    const { now } = this.controls.district;
    const [trains, chosen] = [this.trains.value, this.chosen.value];
    const runners = [...this.threads.value, ...Object.values(trains)];
    const trainOfRun = new Map(runners.map(({ run, id }) => [run, id]));
    const foreseen = new Set(this.ahead.present.value?.trains.map(({ id }) => id));
    const planned = this.planned.value.flatMap(({ thread, courses }) => {
      const train = trainOfRun.get(thread.id);
      const look = { ...lookOf(thread), train, planned: true, selected: train === chosen };
      return courses.map((course) => ({ ...look, course, foreseen: foreseen.has(thread.id) }));
    });
    const executed = this.executed.value.flatMap(({ thread, visits, courses: recorded }) => {
      const train = trains[thread.id];
      const { courses, head } = train
        ? this.runningCourses(visits, train)
        : { courses: recorded, head: undefined };
      const look = {
        ...lookOf(train ? { ...thread, ...train } : thread),
        train: thread.id,
        planned: false,
      };
      return courses.map((laid) => {
        const running = head !== undefined && laid === courses.at(-1);
        const course: Course = running
          ? { ...laid, points: [...laid.points, [now.value, head]] }
          : laid;
        return { ...look, course, running, selected: thread.id === chosen };
      });
    });
    return [...planned, ...executed];
  });
  readonly strands = computed(() =>
    this.everyStrand.value.filter(
      (strand) => strand.selected || this.layers[strand.planned ? "plan" : "executed"].value,
    ),
  );
  /** The course that ends at each running train. */
  readonly heads = computed(
    () => new Map(this.everyStrand.value.filter((s) => s.running).map((s) => [s.train, s.course])),
  );

  /** The chosen train as it stood before some correction. */
  readonly former = computed(() => {
    const before = pencilOf(this.controls).before.value;
    const threads = before?.train === this.chosen.value ? before.threads : [];
    return threads.flatMap((each) => coursesOf(executedVisits(each), this.axis.value, each.number));
  });

  readonly shapes = computed(() => {
    const { threads, catalogue } = this.controls.district;
    const laidOut = new Map(this.executed.value.map((each) => [each.thread.id, each]));
    return (this.layers.marks.value ? threads.marks.value : []).flatMap(
      (mark) => shapeOf(mark, this.axis.value, catalogue, laidOut.get(mark.train ?? "")) ?? [],
    );
  });

  private readonly joins: Joins;
  private readonly trains: ReadonlySignal<Record<string, Train>>;
  private readonly running = new WeakMap<Visit[], [Train, ReturnType<typeof runningCourses>]>();

  constructor(readonly controls: Controls) {
    const { now, catalogue, drawing } = controls.district;
    this.trains = calmTrains(controls.district);
    this.hours = new TimeWindow(now);
    this.joins = new Joins(catalogue, neighboursIn(drawing));
    this.ahead = new ForecastLayout(this, adviceOf(controls));
    this.violations = new ViolationLayer(controls.district, this.axis, this.layers.violations);
  }

  /** `visits` are made anew whenever the thread or the axis changes. */
  private runningCourses(visits: Visit[], train: Train): ReturnType<typeof runningCourses> {
    const known = this.running.get(visits);
    if (known?.[0] === train) return known[1];
    const { catalogue } = this.controls.district;
    const laid = runningCourses(visits, train, this.axis.value, catalogue, this.joins);
    this.running.set(visits, [train, laid]);
    return laid;
  }

  scroll(by: number): void {
    this.scrolled.value = Math.min(Math.max(0, this.scrolled.peek() + by), this.overflow.peek());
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
      if (!train) continue;
      const points = course.points.map((point) => onCanvas(place, point));
      const distance = distanceToLine(x, y, points) + (planned ? 3 : 0);
      if (distance < least) [best, least] = [train, distance];
    }
    return best;
  }

  /** The nearest recorded event of a train. */
  eventAt(x: number, y: number, train?: string | null): Digit | undefined {
    const away = (digit: Digit) =>
      Math.hypot(this.x.peek()(digit.time) - x, this.top.peek() + digit.y - y);
    const own = this.strands.peek().filter((strand) => strand.train === train && !strand.planned);
    const near = own.flatMap(({ course }) => course.digits).filter((d) => away(d) < CLICK_REACH);
    return near.sort((a, b) => away(a) - away(b))[0];
  }

  /** A label before any band, and a small band before one that covers it. */
  markAt(x: number, y: number): Painted | undefined {
    const under = this.painted.filter(
      ({ box }) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height,
    );
    const rank = ({ label, box }: Painted) => (label ? 0 : box.width * box.height);
    return under.sort((a, b) => rank(a) - rank(b))[0];
  }
}

function lookOf({ number, category, stroke }: Pick<Thread, "number" | "category" | "stroke">) {
  return { number, category, stroke: stroke ?? "solid" };
}
