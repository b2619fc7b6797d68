/** The forms that correct the executed graph. */

import type { Schemas, Thread } from "../../api/types";
import type { District } from "../../district/district";
import type { GraphEvent } from "../course";
import { graphWords } from "../words";
import { type Field, type Form, type Pointed, stationField, trainField } from "./form";
import type { Pencil } from "./pencil";

type Correction = Schemas["CorrectionView"]["type"];

const NUMBER: Field = {
  name: "number",
  type: "text",
  pattern: "[0-9]{1,5}[0-9A-Za-zА-Яа-я\\/\\-]{0,11}",
  required: true,
};
const REASON: Field = { name: "reason", type: "text", max: 2000, wide: true };

export function describeEvent({ station, kind, time }: GraphEvent, district: District): string {
  const clock = district.zone.seconds(Date.parse(time));
  return `${district.catalogue.name(station)}, ${graphWords.value.events[kind]} ${clock}`;
}

/** Selects the thread that results, which after a join or a first event has another id. */
async function correct(pencil: Pencil, body: object): Promise<Thread | undefined> {
  const { trains } = await pencil.write<{ trains: Thread[] }>("/graph/corrections", body);
  const thread = trains.at(-1);
  if (thread) pencil.controls.click({ kind: "train", id: thread.id });
  return thread;
}

function formFor(type: Correction, thread: Thread, pencil: Pencil, fields: Field[], fixed = {}) {
  const say = graphWords.value;
  return {
    title: say.actions[type],
    subject: `${say.fields.train} ${thread.number}`,
    hint: say.hints[type],
    fields: () => [...fields, REASON],
    async send(answers) {
      await correct(pencil, { type, train: thread.id, ...answers, ...fixed });
    },
  } satisfies Form;
}

export function renumber(thread: Thread, pencil: Pencil): Form {
  return formFor("renumber", thread, pencil, [{ ...NUMBER, value: thread.number, wide: true }]);
}

const timesOf = ({ events }: Thread) => events.map(({ time }) => Date.parse(time));

/** How long lies between two threads. Negative if they overlap, and so cannot be one train. */
export function gapBetween(a: Thread, b: Thread): number {
  const [own, others] = [timesOf(a), timesOf(b)];
  return Math.max(Math.min(...own) - Math.max(...others), Math.min(...others) - Math.max(...own));
}

export function join(thread: Thread, pencil: Pencil): Form {
  const { district } = pencil.controls;
  const known = district.threads.executed.peek();
  const gapTo = (id: string) => gapBetween(thread, known.get(id) ?? { ...thread, events: [] });
  const around = [timesOf(thread)[0], timesOf(thread).at(-1)];
  const near = around.flatMap((time) => trainField({ time }, district).options ?? []);
  const options = [...new Map(near.map((option) => [option.value, option])).values()]
    .filter(({ value }) => value !== thread.id && gapTo(value) >= 0)
    .sort((a, b) => gapTo(a.value) - gapTo(b.value));
  return formFor("join", thread, pencil, [
    { name: "other", type: "choice", options, required: true },
    { ...NUMBER, required: false, blank: graphWords.value.blanks.earlier },
  ]);
}

/** The second train begins with the first event at or after `near`. */
export function split(thread: Thread, pencil: Pencil, near = 0): Form {
  const options = thread.events.slice(1).map((event) => ({
    value: event.time,
    label: describeEvent(event, pencil.controls.district),
  }));
  const value = options.find((option) => Date.parse(option.value) >= near)?.value;
  const first: Field = { name: "first", type: "choice", options, value, required: true };
  const form = formFor(
    "split",
    thread,
    pencil,
    [first, NUMBER].map((f) => ({ ...f, wide: true })),
  );
  return { ...form, send: ({ first, ...answers }) => form.send({ ...answers, time: first }) };
}

function ofEvent(type: Correction, thread: Thread, event: GraphEvent, pencil: Pencil, to: Field[]) {
  const { station, kind, time } = event;
  const form = formFor(type, thread, pencil, to, { station, kind, time });
  return { ...form, subject: `${form.subject}: ${describeEvent(event, pencil.controls.district)}` };
}

export function moveEvent(thread: Thread, event: GraphEvent, pencil: Pencil, to?: number): Form {
  const at = to ?? Date.parse(event.time);
  const field: Field = { name: "to", type: "time", at, required: true };
  return ofEvent("move_event", thread, event, pencil, [field]);
}

export function removeEvent(thread: Thread, event: GraphEvent, pencil: Pencil): Form {
  const form = ofEvent("remove_event", thread, event, pencil, []);
  return { ...form, action: graphWords.value.actions.remove_event };
}

/** Where a train will be heard of next: where it stands, or at the next station on its way. */
export function nextStation({ number, events }: Thread, { line }: District): string | undefined {
  const last = events.at(-1);
  if (!last || last.kind === "arrival") return last?.station;
  const before = events.findLast(({ station }) => station !== last.station)?.station;
  const odd = Number.parseInt(number, 10) % 2 === 1;
  const ways = line.strips.map(({ stations }) => {
    const ids = stations.map(({ station }) => station);
    const [at, from] = [ids.indexOf(last.station), ids.indexOf(before ?? "")];
    return at < 0 ? undefined : ids[at + ((from < 0 ? odd : from < at) ? 1 : -1)];
  });
  return ways.find(Boolean);
}

/** One reported event. The form can lead on to the train's next. */
export function drawEvent(at: Pointed, pencil: Pencil, drawn?: Thread): Form {
  const { district } = pencil.controls;
  const say = graphWords.value;
  const thread = drawn ?? district.threads.executed.peek().get(at.train ?? "");
  const last = thread?.events.at(-1);
  const station = at.level?.station ?? (thread && nextStation(thread, district));
  const stands = last?.kind === "arrival" && last.station === station;
  const kinds = Object.entries(say.events).map(([value, label]) => ({ value, label }));
  const trains = trainField(at, district);
  if (drawn && !trains.options?.some(({ value }) => value === drawn.id))
    trains.options?.push({ value: drawn.id, label: drawn.number });
  const near = last && Date.parse(last.time);
  const kind = stands ? "departure" : "pass";
  return {
    title: say.actions.draw_event,
    hint: say.hints.draw_event,
    onward: say.writeAndGoOn,
    fields(typed) {
      const tracks = district.catalogue.stations.get(typed.station ?? station ?? "")?.tracks ?? [];
      const options = tracks.map((value) => ({ value, label: district.catalogue.name(value) }));
      const isNew = !(typed.train ?? at.train);
      return [
        { ...trains, required: false, blank: say.blanks.newThread, wide: !isNew },
        ...(isNew ? [NUMBER] : []),
        { ...stationField(at, district), value: station },
        { name: "track", type: "choice", options, value: stands ? last.track : at.level?.track },
        { name: "kind", type: "choice", options: kinds, value: kind, required: true },
        { name: "time", type: "time", at: at.time, near, required: true },
        REASON,
      ];
    },
    async send(answers) {
      const result = await correct(pencil, { type: "draw_event", ...answers });
      return drawEvent({ train: result?.id }, pencil, result);
    },
  };
}
