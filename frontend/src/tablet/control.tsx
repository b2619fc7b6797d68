/** Who commands the station, handing it over, and permission to depart. */

import type { StationState } from "../api/types";
import { type Approach, approachesOf } from "./lines";
import type { TabletControls } from "./tablet-controls";
import { tabletWords } from "./words";

export function Control({ controls }: { controls: TabletControls }) {
  const say = tabletWords.value;
  const { district, station } = controls;
  const state = district.picture.stations.value[station.id];
  const authority = controls.authority.value;
  if (!state) return <section class="control" />;
  const { handover, mode, offered } = state;
  const hand = (type: "take_control" | "return_control") => () =>
    controls.send({ type, station: station.id });
  const mine = authority !== "stranger";
  return (
    <section class={`control ${authority}`}>
      <div class="mode">
        <h2>{say.modes[mode]}</h2>
        <p>{offered && mine ? <em>{say.offered}</em> : say.authority[authority]}</p>
        {handover && (
          <small class="handover">
            {say.handover(
              district.zone.minutes(Date.parse(handover.time)),
              say.modes[handover.previous].toLowerCase(),
            )}
            {handover.by && ` · ${handover.by}`}
          </small>
        )}
      </div>
      {mine && offered && (
        <button type="button" class="primary" onClick={hand("take_control")}>
          {say.take}
        </button>
      )}
      {mine && mode === "seasonal" && (
        <button type="button" onClick={hand("return_control")}>
          {say.giveBack}
        </button>
      )}
    </section>
  );
}

/** One key for each line, on the side where that line lies. */
export function Departures({ controls }: { controls: TabletControls }) {
  const { district, station } = controls;
  const state = district.picture.stations.value[station.id];
  if (!state || controls.authority.value !== "whole") return null;
  const panel = district.drawing.strips.flat().find(({ id }) => id === station.id);
  const rightwards = panel?.odd_runs === "left" ? "even" : "odd";
  const approaches = approachesOf(station, district);
  const keys = (right: boolean) =>
    approaches
      .filter(({ outwards }) => (outwards === rightwards) === right)
      .map((each) => <Departure key={each.track.id} {...{ controls, state, right, ...each }} />);
  return (
    <div class="departures">
      <div>{keys(false)}</div>
      <div>{keys(true)}</div>
    </div>
  );
}

interface DepartureProps extends Approach {
  controls: TabletControls;
  state: StationState;
  right: boolean;
}

function Departure({ controls, state, track, right }: DepartureProps) {
  const say = tabletWords.value.departure;
  const { station, district } = controls;
  const stage = state.permitted.includes(track.id)
    ? "permitted"
    : state.asked.includes(track.id)
      ? "asked"
      : "ask";
  // The station's own name says nothing here.
  const name = track.name.replace(`${station.name} — `, "").replace(` — ${station.name}`, "");
  return (
    <button
      type="button"
      class={stage}
      data-line={track.id}
      aria-label={`${district.catalogue.name(track.id)}: ${say[stage]}`}
      disabled={stage !== "ask"}
      onClick={() =>
        controls.send({ type: "ask_to_depart", station: station.id, line_track: track.id })
      }
    >
      <b>{right ? `${name} ›` : `‹ ${name}`}</b>
      <span>{say[stage]}</span>
    </button>
  );
}
