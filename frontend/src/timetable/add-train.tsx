import { useRef, useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { useDistrict } from "../controls/context";
import { usePen } from "../controls/papers";
import { closePaper, PaperDialog } from "../orders/paper-dialog";
import { clockOf, dateText, minutesBetween, minutesOf } from "./clock";
import { firstStop } from "./ends";
import { Field } from "./field";
import { timetableWords } from "./words";
import "./add-train.css";

const TRAIN_NUMBER = "[0-9]{1,5}[0-9A-Za-zА-Яа-я\\/\\-]{0,11}";
const TIMES = ["arrival", "departure"] as const;

type Stop = Record<"station" | "arrival" | "departure" | "track", string>;

const blank = (station: string): Stop => ({ station, arrival: "", departure: "", track: "" });
const isTimed = (stop: Stop) => TIMES.some((time) => stop[time].trim());
const isWrong = (clock: string) => !!clock.trim() && Number.isNaN(minutesOf(clock));
const later = (clock: string, by: number) =>
  Number.isNaN(minutesOf(clock)) ? clock : clockOf(minutesOf(clock) + by);

/** A train for one day: typed in, or a copy of another's path at another time. */
export function AddTrain({ day, models }: { day: string; models: Schemas["DayTrain"][] }) {
  const { zone, catalogue, line } = useDistrict();
  const say = timetableWords.value;
  const pen = usePen(closePaper);
  const [number, setNumber] = useState("");
  const [reason, setReason] = useState("");
  const [start, setStart] = useState("");
  const [stops, setStops] = useState(line.stations.map(({ id }) => blank(id)));
  const length = useRef<number>(undefined);
  const timed = stops.filter(isTimed);

  function startAt(clock: string, path: Stop[]): void {
    const first = path.find(isTimed);
    const by = first ? minutesBetween(first.departure || first.arrival, clock) || 0 : 0;
    setStart(clock);
    setStops(
      path.map((s) => ({ ...s, arrival: later(s.arrival, by), departure: later(s.departure, by) })),
    );
  }
  function copy(id: string): void {
    const model = models.find((train) => train.id === id);
    const path = model?.stops.map(({ station, arrival, departure, track }) => ({
      station,
      arrival: arrival === departure ? "" : zone.minutes(Date.parse(arrival)),
      departure: zone.minutes(Date.parse(departure)),
      track: track ? catalogue.name(track) : "",
    }));
    length.current = model?.length;
    startAt(start, path ?? line.stations.map((station) => blank(station.id)));
  }
  const describe = (model: Schemas["DayTrain"]) => {
    const { station, departure } = firstStop(model);
    return `${model.number} · ${zone.minutes(Date.parse(departure))} ${catalogue.name(station)}`;
  };
  const edit = (stop: Stop, part: Partial<Stop>) =>
    setStops(stops.map((other) => (other === stop ? { ...stop, ...part } : other)));
  const told = timed.map(({ station, arrival, departure, track }) => ({
    station,
    arrival: later(arrival.trim(), 0) || null,
    departure: later(departure.trim(), 0) || null,
    track: track || null,
  }));
  const form = { action: "add", number, date: day, stops: told, length: length.current, reason };

  return (
    <PaperDialog
      title={say.addFor(dateText(day))}
      kind="wide add-train"
      pen={pen}
      action={say.confirm.add}
      ready={timed.length > 0 && !stops.some((stop) => TIMES.some((time) => isWrong(stop[time])))}
      onSubmit={() => pen.write("/timetable/changes", form)}
    >
      <div class="heading">
        <Field label={say.number} value={number} set={setNumber} required pattern={TRAIN_NUMBER} />
        <label class="field">
          <span>{say.model}</span>
          <select onChange={(event) => copy(event.currentTarget.value)}>
            <option value="">{say.noModel}</option>
            {models.map((model) => (
              <option key={model.id} value={model.id}>
                {describe(model)}
              </option>
            ))}
          </select>
        </label>
        <Field
          label={say.startAt}
          value={start}
          set={(clock) => startAt(clock, stops)}
          disabled={!timed.length}
        />
      </div>
      <table>
        <thead>
          <tr>
            <th>
              {say.stop.station}{" "}
              <button
                type="button"
                class="plain"
                disabled={timed.length > 0}
                onClick={() => setStops([...stops].reverse())}
              >
                {say.reverse}
              </button>
            </th>
            <th>{say.stop.arrival}</th>
            <th>{say.stop.departure}</th>
            <th>{say.stop.track}</th>
          </tr>
        </thead>
        <tbody>
          {stops.map((stop, index) => (
            <StopRow key={`${index} ${stop.station}`} stop={stop} edit={(to) => edit(stop, to)} />
          ))}
        </tbody>
      </table>
      <small>{say.stopsHint}</small>
      <Field label={say.reason} value={reason} set={setReason} maxLength={200} />
    </PaperDialog>
  );
}

function StopRow({ stop, edit }: { stop: Stop; edit(part: Partial<Stop>): void }) {
  const { catalogue } = useDistrict();
  const say = timetableWords.value.stop;
  const name = catalogue.name(stop.station);
  return (
    <tr>
      <th>{name}</th>
      {TIMES.map((time) => (
        <td key={time}>
          <input
            aria-label={`${name}: ${say[time]}`}
            aria-invalid={isWrong(stop[time])}
            autocomplete="off"
            value={stop[time]}
            onInput={(event) => edit({ [time]: event.currentTarget.value })}
          />
        </td>
      ))}
      <td>
        <select
          aria-label={`${name}: ${say.track}`}
          value={stop.track}
          disabled={!isTimed(stop)}
          onChange={(event) => edit({ track: event.currentTarget.value })}
        >
          <option value="" />
          {catalogue.stations.get(stop.station)?.tracks.map((id) => (
            <option key={id}>{catalogue.name(id)}</option>
          ))}
        </select>
      </td>
    </tr>
  );
}
