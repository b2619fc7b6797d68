import { useComputed } from "@preact/signals";
import { useMemo, useState } from "preact/hooks";
import { useDistrict } from "../controls/context";
import { useFetched } from "../controls/papers";
import { isDay, stamp } from "../district/wall-clock";
import { HOUR } from "../district/zone";
import { DelayBars, SpeedBars } from "./bars";
import { Exports } from "./exports";
import { FigureTable } from "./figure-table";
import { LateTrains } from "./late-trains";
import { LatenessPlot } from "./lateness-plot";
import { Calendar, type Choice } from "./periods";
import type { Report } from "./types";
import { reportWords } from "./words";
import "./reports.css";

const REFRESH_MS = 20_000;

export function ReportsPage() {
  const { line, zone, now, picture, speed } = useDistrict();
  const say = reportWords.value;
  const calendar = useMemo(() => new Calendar(line, zone), [line, zone]);
  const [choice, setChoice] = useState(() => calendar.read(location.search, now.peek()));
  const choose = (chosen: Choice) => {
    const address = new URL(location.href);
    address.searchParams.set("day", chosen.day);
    if (chosen.shift) address.searchParams.set("shift", chosen.shift);
    else address.searchParams.delete("shift");
    history.replaceState(null, "", address);
    setChoice(chosen);
  };
  const tick = useComputed(() => Math.floor(now.value / (REFRESH_MS * Math.max(1, speed.value))));
  const [from, to] = calendar.span(choice);
  const [start, end] = [new Date(from).toISOString(), new Date(to).toISOString()];
  const period = `from=${start}&to=${end}`;
  // An old period changes only when somebody corrects it.
  const age = now.peek() - to;
  const { graph, marks } = picture.revised;
  const revision = [age < 6 * HOUR && tick.value, graph.value, marks.value].join();
  const { found, failure } = useFetched<Report>(`/report?${period}`, revision);
  const remarks = [
    `${stamp(start, zone)} — ${stamp(end, zone)}`,
    age < 0 && say.open,
    found?.under_way && say.underWay(found.under_way),
  ];
  return (
    <section class="reports-page">
      <header>
        <h2>
          {choice.shift ? say.shiftReport : say.dayReport}
          <small>{remarks.filter(Boolean).join(" · ")}</small>
        </h2>
        <Picker calendar={calendar} choice={choice} choose={choose} isLatest={age < 0} />
      </header>
      {failure && <p role="alert">{failure}</p>}
      {found?.total.trains ? (
        <>
          <FigureTable report={found} />
          <LatenessPlot report={found} />
          <DelayBars report={found} />
          <SpeedBars report={found} />
        </>
      ) : (
        !failure && <p class="nothing">{found ? say.nothing : say.counting}</p>
      )}
      <Exports period={period} />
      {!!found?.total.trains && <LateTrains report={found} />}
    </section>
  );
}

function Picker(props: {
  calendar: Calendar;
  choice: Choice;
  choose(choice: Choice): void;
  isLatest: boolean;
}) {
  const { calendar, choice, choose } = props;
  const { now } = useDistrict();
  const say = reportWords.value;
  return (
    <>
      <nav>
        {[...calendar.shifts, null].map((shift) => (
          <button
            key={shift}
            type="button"
            aria-pressed={shift === choice.shift}
            onClick={() => choose({ ...choice, shift })}
          >
            {shift ? say.shiftFrom(shift) : say.wholeDay}
          </button>
        ))}
      </nav>
      <nav>
        <button
          type="button"
          aria-label={say.before}
          onClick={() => choose(calendar.step(choice, -1))}
        >
          ‹
        </button>
        <input
          type="date"
          aria-label={say.date}
          value={choice.day}
          onChange={({ currentTarget: { value } }) =>
            isDay(value) && choose({ ...choice, day: value })
          }
        />
        <button
          type="button"
          aria-label={say.after}
          disabled={props.isLatest}
          onClick={() => choose(calendar.step(choice, 1))}
        >
          ›
        </button>
        <button type="button" onClick={() => choose(calendar.at(now.peek(), !choice.shift))}>
          {say.present}
        </button>
      </nav>
    </>
  );
}
