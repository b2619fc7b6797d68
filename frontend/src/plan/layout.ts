/** Where the forecast, a preview, conflicts and pins lie on the sheet, in time and height. */

import { computed } from "@preact/signals";
import {
  type Course,
  coursesOf,
  type Digit,
  distanceToLine,
  executedVisits,
} from "../graph/course";
import { heightsOf } from "../graph/marks/shape";
import type { Strand } from "../graph/paint-threads";
import type { Heights } from "../graph/places";
import { onCanvas, type Spot } from "../graph/sheet";
import type { GraphView } from "../graph/view";
import type { Advice } from "./advice";
import { eventsAt, movedMeetings, partsAt, stillAhead, threadOf } from "./forecast";
import type { Forecast, ForecastThread, Meeting, Pin } from "./types";

const REACH = 6;

export interface ForecastStrand extends Strand {
  thread: ForecastThread;
  /** A preview has `proposed` threads in place of `replaced` ones. */
  role: "present" | "replaced" | "proposed";
  /** From when a proposed thread is new. */
  since?: number;
}

/** A period at one place. */
export interface Stretch {
  start: number;
  end: number;
  heights: Heights;
}

export interface Picture {
  strands: ForecastStrand[];
  conflicts: Stretch[];
  moves: { from?: Spot; to: Spot }[];
  pins: (Stretch & { pin: Pin })[];
  spotlight?: Stretch;
  isOld: boolean;
}

/** A train that is leaving an opened station runs to its edge first. */
function continueFrom(head: Course, { points, strip }: Course): void {
  const [end, next] = [head.points.at(-1), points[0]];
  if (!end || !next) return;
  const band = [...strip.bands.values()].find(({ top, bottom }) => top < end[1] && end[1] < bottom);
  const edge = band && Math.min(Math.max(next[1], band.top), band.bottom);
  if (edge !== undefined) points.unshift([end[0], edge]);
  points.unshift(end);
}

export class ForecastLayout {
  readonly present = computed(() =>
    this.view.layers.forecast.value || this.advice.trial.value ? this.advice.forecast.value : null,
  );
  /** The forecast that the pointer works on. */
  readonly shown = computed(
    () => this.present.value && (this.advice.preview.value?.forecast ?? this.present.value),
  );
  private readonly changed = computed(() => {
    const [present, shown] = [this.present.value, this.shown.value];
    const threads = shown === present ? [] : (shown?.trains ?? []);
    return threads.flatMap((thread) => {
      const since = partsAt(thread, threadOf(present, thread.id), this.view.opened.value);
      return since === undefined ? [] : { thread, since };
    });
  });

  readonly strands = computed((): ForecastStrand[] => {
    const changed = new Set(this.changed.value.map(({ thread }) => thread.id));
    return [
      ...(this.present.value?.trains ?? []).flatMap((thread) =>
        this.strandsOf(thread, changed.has(thread.id) ? "replaced" : "present"),
      ),
      ...this.changed.value.flatMap(({ thread, since }) =>
        this.strandsOf(thread, "proposed").map((strand) => ({ ...strand, since })),
      ),
    ];
  });

  readonly picture = computed((): Picture | null => {
    const [present, shown, lit] = [
      this.present.value,
      this.shown.value,
      this.advice.spotlight.value,
    ];
    if (!present || !shown) return null;
    const spotOf = (meeting?: Meeting): Spot | undefined => {
      const [top, bottom] = (meeting && this.heightsAt(meeting.station, meeting.train)) ?? [];
      if (!meeting || top === undefined || bottom === undefined) return undefined;
      return [Date.parse(meeting.time), (top + bottom) / 2];
    };
    const heights = lit && this.heightsAt(lit.station, lit.trains[0]);
    return {
      strands: this.strands.value,
      conflicts: present.conflicts.flatMap(({ station, train, start, end }) => {
        const heights = this.heightsAt(station, train, present);
        return heights ? { start: Date.parse(start), end: Date.parse(end), heights } : [];
      }),
      moves: movedMeetings(present, shown).flatMap((move) => {
        const to = spotOf(move.to);
        return to ? { from: spotOf(move.from), to } : [];
      }),
      pins: this.advice.pins.value.flatMap((pin) => {
        const stretch = this.stretchOf(pin, shown);
        return stretch ? { ...stretch, pin } : [];
      }),
      spotlight: lit && heights ? { ...lit, heights } : undefined,
      isOld: this.advice.isOld.value,
    };
  });

  constructor(
    private readonly view: GraphView,
    readonly advice: Advice,
  ) {}

  threadAt(x: number, y: number): ForecastThread | undefined {
    const lines = this.inHand().map(({ thread, course }) => ({ thread, points: course.points }));
    return this.nearest(x, y, lines)?.thread;
  }

  /** The departure whose dwell or pass is under the pointer. */
  departureAt(x: number, y: number): { thread: ForecastThread; digit: Digit } | undefined {
    const dwells = this.inHand().flatMap(({ thread, course: { digits, points } }) =>
      digits
        .filter(({ event }) => event && event.kind !== "arrival")
        .map((digit) => {
          const at = points.findLastIndex(([t, height]) => t === digit.time && height === digit.y);
          const from = at - (digit.event?.kind === "pass" ? 3 : 2);
          return { thread, digit, points: points.slice(Math.max(0, from), at + 1) };
        }),
    );
    const level = this.view.axis.peek().levelAt(y - this.view.top.peek());
    const here = dwells.filter(({ digit }) => digit.event?.station === level.station);
    return level.link ? undefined : this.nearest(x, y, here);
  }

  private inHand(): ForecastStrand[] {
    return this.strands.peek().filter(({ role }) => role !== "replaced");
  }

  private nearest<T extends { points: Spot[] }>(x: number, y: number, lines: T[]): T | undefined {
    const place = { x: this.view.x.peek(), top: this.view.top.peek() };
    const away = ({ points }: T) =>
      distanceToLine(
        x,
        y,
        points.map((point) => onCanvas(place, point)),
      );
    return lines.filter((line) => away(line) < REACH).sort((a, b) => away(a) - away(b))[0];
  }

  private strandsOf(thread: ForecastThread, role: ForecastStrand["role"]): ForecastStrand[] {
    const { view } = this;
    const { threads, now } = view.controls.district;
    const { id, number, category } = thread;
    const train = thread.train ?? undefined;
    const last = threads.executed.value.get(train ?? "")?.events.at(-1);
    const events = stillAhead(thread.events, last).map((event) =>
      Date.parse(event.time) < now.value
        ? { ...event, time: new Date(now.value).toISOString() }
        : event,
    );
    const visits = executedVisits({ events });
    const behind = last && last.station !== visits[0]?.station ? [{ station: last.station }] : [];
    const courses = coursesOf([...behind, ...visits], view.axis.value, number);
    const head = view.heads.value.get(train);
    const onward = courses.find(({ strip }) => strip === head?.strip);
    if (head && onward) continueFrom(head, onward);
    const selected =
      train === view.chosen.value || !!this.advice.spotlight.value?.trains.includes(id);
    const look = { train, number, category, stroke: "solid", planned: false, selected } as const;
    return courses.map((course) => ({ ...look, course, thread, role }));
  }

  /** On the train's own strip, and with a forecast on its track if the station is open. */
  private heightsAt(at?: string | null, train?: string, forecast?: Forecast): Heights | undefined {
    const own = this.strands.value.filter(({ thread }) => thread.id === train);
    const bands = own.flatMap(({ course }) => course.strip.bands.get(at ?? "") ?? []);
    const band = bands.at(-1) ?? this.view.axis.value.bandOf(at);
    const lane = band?.lanes.get(eventsAt(threadOf(forecast, train), at)[0]?.track ?? "");
    return band && [lane ?? band.top, lane ?? band.bottom];
  }

  private stretchOf(pin: Pin, forecast: Forecast): Stretch | undefined {
    if (pin.type === "possession") {
      const { catalogue } = this.view.controls.district;
      const place = { stations: catalogue.stationsBeside(pin.object), sections: [pin.object] };
      const heights = heightsOf(place, pin.object, this.view.axis.value, catalogue);
      return heights && { start: Date.parse(pin.start), end: Date.parse(pin.end), heights };
    }
    const trains = pin.type === "meet" ? [pin.train, pin.other] : [pin.train];
    const arrivals = trains.flatMap((id) => eventsAt(threadOf(forecast, id), pin.station)[0] ?? []);
    const times = (pin.type === "departure" ? [pin] : arrivals).map(({ time }) => Date.parse(time));
    const [time, heights] = [Math.max(...times), this.heightsAt(pin.station, pin.train, forecast)];
    return heights && times.length ? { start: time, end: time, heights } : undefined;
  }
}
