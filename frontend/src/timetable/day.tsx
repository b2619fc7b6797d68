import { useComputed } from "@preact/signals";
import { useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { useControls, useDistrict } from "../controls/context";
import { useFetched, useToday } from "../controls/papers";
import { isDay } from "../district/wall-clock";
import { DayPicker } from "../orders/day-picker";
import { openPaper } from "../orders/paper-dialog";
import { AddTrain } from "./add-train";
import { Trains } from "./day-trains";
import { timetableWords } from "./words";

const CHANGERS = ["dispatcher", "supervisor"];

/** One day's trains, with what the dispatcher has changed. */
export function Day() {
  const { me, district } = useControls();
  const { picture, catalogue } = district;
  const say = timetableWords.value;
  const today = useToday();
  const [asked, ask] = useState("");
  const [sought, seek] = useState("");
  const day = isDay(asked) ? asked : today;
  const show = (other: string) => ask(other === today ? "" : other);
  const live = useLiveNumbers();
  const { found, failure } = useFetched<Schemas["DayView"]>(
    `/timetable/day?date=${day}`,
    `${picture.revised.timetable.value} ${live}`,
  );
  const mayChange = CHANGERS.includes(me.role) && !district.isReplay && day >= today;
  const wanted = sought.trim().toLowerCase();
  const matching = found?.trains.filter(({ number, stops }) =>
    [number, ...stops.map(({ station }) => catalogue.name(station))].some((part) =>
      part.toLowerCase().includes(wanted),
    ),
  );
  return (
    <div class="sheet">
      <header>
        <h2>
          {say.title} {found && <small>{say.trains(found.trains.length)}</small>}
        </h2>
        <DayPicker day={day} show={show} />
        <input
          type="search"
          placeholder={say.search}
          aria-label={say.search}
          value={sought}
          onInput={(event) => seek(event.currentTarget.value)}
        />
        {mayChange && (
          <button
            type="button"
            class="primary"
            onClick={() => openPaper(<AddTrain day={day} models={found?.trains ?? []} />)}
          >
            {say.add}
          </button>
        )}
      </header>
      {failure && <p role="alert">{failure}</p>}
      {matching?.length === 0 && <p class="nothing">{wanted ? say.noMatch : say.noTrains}</p>}
      {!!matching?.length && <Trains key={day} trains={matching} day={day} mayChange={mayChange} />}
    </div>
  );
}

/** Changes when a train comes, goes or is renumbered, and not as it moves. */
function useLiveNumbers(): string {
  const { picture } = useDistrict();
  return useComputed(() =>
    Object.values(picture.trains.value)
      .map(({ number }) => number)
      .sort()
      .join(),
  ).value;
}
