import { useRef } from "preact/hooks";
import type { Schemas } from "../api/types";
import { useDistrict } from "../controls/context";
import type { Choices } from "./upload";
import { timetableWords } from "./words";

const OUTSIDE = " "; // no station's id
const MOST_NAMES = 400;

export interface Choosing {
  choices: Choices;
  choose(part: Partial<Choices>): void;
}

type Name = Schemas["NameView"];

export function Names({ names, choices, choose }: Choosing & { names: Name[] }) {
  const { line, catalogue } = useDistrict();
  const say = timetableWords.value;
  // Those that need a person come first, and stay put as they are settled.
  const rank = ({ how, station, suggestions }: Name) =>
    suggestions.length ? 0 : station ? 1 : how === "unmatched" ? 2 : 3;
  const ranks = useRef(new Map(names.map((view) => [view.name, rank(view)]))).current;
  const ordered = [...names].sort((a, b) => (ranks.get(a.name) ?? 0) - (ranks.get(b.name) ?? 0));
  const unmatched = names.filter(({ how }) => how === "unmatched").length;
  const match = (name: string, station: string) =>
    choose({ matches: new Map(choices.matches).set(name, station === OUTSIDE ? null : station) });
  const meaning = ({ name, how, station }: Name) => {
    if (choices.matches.has(name)) return choices.matches.get(name) ?? OUTSIDE;
    return how === "unmatched" ? "" : (station ?? OUTSIDE);
  };
  return (
    <section>
      <h3>
        {say.names} {unmatched > 0 && <strong>{say.unmatched(unmatched)}</strong>}
      </h3>
      {(unmatched > 0 || choices.othersOutside) && (
        <label class="tick">
          <input
            type="checkbox"
            checked={choices.othersOutside}
            onChange={() => choose({ othersOutside: !choices.othersOutside })}
          />
          {say.othersOutside}
        </label>
      )}
      <table class="names">
        <tbody>
          {ordered.slice(0, MOST_NAMES).map((view) => (
            <tr key={view.name} class={view.how}>
              <th title={say.trains(view.trains)}>{view.name}</th>
              <td>
                <select
                  aria-label={view.name}
                  value={meaning(view)}
                  onChange={(event) => match(view.name, event.currentTarget.value)}
                >
                  <option value="" disabled>
                    {say.chooseStation}
                  </option>
                  <option value={OUTSIDE}>{say.outside}</option>
                  {line.stations.map(({ id, name }) => (
                    <option key={id} value={id}>
                      {name}
                    </option>
                  ))}
                </select>
              </td>
              <td>
                {view.suggestions.map((id) => (
                  <button key={id} type="button" onClick={() => match(view.name, id)}>
                    {catalogue.name(id)}?
                  </button>
                ))}
                {!view.suggestions.length && <small>{say.how[view.how]}</small>}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {names.length > MOST_NAMES && <small>{say.shown(MOST_NAMES, names.length)}</small>}
    </section>
  );
}
