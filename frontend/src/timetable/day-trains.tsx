import { useEffect, useRef, useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { useDistrict } from "../controls/context";
import { stamp } from "../district/wall-clock";
import { openPaper } from "../orders/paper-dialog";
import { words } from "../preferences";
import { ChangeTrain } from "./change-train";
import { signed } from "./clock";
import { firstStop, lastStop } from "./ends";
import { timetableWords } from "./words";

type DayTrain = Schemas["DayTrain"];

const MOST_ROWS = 300;

interface Listed {
  day: string;
  mayChange: boolean;
}

export function Trains({ trains, ...listed }: Listed & { trains: DayTrain[] }) {
  const say = timetableWords.value;
  const now = useDistrict().now.peek();
  const next = trains.findIndex((train) => Date.parse(firstStop(train).departure) >= now);
  const [more, setMore] = useState(0);
  const first = Math.max(0, Math.min(next - MOST_ROWS / 3, trains.length - MOST_ROWS) - more);
  const shown = trains.slice(first, first + MOST_ROWS + 2 * more);
  const body = useRef<HTMLTableSectionElement>(null);
  useEffect(() => body.current?.querySelector(".next")?.scrollIntoView({ block: "center" }), []);
  return (
    <div class="scroller">
      <table class="day-trains">
        <thead>
          <tr>
            {say.columns.map((title) => (
              <th key={title}>{title}</th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody ref={body}>
          {shown.map((train) => (
            <Row
              key={train.id}
              train={train}
              isNext={next > 0 && train === trains[next]}
              {...listed}
            />
          ))}
        </tbody>
      </table>
      {shown.length < trains.length && (
        <button type="button" class="plain" onClick={() => setMore(more + MOST_ROWS)}>
          {say.showMore(shown.length, trains.length)}
        </button>
      )}
    </div>
  );
}

function Row({ train, day, mayChange, isNext }: Listed & { train: DayTrain; isNext: boolean }) {
  const { zone, catalogue, now } = useDistrict();
  const say = timetableWords.value;
  const { stops, progress, change } = train;
  const [first, last] = [firstStop(train), lastStop(train)];
  const halts = stops.slice(1, -1).filter((stop) => stop.arrival !== stop.departure);
  const missed = progress === "planned" && Date.parse(last.departure) < now.peek();
  const offers = {
    restore: progress === "cancelled",
    move: progress === "planned" || progress === "at_origin",
    cancel: progress === "planned",
  };
  const told = [
    change?.added && say.added,
    change?.minutes && say.moved(signed(change.minutes)),
    change?.reason,
  ];
  return (
    <tr class={`${progress} ${isNext ? "next" : ""}`}>
      <th class={train.category} title={words.value.categories[train.category]}>
        {train.number}
      </th>
      <td>
        <time>{stamp(first.departure, zone, day)}</time> {catalogue.name(first.station)}
      </td>
      <td>
        <time>{stamp(last.arrival, zone, day)}</time> {catalogue.name(last.station)}
      </td>
      <td
        class="halts"
        title={halts
          .map((at) => `${catalogue.name(at.station)} ${stamp(at.departure, zone, day)}`)
          .join("\n")}
      >
        {halts.map(({ station }) => catalogue.name(station)).join(", ")}
      </td>
      <td class="progress">{missed ? say.missed : say.progress[progress]}</td>
      <td
        class="change"
        title={change ? `${change.signed.by}, ${stamp(change.signed.time, zone)}` : ""}
      >
        {told.filter(Boolean).join(" · ")}
      </td>
      <td class="offers">
        {(["restore", "move", "cancel"] as const)
          .filter((action) => mayChange && offers[action])
          .map((action) => (
            <button
              key={action}
              type="button"
              class="plain"
              onClick={() => openPaper(<ChangeTrain train={train} action={action} />)}
            >
              {say.actions[action]}
            </button>
          ))}
      </td>
    </tr>
  );
}
