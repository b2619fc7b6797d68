import { useToday } from "../controls/papers";
import { daysOn, isDay } from "../district/wall-clock";
import { orderWords } from "./words";

interface Props {
  day: string;
  /** The latest day that can be chosen. */
  last?: string;
  show(day: string): void;
}

export function DayPicker({ day, last, show }: Props) {
  const say = orderWords.value;
  const today = useToday();
  return (
    <nav>
      <button type="button" aria-label={say.dayBefore} onClick={() => show(daysOn(day, -1))}>
        ‹
      </button>
      <input
        type="date"
        aria-label={say.day}
        value={day}
        max={last}
        onChange={({ currentTarget: { value } }) => isDay(value) && show(value)}
      />
      <button
        type="button"
        aria-label={say.dayAfter}
        disabled={!!last && day >= last}
        onClick={() => show(daysOn(day, 1))}
      >
        ›
      </button>
      <button type="button" disabled={day === today} onClick={() => show(today)}>
        {say.today}
      </button>
    </nav>
  );
}
