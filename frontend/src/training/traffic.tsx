/** The instructor's say over time and trains. */

import { useEffect, useMemo, useState } from "preact/hooks";
import type { InstructorControls, Lesson } from "./instructor-controls";
import { findWaysIn, type WayIn } from "./ways-in";
import { trainingWords } from "./words";

const SPEEDS = [0, 1, 2, 5, 10, 30, 60];
const TRAIN_NUMBER = "[0-9]{1,5}[0-9A-Za-zА-Яа-я\\/\\-]{0,11}";

interface Props {
  controls: InstructorControls;
  lesson: Lesson;
}

function submitted(event: SubmitEvent): (name: string) => string {
  event.preventDefault();
  const form = new FormData(event.currentTarget as HTMLFormElement);
  return (name) => String(form.get(name));
}

export function Speed({ controls, lesson }: Props) {
  const say = trainingWords.value;
  const speeds = [...new Set([...SPEEDS, lesson.speed])].sort((a, b) => a - b);
  return (
    <section class="speed">
      <h2>{say.time}</h2>
      <div class="row">
        {speeds.map((speed) => (
          <button
            key={speed}
            type="button"
            aria-pressed={speed === lesson.speed}
            onClick={() => controls.act({ type: "set_speed", speed })}
          >
            {speed ? `×${speed}` : say.pause}
          </button>
        ))}
      </div>
    </section>
  );
}

export function AddTrain({ controls, lesson }: Props) {
  const say = trainingWords.value;
  const { catalogue, drawing } = controls.district;
  // The lesson comes anew every few seconds, but its boundaries never change.
  const waysIn = useMemo(() => findWaysIn(lesson.boundaries, catalogue, drawing), [catalogue]);
  const [entry, setEntry] = useState(waysIn[0]?.id ?? "");
  const picked = controls.selected.value?.id ?? "";
  const clicked = waysIn.find(({ objects }) => objects.includes(picked))?.id;
  useEffect(() => {
    if (clicked) setEntry(clicked);
  }, [clicked]);
  const choose = (id: string) => {
    setEntry(id);
    controls.click({ kind: "object", id });
  };
  const submit = (event: SubmitEvent) => {
    controls.act({ type: "add_train", number: submitted(event)("number"), line_track: entry });
  };
  const option = ({ id, station, signal }: WayIn) => (
    <option key={id} value={id}>
      {station && `${catalogue.name(station)}: `}
      {signal ? say.towards(catalogue.name(id), catalogue.name(signal)) : catalogue.name(id)}
    </option>
  );
  return (
    <form class="add-train" onSubmit={submit}>
      <h2>{say.addTrain}</h2>
      <div class="row">
        <input
          name="number"
          required
          pattern={TRAIN_NUMBER}
          autocomplete="off"
          placeholder={say.number}
          aria-label={say.number}
        />
        <select
          required
          aria-label={say.from}
          title={`${say.from}: ${say.clickAnEnd}`}
          value={entry}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {waysIn.map(option)}
        </select>
        <button type="submit">{say.add}</button>
      </div>
    </form>
  );
}

export function WorkTrain({ controls, lesson }: Props) {
  const say = trainingWords.value;
  const [number, setNumber] = useState("");
  const target = controls.selected.value;
  const clicked = target?.kind === "train" && controls.district.picture.trains.value[target.id];
  const clickedNumber = clicked ? clicked.number : "";
  useEffect(() => {
    if (clickedNumber) setNumber(clickedNumber);
  }, [clickedNumber]);
  const { action, failure } = controls.outcome.value ?? {};
  const added = action?.type === "add_train" && !failure ? action.number : "";
  useEffect(() => {
    if (added) setNumber(added);
  }, [added]);
  const submit = (event: SubmitEvent) => {
    controls.act({ type: "delay_train", number, minutes: Number(submitted(event)("minutes")) });
  };
  const known = lesson.trains.includes(number);
  const handle = (type: "turn_train" | "remove_train", name: string, title: string) => (
    <button
      type="button"
      title={title}
      disabled={!known}
      onClick={() => controls.act({ type, number })}
    >
      {name}
    </button>
  );
  return (
    <form class="delay-train" onSubmit={submit}>
      <h2>{say.workTrain}</h2>
      <div class="row">
        <select
          required
          aria-label={say.train}
          value={known ? number : ""}
          onChange={(event) => setNumber(event.currentTarget.value)}
        >
          <option value="">{say.train}</option>
          {[...new Set(lesson.trains)].map((each) => (
            <option key={each} value={each}>
              {each}
            </option>
          ))}
        </select>
        <label>
          <input name="minutes" type="number" required min={0} max={720} defaultValue="10" />
          {say.minutes}
        </label>
        <button type="submit">{say.delay}</button>
        {handle("turn_train", say.turn, say.turnIs)}
        {handle("remove_train", say.remove, say.removeIs)}
      </div>
    </form>
  );
}
