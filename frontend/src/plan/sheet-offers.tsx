/** What can be pinned at a place on the sheet, for its menu. */

import type { ComponentChild } from "preact";
import type { Field, Form, Pointed } from "../graph/editing/form";
import { pencilOf } from "../graph/editing/pencil";
import { objectField } from "../graph/marks/forms";
import type { Advice } from "./advice";
import { reportDelay } from "./delay-form";
import { eventsAt, placesFor, threadOf } from "./forecast";
import type { ForecastLayout } from "./layout";
import { describePin, trainsOf, without, withPin } from "./pins";
import type { ForecastThread, Pin } from "./types";
import { planWords } from "./words";

function pinForm(advice: Advice, title: string, fields: Field[], fixed: Partial<Pin>): Form {
  return {
    title,
    action: planWords.value.menu.tryOut,
    fields: () => fields,
    send: (answers) =>
      advice.makeTrial(withPin(advice.pins.peek(), { ...fixed, ...answers } as Pin)),
  };
}

function possessionForm(advice: Advice, at: Pointed): Form {
  const [say, { district }] = [planWords.value.menu, advice.controls];
  const fields: Field[] = [
    objectField("possession", at, district),
    { name: "start", type: "time", at: at.time ?? district.now.peek(), required: true },
    { name: "end", type: "time", at: at.until, near: at.time, required: true },
  ];
  return {
    ...pinForm(advice, say.possession, fields, { type: "possession" }),
    hint: say.possessionHint,
    fault: ({ start = "", end = "" }) => (start < end ? undefined : say.backwards),
  };
}

/** Empty where there is nothing to try. `thread` is the forecast thread under the pointer. */
export function planOffers(
  layout: ForecastLayout,
  at: Pointed,
  thread: ForecastThread | undefined,
  close: () => void,
): ComponentChild[] {
  const [{ advice }, say, forecast] = [layout, planWords.value, layout.shown.value];
  const { district } = advice.controls;
  const { catalogue, now } = district;
  const [time, station] = [at.time ?? now.peek(), at.level?.station];
  if (!forecast || !advice.mayTry || !station || (at.until ?? time) < now.peek()) return [];
  const pins = advice.pins.value;
  const open = (form: Form) => pencilOf(advice.controls).open(form);
  const button = (label: string, act: () => unknown, pressed?: boolean) => (
    <button
      key={label}
      type="button"
      aria-pressed={pressed}
      onClick={() => {
        close();
        act();
      }}
    >
      {label}
    </button>
  );
  const row = (kind: string, label: string, choices: [string, Pin][], present?: string) => (
    <div key={label} class={kind}>
      <span>{label}</span>
      {choices.map(([id, pin]) =>
        button(catalogue.name(id), () => advice.tryOut(withPin(pins, pin)), id === present),
      )}
    </div>
  );
  const isHere = (pin: Pin) =>
    pin.type === "possession"
      ? !thread && Date.parse(pin.start) <= time && time <= Date.parse(pin.end)
      : pin.station === station && trainsOf(pin).includes(thread?.id ?? "");
  const commands = pins.filter(isHere).map((pin) => {
    const label = `${say.unpin}: ${describePin(pin, forecast, district)}`;
    return button(label, () => advice.tryOut(without(pins, pin)));
  });
  const list = (buttons: ComponentChild[]) => (
    <div key="commands" class="command-list">
      {[...buttons, ...commands]}
    </div>
  );
  if (!thread)
    return [list([button(`${say.menu.possession}…`, () => open(possessionForm(advice, at)))])];

  const [train, events] = [thread.id, eventsAt(thread, station)];
  const [first, last] = [events[0], events.at(-1)];
  const tracks = (catalogue.stations.get(station)?.tracks ?? []).map((track): [string, Pin] => [
    track,
    { type: "track", train, station, track },
  ]);
  const away = (each: { time: string }) => Math.abs(Date.parse(each.time) - time);
  const meeting = forecast.meetings
    .filter((each) => [each.train, each.other].includes(train))
    .sort((a, b) => away(a) - away(b))[0];
  const [one = "", other = ""] = [meeting?.train, meeting?.other].map(
    (id) => threadOf(forecast, id)?.number,
  );
  const hold = (time: string): Form => {
    const field: Field = {
      name: "time",
      type: "time",
      value: district.zone.minutes(Date.parse(time)),
      at: Date.parse(time),
      required: true,
    };
    const form = pinForm(advice, say.menu.hold, [field], { type: "departure", train, station });
    return { ...form, subject: `${thread.number}, ${catalogue.name(station)}` };
  };
  return [
    meeting &&
      row(
        "pin-row wide",
        say.menu[meeting.kind](one, other),
        placesFor(meeting, forecast).map((place) => [
          place,
          { type: "meet", train: meeting.train, other: meeting.other, station: place },
        ]),
        meeting.station,
      ),
    first && first.kind !== "departure" && row("pin-row", say.menu.track, tracks, first.track),
    list([
      last && last.kind !== "arrival" && button(`${say.menu.hold}…`, () => open(hold(last.time))),
      button(`${say.delay.title}…`, () => reportDelay(thread.number)),
    ]),
  ];
}
