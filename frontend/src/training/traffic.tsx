/** The instructor's say over time and trains. */

import { useEffect, useState } from "preact/hooks";
import type { InstructorControls, Lesson } from "./instructor-controls";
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
  const submit = (event: SubmitEvent) => {
    const given = submitted(event);
    controls.act({ type: "add_train", number: given("number"), line_track: given("line_track") });
  };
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
        <select name="line_track" required aria-label={say.from}>
          {lesson.boundaries.map((id) => (
            <option key={id} value={id}>
              {controls.district.catalogue.name(id)}
            </option>
          ))}
        </select>
        <button type="submit">{say.add}</button>
      </div>
    </form>
  );
}

export function DelayTrain({ controls, lesson }: Props) {
  const say = trainingWords.value;
  const [number, setNumber] = useState("");
  const target = controls.selected.value;
  const clicked = target?.kind === "train" && controls.district.picture.trains.value[target.id];
  const clickedNumber = clicked ? clicked.number : "";
  useEffect(() => {
    if (clickedNumber) setNumber(clickedNumber);
  }, [clickedNumber]);
  const submit = (event: SubmitEvent) => {
    controls.act({ type: "delay_train", number, minutes: Number(submitted(event)("minutes")) });
  };
  return (
    <form class="delay-train" onSubmit={submit}>
      <h2>{say.delayTrain}</h2>
      <div class="row">
        <select
          required
          aria-label={say.train}
          value={lesson.trains.includes(number) ? number : ""}
          onChange={(event) => setNumber(event.currentTarget.value)}
        >
          <option value="" disabled>
            {say.train}
          </option>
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
      </div>
    </form>
  );
}
