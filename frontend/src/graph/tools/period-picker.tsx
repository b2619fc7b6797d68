import { useComputed } from "@preact/signals";
import { dayOf, isDay } from "../../district/wall-clock";
import { language } from "../../preferences";
import { boundsOf, type Period, REPORTING, stepped } from "../period";
import type { GraphView } from "../view";
import { graphWords } from "../words";
import { Dropdown } from "./dropdown";

/** Any day or shift: the one before or after, or one from the calendar. */
export function PeriodPicker({ view }: { view: GraphView }) {
  const [{ line, zone }, { hours }] = [view.controls.district, view];
  const say = graphWords.value.period;
  // Computed, so that panning renders this again only when the day changes.
  const onScreen = useComputed(() => {
    const [from, to] = hours.bounds.value;
    return dayOf((from + to) / 2, zone);
  }).value;
  const named = useComputed(() => {
    const [period, [from, to]] = [hours.period.value, hours.bounds.value];
    const [first, last] = period ? boundsOf(period, line, zone) : [0, 0];
    return first <= (from + to) / 2 && (from + to) / 2 < last ? period : null;
  }).value;
  const period = named ?? { day: onScreen, shift: "" };
  const show = (wanted: Period) => hours.hold(...boundsOf(wanted, line, zone), wanted);
  const hoursOf = (shift: string) =>
    boundsOf({ ...period, shift }, line, zone)
      .map((time) => zone.minutes(time))
      .join("–");
  const nameOf = (shift: string) => ({ "": say.day, [REPORTING]: say.reporting })[shift];
  const date = new Date(period.day).toLocaleDateString(language.value, {
    timeZone: "UTC",
    day: "numeric",
    month: "short",
  });
  const step = (by: 1 | -1, name: string, arrow: string) => (
    <button
      type="button"
      class="plain"
      title={name}
      aria-label={name}
      onClick={() => show(stepped(period, by, line))}
    >
      {arrow}
    </button>
  );
  return (
    <div class="period">
      {step(-1, say.earlier, "‹")}
      <Dropdown
        name={say.title}
        caption={
          period.shift
            ? `${date} ${period.shift === REPORTING ? say.until(line.day_ends) : say.since(period.shift)}`
            : date
        }
      >
        <input
          type="date"
          aria-label={say.date}
          value={period.day}
          onChange={({ currentTarget: { value: day } }) => isDay(day) && show({ ...period, day })}
        />
        <div class="command-list">
          {["", REPORTING, ...line.shifts].map((shift) => (
            <button
              key={shift}
              type="button"
              aria-pressed={named?.shift === shift}
              onClick={() => show({ ...period, shift })}
            >
              {nameOf(shift) ?? say.shift} <small>{shift ? hoursOf(shift) : "00:00–24:00"}</small>
            </button>
          ))}
        </div>
      </Dropdown>
      {step(1, say.later, "›")}
    </div>
  );
}
