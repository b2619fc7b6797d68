import { signal } from "@preact/signals";
import type { Mark } from "../../api/types";
import { MINUTE } from "../../district/zone";
import { withPin } from "../../plan/pins";
import type { ForecastThread } from "../../plan/types";
import { planWords } from "../../plan/words";
import type { Digit, GraphEvent } from "../course";
import { labelOf, signedBy } from "../marks/describe";
import type { Spot } from "../sheet";
import type { GraphView } from "../view";
import { type Violation, wordsOf } from "../violations/layer";
import { graphWords } from "../words";
import { describeEvent, moveEvent } from "./corrections";
import type { Pointed } from "./form";
import { pencilOf } from "./pencil";

/** In pixels. A shorter drag is a click, and a click this near the now-line means now. */
const SLACK = 5;

/** A frame that is being pulled over the sheet, or an event along its station. Time and height. */
export interface Drag {
  from: Spot;
  to: Spot;
  event?: GraphEvent;
  /** The forecast thread whose departure the event is. */
  thread?: ForecastThread;
}

export interface Opened {
  x: number;
  y: number;
  /** Absent when the menu only shows a mark. */
  at?: Pointed;
  event?: GraphEvent;
  mark?: Mark;
  thread?: ForecastThread;
  /** It stays on the sheet while the menu is open. */
  frame?: Drag;
}

const toMinute = (time: number) => Math.round(time / MINUTE) * MINUTE;

/** What the pointer does on the sheet, apart from panning. */
export class Gestures {
  readonly drag = signal<Drag | null>(null);
  readonly menu = signal<Opened | null>(null);
  readonly note = signal<{ x: number; y: number; violations: Violation[] } | null>(null);
  /** Where the drag began on the canvas. It outlives the drag, to swallow the click after it. */
  private pressed?: Spot;

  readonly listeners = {
    onPointerDown: (event: PointerEvent) => this.press(event),
    onPointerMove: (event: PointerEvent) => this.move(event),
    onPointerUp: (event: PointerEvent) => this.release(event),
    onPointerCancel: () => {
      this.drag.value = null;
    },
    onClick: (event: MouseEvent) => this.pressed || this.click(event),
    onContextMenu: (event: MouseEvent) => {
      event.preventDefault();
      // A long press. The right button is followed from its press to its release instead.
      if (!this.pressed) this.openMenu(event);
    },
  };

  constructor(readonly view: GraphView) {}

  private pointOf({ offsetX, offsetY }: MouseEvent): Spot {
    return [this.view.x.peek().invert(offsetX), offsetY - this.view.top.peek()];
  }

  private handleAt({ offsetX, offsetY }: MouseEvent): Digit | undefined {
    const { view } = this;
    const may = view.chosen.peek() && pencilOf(view.controls).mayCorrect;
    return may ? view.eventAt(offsetX, offsetY, view.chosen.peek()) : undefined;
  }

  private departureAt({ offsetX, offsetY }: MouseEvent) {
    const { ahead } = this.view;
    return ahead.advice.mayTry ? ahead.departureAt(offsetX, offsetY) : undefined;
  }

  private press(event: PointerEvent): void {
    this.pressed = undefined;
    const frames = event.button === 2 || (event.button === 0 && event.shiftKey);
    const grabs = !frames && event.button === 0;
    const recorded = grabs ? this.handleAt(event) : undefined;
    const departure = grabs && !recorded ? this.departureAt(event) : undefined;
    const handle = recorded ?? departure?.digit;
    if (!frames && !handle) return;
    const from: Spot = handle ? [handle.time, handle.y] : this.pointOf(event);
    this.pressed = [event.offsetX, event.offsetY];
    this.drag.value = { from, to: from, event: handle?.event, thread: departure?.thread };
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
  }

  private move(event: PointerEvent): void {
    const drag = this.drag.peek();
    if (!drag) {
      if (!event.buttons) this.hover(event);
      return;
    }
    const [x = 0, y = 0] = this.pressed ?? [];
    if (drag.to === drag.from && Math.hypot(event.offsetX - x, event.offsetY - y) < SLACK) return;
    const [time, height] = this.pointOf(event);
    const latest = Math.floor(this.view.controls.district.now.peek() / MINUTE) * MINUTE;
    // A dwell may be held anywhere along it, and its departure moves as far as the pointer does.
    const moved = drag.thread
      ? Math.max(toMinute(drag.from[0] + time - this.view.x.peek().invert(x)), latest + MINUTE)
      : Math.min(toMinute(time), latest);
    const to: Spot = drag.event ? [moved, drag.from[1]] : [time, height];
    this.drag.value = { ...drag, to };
  }

  private release(event: PointerEvent): void {
    const [drag, { controls, chosen }] = [this.drag.peek(), this.view];
    this.drag.value = null;
    if (!drag) return;
    const [thread, pencil] = [
      controls.district.threads.executed.peek().get(chosen.peek() ?? ""),
      pencilOf(controls),
    ];
    if (drag.to === drag.from) this.openMenu(event);
    else if (!drag.event) this.openFor(event, drag);
    else if (drag.thread) this.hold(drag.thread.id, drag.event.station, drag.to[0]);
    else if (thread) pencil.open(moveEvent(thread, drag.event, pencil, drag.to[0]));
  }

  private hold(train: string, station: string, until: number): void {
    const [{ advice }, time] = [this.view.ahead, new Date(until).toISOString()];
    void advice.tryOut(withPin(advice.pins.peek(), { type: "departure", train, station, time }));
  }

  private timeFor(time: number): number | undefined {
    const [x, now] = [this.view.x.peek(), this.view.controls.district.now.peek()];
    return Math.abs(x(time) - x(now)) < SLACK ? undefined : toMinute(time);
  }

  private openFor({ clientX, clientY }: MouseEvent, { from, to }: Drag): void {
    const [first, last] = [Math.min(from[0], to[0]), Math.max(from[0], to[0])];
    const at: Pointed = {
      time: this.timeFor(first),
      until: toMinute(last) > toMinute(first) ? toMinute(last) : undefined,
      level: this.view.axis.peek().levelAt((from[1] + to[1]) / 2),
      heights: Math.abs(from[1] - to[1]) > SLACK ? [from[1], to[1]] : undefined,
    };
    this.menu.value = { x: clientX, y: clientY, at, frame: { from, to } };
  }

  private openMenu(event: MouseEvent): void {
    const [{ view }, { offsetX: x, offsetY: y }] = [this, event];
    const [time, height] = this.pointOf(event);
    const recorded = this.handleAt(event) ? view.chosen.peek() : undefined;
    const thread = recorded ? undefined : view.ahead.threadAt(x, y);
    const train = (thread ? thread.train : (recorded ?? view.trainAt(x, y))) ?? undefined;
    if (train) view.controls.click({ kind: "train", id: train });
    this.menu.value = {
      x: event.clientX,
      y: event.clientY,
      at: { time: this.timeFor(time), level: view.axis.peek().levelAt(height), train },
      event: train ? view.eventAt(x, y, train)?.event : undefined,
      mark: view.markAt(x, y)?.mark,
      thread,
    };
  }

  /** A label lies over the threads, and a band under them. */
  private under({ offsetX: x, offsetY: y }: MouseEvent): { mark?: Mark; train?: string } {
    const painted = this.view.markAt(x, y);
    const train = painted?.label
      ? undefined
      : (this.view.ahead.threadAt(x, y)?.train ?? this.view.trainAt(x, y));
    return train ? { train } : { mark: painted?.mark };
  }

  private violationsAt({ offsetX, offsetY }: MouseEvent): Violation[] {
    const { violations, x, top } = this.view;
    return violations.at({ x: x.peek(), top: top.peek() }, offsetX, offsetY);
  }

  private click(event: MouseEvent): void {
    const [{ mark, train }, violations] = [this.under(event), this.violationsAt(event)];
    if (violations.length) this.note.value = { x: event.clientX, y: event.clientY, violations };
    else if (mark) this.menu.value = { x: event.clientX, y: event.clientY, mark };
    else this.view.controls.click(train ? { kind: "train", id: train } : null);
  }

  private hover(event: PointerEvent): void {
    const [canvas, { district }] = [event.currentTarget as HTMLElement, this.view.controls];
    const { mark, train } = this.under(event);
    const point = train ? this.view.eventAt(event.offsetX, event.offsetY, train)?.event : undefined;
    const drags = this.handleAt(event) ?? this.departureAt(event);
    const violations = this.violationsAt(event).map(wordsOf);
    canvas.style.cursor = drags ? "ew-resize" : mark || train || violations.length ? "pointer" : "";
    const foreseen = this.view.ahead.threadAt(event.offsetX, event.offsetY);
    const say = graphWords.value;
    const { corrected } = point ?? {};
    const was = corrected?.original && district.zone.seconds(Date.parse(corrected.original));
    const lines = [
      ...violations,
      mark && `${say.kinds[mark.kind]}: ${labelOf(mark, district)}`,
      foreseen
        ? `${foreseen.number} · ${planWords.value.forecast}`
        : train && district.threads.executed.peek().get(train)?.number,
      point && describeEvent(point, district),
      corrected && `${was ? say.was(was) : say.byHand} · ${signedBy(corrected, district)}`,
    ];
    canvas.title = lines.filter(Boolean).join("\n");
  }
}
