/** A picker for each kind of blank. */

import type { FieldObject } from "../api/types";
import { useDistrict } from "../controls/context";
import { useToday } from "../controls/papers";
import type { District } from "../district/district";
import { language } from "../preferences";
import { type Blank, dayKey, type Typed } from "./blanks";
import { placeOf } from "./marks";
import { orderWords } from "./words";

type Choices = [group: string, options: [id: string, name: string][]][];

export const labelOf = (blank: Blank) => (language.value === "ru" ? blank.label_ru : blank.label);

function choicesFor(kind: Blank["kind"], { line, catalogue }: District): Choices | undefined {
  const ofKind = (wanted: string) => line.objects.filter((object) => object.kind === wanted);
  const named = ({ id }: FieldObject): [string, string] => [id, placeOf(id, catalogue)];
  // Tracks before the sections of the throats, which are seldom closed.
  const tracks = new Set(line.stations.flatMap((station) => station.tracks));
  const rank = ({ id }: FieldObject) => (tracks.has(id) ? 0 : 1);
  const byPlace = (objects: FieldObject[]): Choices =>
    [...new Set(objects.map(({ id }) => catalogue.place(id)))].map((place) => [
      place,
      objects
        .filter(({ id }) => catalogue.place(id) === place)
        .sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, "ru", { numeric: true }))
        .map(named),
    ]);
  const lines: Choices = [[orderWords.value.form.lines, ofKind("line_track").map(named)]];
  if (kind === "line_track") return lines;
  if (kind === "track") return [...lines, ...byPlace(ofKind("section").filter((s) => s.station))];
  if (kind === "signal") return byPlace(ofKind("signal"));
  if (kind === "station") return [[line.name, line.stations.map(({ id, name }) => [id, name])]];
}

interface Props {
  blank: Blank;
  typed: Typed;
  type(name: string, text: string): void;
}

export function BlankField({ blank, typed, type }: Props) {
  const district = useDistrict();
  const today = useToday();
  const say = orderWords.value;
  const { name, kind } = blank;
  const bound = (key: string, usual = "") => ({
    name: key,
    value: typed[key] ?? usual,
    onInput: (event: { currentTarget: { value: string } }) => type(key, event.currentTarget.value),
  });
  const caption = (
    <>
      {labelOf(blank)} {!blank.required && <small>{say.form.optional}</small>}
    </>
  );
  if (kind === "time") {
    return (
      <fieldset class="field moment">
        <legend>{caption}</legend>
        <input
          {...bound(name)}
          aria-label={labelOf(blank)}
          placeholder={say.form.clock}
          autocomplete="off"
        />
        <input {...bound(dayKey(name), today)} type="date" aria-label={say.day} />
      </fieldset>
    );
  }
  const choices = choicesFor(kind, district);
  const whole = ["text", "reason", "track", "speed"].includes(name);
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: each branch below is its control
    <label class={`field${whole ? " whole" : ""}`}>
      <span>{caption}</span>
      {choices ? (
        <select {...bound(name)}>
          <option value="">{say.form.choose}</option>
          {choices.map(([group, options]) => (
            <optgroup key={group} label={group}>
              {options.map(([id, text]) => (
                <option key={id} value={id}>
                  {text}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      ) : name === "text" ? (
        <textarea {...bound(name)} rows={4} maxLength={2000} />
      ) : (
        <input
          {...bound(name)}
          list={`usual-${name}`}
          inputMode={kind === "speed" || kind === "km" || kind === "order" ? "decimal" : "text"}
          maxLength={kind === "text" ? 2000 : 16}
          autocomplete="off"
        />
      )}
      <Usual blank={blank} />
    </label>
  );
}

/** Read once: a list that changed as trains move would close under the pointer. */
function Usual({ blank: { name, kind } }: { blank: Blank }) {
  const { trains, marks, orders } = useDistrict().picture;
  const marking = Object.values(marks.peek()).flatMap(({ order }) => order ?? []);
  const usual: Partial<Record<Blank["kind"], (string | number)[]>> = {
    number: Object.values(trains.peek()).map(({ number }) => number),
    speed: [15, 25, 40, 50, 60, 80],
    order: [...marking, ...Object.keys(orders.peek()).map(Number)],
  };
  return (
    <datalist id={`usual-${name}`}>
      {[...new Set(usual[kind])].map((value) => (
        <option key={value} value={value} />
      ))}
    </datalist>
  );
}
