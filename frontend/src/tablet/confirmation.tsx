/** The second tap that every command needs, and the answer if it is no. */

import { useEffect, useState } from "preact/hooks";
import type { Command } from "../api/types";
import type { Setback } from "../controls/controls";
import { describeCommand } from "../controls/describe";
import { remediesFor } from "../controls/remedies";
import { sentence, words } from "../preferences";
import type { Proposal, TabletControls } from "./tablet-controls";
import { tabletWords } from "./words";

/** The button may come up under the finger, so the second half of a double tap must miss it. */
const ARMING_MS = 500;

interface Props {
  controls: TabletControls;
}

export function Confirmation({ controls, proposal }: Props & { proposal: Proposal }) {
  const say = tabletWords.value;
  const [armedFor, arm] = useState<Proposal | null>(null);
  useEffect(() => {
    const timer = setTimeout(() => arm(proposal), ARMING_MS);
    return () => clearTimeout(timer);
  }, [proposal]);
  const { command, alarms, withdrawn } = proposal;
  return (
    <div class="card confirmation">
      <div>
        <small>{say.notSent}</small>
        <h2>
          {withdrawn && `${words.value.pending.withdraw}: `}
          {describeCommand(command, controls.district.catalogue, words.value)}
        </h2>
        {alarms?.map((alarm) => (
          <p key={alarm.id}>{sentence(alarm)}</p>
        ))}
      </div>
      <footer>
        <button type="button" onClick={() => controls.select(null)}>
          {say.cancel}
        </button>
        <button
          type="button"
          class="primary"
          disabled={armedFor !== proposal}
          onClick={() => controls.confirm()}
        >
          {say.confirm}
        </button>
      </footer>
    </div>
  );
}

/** Asking the dispatcher, if that is what a departure lacks. */
function requestFor({ command, refusals }: Setback, controls: TabletControls): Command[] {
  if (!refusals.some(({ code }) => code === "no_permission")) return [];
  const id =
    command.type === "set_through_route" ? command.departure : "route" in command && command.route;
  const line_track = controls.district.catalogue.routes.get(id || "")?.line_track;
  return line_track ? [{ type: "ask_to_depart", station: controls.station.id, line_track }] : [];
}

export function Refused({ controls, setback }: Props & { setback: Setback }) {
  const say = words.value;
  const { district } = controls;
  const { command, own, detail, refusals } = setback;
  const reasons = [own && say.refusal[own], detail, ...refusals.map(sentence)];
  const remedies = [...requestFor(setback, controls), ...remediesFor(setback, district)];
  const unanswered = own === "unanswered" || own === "no_effect";
  return (
    <div class="card refusal" role="alert">
      <div>
        <h2>
          <strong>{unanswered ? say.statuses.timed_out : say.refusal.title}</strong>{" "}
          {describeCommand(command, district.catalogue, say)}
        </h2>
        <ul>
          {[...new Set(reasons)].filter(Boolean).map((reason) => (
            <li key={reason}>{reason}</li>
          ))}
        </ul>
      </div>
      <footer>
        <button type="button" onClick={() => controls.select(null)}>
          {say.close}
        </button>
        {remedies
          .filter((remedy) => controls.mayGive(remedy))
          .map((remedy) => (
            <button key={remedy.type} type="button" onClick={() => controls.send(remedy)}>
              {remedy.type === "ask_to_depart" ? say.commands.ask_to_depart : say.commands.stack}
            </button>
          ))}
      </footer>
    </div>
  );
}
