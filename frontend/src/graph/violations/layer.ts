import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { get } from "../../api/http";
import type { Schemas } from "../../api/types";
import type { District } from "../../district/district";
import { Coverage } from "../../district/threads-coverage";
import { language } from "../../preferences";
import { along, type DistanceAxis } from "../distance";
import { onCanvas, type Sheet, type Spot } from "../sheet";

export type Violation = Schemas["ViolationView"];

export interface Ring {
  violation: Violation;
  spot: Spot;
}

export const RADIUS = 7;

export function wordsOf(violation: Violation): string {
  return language.value === "ru" ? violation.message_ru : violation.message;
}

/** A junction has a band on each of its strips, and so a ring on each. */
export function ringsOf(violation: Violation, axis: DistanceAxis): Ring[] {
  const { station, towards, share } = violation;
  const link = axis.link(station, towards);
  const heights = link
    ? [along(link, link[0].station.id === station ? share : 1 - share)]
    : axis.bands.filter((b) => b.station.id === station).map((b) => (b.top + b.bottom) / 2);
  return heights.map((y) => ({ violation, spot: [Date.parse(violation.time), y] }));
}

/** Where the timetable in force breaks the line's norms. Asked for only while it is shown. */
export class ViolationLayer {
  private readonly found = signal<Violation[]>([]);
  private readonly copy = new Coverage(async (query) => {
    const path = `${this.district.path}/timetable/violations${query}`;
    this.found.value = (await get<Schemas["ViolationsView"]>(path)).violations;
    this.loaded.value = true;
  });
  private readonly loaded = signal(false);
  private wasLive = false;

  readonly rings = computed(() =>
    this.shown.value ? this.found.value.flatMap((each) => ringsOf(each, this.axis.value)) : [],
  );

  constructor(
    private readonly district: District,
    private readonly axis: ReadonlySignal<DistanceAxis>,
    private readonly shown: ReadonlySignal<boolean>,
  ) {}

  get failing(): boolean {
    return this.shown.value && this.copy.failing.value;
  }

  /** Undefined until it is known. */
  count(from: number, to: number): number | undefined {
    if (!this.shown.value || !this.loaded.value || this.failing) return undefined;
    const times = this.found.value.map(({ time }) => Date.parse(time));
    return times.filter((time) => from <= time && time <= to).length;
  }

  /** For an effect. The timetable may have changed while the stream was away. */
  cover(from: number, to: number): void {
    const { stream, picture } = this.district;
    const isLive = stream.link.value === "live";
    if (isLive && !this.wasLive) queueMicrotask(() => this.copy.expire());
    this.wasLive = isLive;
    if (isLive && this.shown.value) void this.copy.cover(from, to, picture.revised.timetable.value);
  }

  at(place: Pick<Sheet, "x" | "top">, x: number, y: number): Violation[] {
    const isNear = ({ spot }: Ring) => {
      const [left, top] = onCanvas(place, spot);
      return Math.hypot(left - x, top - y) <= RADIUS + 1;
    };
    return this.rings
      .peek()
      .filter(isNear)
      .map(({ violation }) => violation);
  }
}

/** A running time that is too short is a warning. The rest put two trains too close. */
export function paintViolations(sheet: Sheet, rings: Ring[]): void {
  const { pen, colour, width } = sheet;
  pen.save();
  pen.setLineDash([]);
  for (const { violation, spot } of rings) {
    const [x, y] = onCanvas(sheet, spot);
    if (x < -RADIUS || x > width + RADIUS) continue;
    pen.beginPath();
    pen.arc(x, y, RADIUS, 0, 2 * Math.PI);
    pen.fillStyle = colour("paper");
    pen.globalAlpha = 0.8;
    pen.fill();
    pen.globalAlpha = 1;
    pen.strokeStyle = colour(violation.kind === "running_time" ? "warning" : "occupied");
    pen.fillStyle = pen.strokeStyle;
    pen.lineWidth = 1.75;
    pen.stroke();
    pen.fillRect(x - 1, y - 4, 2, 5);
    pen.fillRect(x - 1, y + 2, 2, 2);
  }
  pen.restore();
}
