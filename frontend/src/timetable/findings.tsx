import type { Schemas } from "../api/types";
import { useDistrict } from "../controls/context";
import { clockOf } from "./clock";
import type { Choosing } from "./names";
import { timetableWords } from "./words";

const MOST_TRAINS = 500;
const FEW = 12; // numbers that are listed without being asked for

/** What loading would do: the difference, what is left out and why, and the trains. */
export function Findings({ preview, choices, choose }: Choosing & { preview: Schemas["Preview"] }) {
  const { catalogue } = useDistrict();
  const say = timetableWords.value;
  const { difference, left_out, remarks, warnings, trains } = preview;
  const remarked = (found: Schemas["RemarkView"][]) =>
    found.map(({ code, detail, trains }) => (
      <Numbers
        key={code + detail}
        title={say.remarks[code] + (detail && ` (${detail})`)}
        numbers={trains}
      />
    ));
  return (
    <section>
      <h3>{say.against(difference.against)}</h3>
      {(["added", "changed", "removed"] as const).map((what) => (
        <Numbers key={what} title={say.difference[what]} numbers={difference[what]} />
      ))}
      <p class="same">
        {say.difference.same} <b>{difference.same}</b>
      </p>
      {left_out.length > 0 && <h3>{say.leftOut}</h3>}
      {remarked(left_out)}
      {left_out.some(({ code }) => code === "no_way") && (
        <label class="tick">
          <input
            type="checkbox"
            checked={choices.partial}
            onChange={() => choose({ partial: !choices.partial })}
          />
          {say.partial}
        </label>
      )}
      {remarks.length + warnings.length > 0 && <h3>{say.warnings}</h3>}
      {remarked(remarks)}
      {warnings.length > 0 && (
        <details open={warnings.length <= FEW}>
          <summary>
            {say.aboutFile} <b>{warnings.length}</b>
          </summary>
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </details>
      )}
      <h3>
        {say.trains(trains.length)} {!trains.length && <strong>{say.nothingToLoad}</strong>}
      </h3>
      <table>
        <tbody>
          {trains.slice(0, MOST_TRAINS).map((train, index) => (
            <tr key={`${index} ${train.number}`}>
              <th>{train.number}</th>
              <td>
                <time>{ofDay(train.departure)}</time> {catalogue.name(train.start)}
              </td>
              <td>
                <time>{ofDay(train.arrival)}</time> {catalogue.name(train.end)}
              </td>
              <td class="quiet">{!train.daily && say.someDays}</td>
              <td class="change">{say.differs[train.difference]}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {trains.length > MOST_TRAINS && <small>{say.shown(MOST_TRAINS, trains.length)}</small>}
    </section>
  );
}

function Numbers({ title, numbers }: { title: string; numbers: string[] }) {
  if (!numbers.length) return null;
  return (
    <details open={numbers.length <= FEW}>
      <summary>
        {title} <b>{numbers.length}</b>
      </summary>
      <p>{numbers.join(", ")}</p>
    </details>
  );
}

/** `25:30:00` is 01:30. */
function ofDay(time: string): string {
  const [hours = 0, minutes = 0] = time.split(":").map(Number);
  return clockOf(60 * hours + minutes);
}
