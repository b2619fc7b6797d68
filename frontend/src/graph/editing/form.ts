/** What a form asks, and how the typed text becomes a request's fields. */

import type { Thread } from "../../api/types";
import type { District } from "../../district/district";
import { dayOf, momentOf } from "../../district/wall-clock";
import { HOUR, MINUTE, type Zone } from "../../district/zone";
import type { Level } from "../distance";
import { whenOf } from "../marks/describe";
import type { Heights } from "../places";
import type { GraphWords } from "../words";

const NEARBY = 3 * HOUR;

/** The place and time on the sheet that a form starts from. */
export interface Pointed {
  /** Absent means now. */
  time?: number;
  until?: number;
  level?: Level;
  heights?: Heights;
  train?: string;
}

export interface Option {
  value: string;
  label: string;
  group?: string;
}

export interface Field {
  name: keyof GraphWords["fields"];
  type: "text" | "number" | "decimal" | "choice" | "time";
  value?: string;
  required?: boolean;
  wide?: boolean;
  /** What it means to leave it empty. */
  blank?: string;
  options?: Option[];
  pattern?: string;
  min?: number;
  max?: number;
  /** A time's first value, or else a time on the day that it should start from. */
  at?: number;
  near?: number;
}

/** By field name. A time's date is under its name and `.day`. */
export type Typed = Record<string, string>;
export type Answers = Partial<Record<Field["name"], string | number>>;

export interface Form {
  title: string;
  subject?: string;
  hint?: string;
  action?: string;
  /** A second way to submit, which then opens the form that `send` gives. */
  onward?: string;
  fields(typed: Typed): Field[];
  fault?(answers: Answers): string | undefined;
  send(answers: Answers): Promise<Form | undefined> | Promise<void>;
}

export function textOf(field: Field, typed: Typed, zone: Zone): string {
  const { at, options } = field;
  const clock = at === undefined ? "" : at % MINUTE < 1000 ? zone.minutes(at) : zone.seconds(at);
  const text = typed[field.name] ?? field.value ?? clock;
  return options && !options.some(({ value }) => value === text) ? "" : text;
}

export function dateOf(field: Field, typed: Typed, zone: Zone, now: number): string {
  return typed[`${field.name}.day`] ?? dayOf(field.at ?? field.near ?? now, zone);
}

/** Empty fields are left out. `unread` is the first that makes no sense. */
export function answersOf(fields: Field[], typed: Typed, zone: Zone, now: number) {
  const answers: Answers = {};
  for (const field of fields) {
    const text = textOf(field, typed, zone).trim();
    if (!text && field.required) return { answers, unread: field };
    if (!text) continue;
    answers[field.name] = text;
    if (field.type === "text" || field.type === "choice") continue;
    const isTime = field.type === "time";
    const figure = text.replace(",", ".").replace(/\s/g, "");
    const value = isTime ? momentOf(dateOf(field, typed, zone, now), text, zone) : Number(figure);
    const inRange = value >= (field.min ?? -Infinity) && value <= (field.max ?? Infinity);
    const whole = field.type !== "number" || Number.isInteger(value);
    if (!Number.isFinite(value) || !inRange || !whole) return { answers, unread: field };
    answers[field.name] = isTime ? new Date(value).toISOString() : value;
  }
  return { answers };
}

export function stationField({ level }: Pointed, { line }: District): Field {
  const options = line.stations.map(({ id, name }) => ({ value: id, label: name }));
  return { name: "station", type: "choice", options, value: level?.station, required: true };
}

/** Where and when a thread begins, which tells it from another of the same number. */
export function originOf({ events: [first] }: Pick<Thread, "events">, district: District): string {
  return first ? `${district.catalogue.name(first.station)} ${whenOf(first.time, district)}` : "";
}

/** The trains of about that time, by number. */
export function trainField({ time, train }: Pointed, district: District): Field {
  const [live, known] = [district.picture.trains.peek(), district.threads.executed.peek()];
  const around = time ?? district.now.peek();
  const near = [...known.values()].filter(
    ({ id, events }) =>
      id === train ||
      id in live ||
      events.some((event) => Math.abs(Date.parse(event.time) - around) < NEARBY),
  );
  const unrecorded = Object.values(live).filter(({ id }) => !known.has(id));
  const options = [...near, ...unrecorded.map((each) => ({ ...each, events: [] }))]
    .map((each) => ({
      value: each.id,
      label: [each.number, originOf(each, district)].filter(Boolean).join(" · "),
    }))
    .sort((a, b) => a.label.localeCompare(b.label, "ru", { numeric: true }));
  return { name: "train", type: "choice", options, value: train, required: true };
}
