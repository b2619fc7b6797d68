import { describeCommand } from "../controls/describe";
import { isInFlight, isOpen } from "../district/picture";
import { words } from "../preferences";
import type { TabletControls } from "./tablet-controls";
import { tabletWords } from "./words";

/** The station's open commands, or else the last one to finish. */
export function StationCommands({ controls }: { controls: TabletControls }) {
  const say = words.value;
  const { picture, catalogue, zone } = controls.district;
  const own = picture.commands.value.filter((record) => record.station === controls.station.id);
  const shown = own.some(isOpen) ? own.filter(isOpen) : own.slice(0, 1);
  return (
    <ol class="station-commands" aria-label={say.side.commands}>
      {shown.map((record) => (
        <li key={record.id} class={isOpen(record) ? "open" : record.status}>
          <small>{zone.seconds(Date.parse(record.time))}</small>
          <span>{describeCommand(record.command, catalogue, say)}</span>
          <em>{say.statuses[record.status]}</em>
          {isOpen(record) && !isInFlight(record) && record.author === controls.me.name && (
            <button type="button" onClick={() => controls.withdraw(record)}>
              {say.pending.withdraw}
            </button>
          )}
        </li>
      ))}
      {!shown.length && <li class="quiet">{tabletWords.value.noCommands}</li>}
    </ol>
  );
}
