/** Closures, restrictions and the like in words, and the orders that end them. */

import type { Mark, RegisteredOrder } from "../api/types";
import type { Catalogue } from "../district/catalogue";
import { stamp } from "../district/wall-clock";
import type { Zone } from "../district/zone";
import { figure, words } from "../preferences";
import { orderWords } from "./words";

export interface Undoing {
  template: "open_track" | "cancellation";
  blanks: Record<string, string>;
}

export const barsRoutes = ({ kind }: Mark) => kind === "closure" || kind === "possession";

/** Those that lie on a track: the ones in force first, then by their start. */
export function onTracks(marks: Mark[]): Mark[] {
  return marks
    .filter((mark) => mark.object)
    .sort((a, b) => Number(b.in_force) - Number(a.in_force) || a.start.localeCompare(b.start));
}

export function placeOf(id: string, catalogue: Catalogue): string {
  return [...new Set([catalogue.place(id), catalogue.name(id)])].filter(Boolean).join(", ");
}

/** A word or two, for the mimic. */
export function tagOf({ kind, speed, wagons }: Mark): string {
  const say = orderWords.value.marks;
  return speed ? say.speed(speed) : wagons ? say.wagons(wagons) : (say.tags[kind] ?? kind);
}

export function whatOf(mark: Mark): string {
  const kind = orderWords.value.marks.kinds[mark.kind] ?? mark.kind;
  return mark.speed || mark.wagons ? `${kind} ${tagOf(mark)}` : kind;
}

export function whereOf({ object, from_km, to_km }: Mark, catalogue: Catalogue): string {
  const place = placeOf(object ?? "", catalogue);
  if (from_km === undefined || to_km === undefined) return place;
  return `${place}, ${figure(from_km)}–${figure(to_km)} ${words.value.km}`;
}

export function whenOf(mark: Mark, zone: Zone, day: string): string {
  const say = orderWords.value.marks;
  const from = say.from(stamp(mark.start, zone, day));
  return mark.planned_end ? `${from} ${say.until(stamp(mark.planned_end, zone, day))}` : from;
}

export function remarksOf({ order, shoes, text }: Mark): string[] {
  const say = orderWords.value;
  return [order && say.order(order), shoes && say.marks.shoes(shoes), text].flatMap((x) => x || []);
}

export const cancelling = (order: number): Undoing => ({
  template: "cancellation",
  blanks: { order: String(order) },
});

/** A reopening leaves alone a closure that has not begun, so that one is cancelled. */
export function undoing(mark: Mark): Undoing | undefined {
  if (barsRoutes(mark) && mark.in_force && mark.object)
    return { template: "open_track", blanks: { track: mark.object } };
  return mark.order ? cancelling(mark.order) : undefined;
}

/** The awaited order that will end this mark. */
export function endingOrder(mark: Mark, awaited: RegisteredOrder[]): RegisteredOrder | undefined {
  return awaited.find(({ template, blanks, issued }) =>
    template === "open_track"
      ? barsRoutes(mark) &&
        blanks.track === mark.object &&
        [mark.start, mark.entered.time].every((time) => time <= issued.time)
      : Number(blanks.order) === mark.order,
  );
}
