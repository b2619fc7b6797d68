/** What waits: departures for permission, responsible commands for a second person, stacked routes. */

import type { CommandRecord } from "../api/types";
import { useControls, useDistrict } from "../controls/context";
import { describeCommand, placeOfCommand } from "../controls/describe";
import type { Picture } from "../district/picture";
import { duration } from "../district/zone";
import { sentence, sidePanelOpen, words } from "../preferences";
import "./shift.css";

interface Request {
  station: string;
  line_track: string;
}

function pendingIn(picture: Picture, station?: string | null) {
  // Oldest first, so that a newcomer does not take the place of a button about to be clicked.
  const commands = picture.commands.value
    .filter((record) => !station || record.station === station)
    .reverse();
  return {
    requests: Object.entries(station ? {} : picture.stations.value).flatMap(([id, { asked }]) =>
      asked.map((line_track): Request => ({ station: id, line_track })),
    ),
    awaiting: commands.filter(({ status }) => status === "awaiting_confirmation"),
    stacked: commands.filter(({ status }) => status === "stacked"),
  };
}

/** With a station, only its own commands: its requests are not for it to answer. */
export function Pending({ station }: { station?: string | null }) {
  const { requests, awaiting, stacked } = pendingIn(useDistrict().picture, station);
  if (!requests.length && !awaiting.length && !stacked.length) return null;
  return (
    <section class="pending">
      <h2>{words.value.pending.title}</h2>
      <ol class="scrolls">
        {awaiting.map((record) => (
          <Waiting key={record.id} record={record} />
        ))}
        {requests.map((request) => (
          <Departure key={`${request.station} ${request.line_track}`} {...request} />
        ))}
        {stacked.map((record) => (
          <Waiting key={record.id} record={record} />
        ))}
      </ol>
    </section>
  );
}

/** For the top bar, since the side panel may be folded. */
export function PendingCount() {
  const { requests, awaiting } = pendingIn(useDistrict().picture);
  const count = requests.length + awaiting.length;
  const open = () => {
    sidePanelOpen.value = true;
  };
  if (!count) return null;
  return (
    <button type="button" class="summons pending-count" onClick={open}>
      {words.value.pending.count}: <b>{count}</b>
    </button>
  );
}

function Departure(request: Request) {
  const controls = useControls();
  const { catalogue } = controls.district;
  const say = words.value.pending;
  const answer = (permitted: boolean) => () =>
    controls.send({ type: "permit_departure", ...request, permitted });
  return (
    <li class="request">
      <strong>{say.request}</strong>
      <b>{catalogue.name(request.station)}</b>
      <p>{say.onto(catalogue.name(request.line_track))}</p>
      {controls.me.role === "dispatcher" && (
        <footer>
          <button type="button" class="primary" onClick={answer(true)}>
            {say.permit}
          </button>
          <button type="button" onClick={answer(false)}>
            {say.decline}
          </button>
        </footer>
      )}
    </li>
  );
}

function Waiting({ record }: { record: CommandRecord }) {
  const controls = useControls();
  const { district, me } = controls;
  const { command, author, status, deadline, refusals } = record;
  const say = words.value;
  const responsible = status === "awaiting_confirmation";
  const confirms = responsible && me.role === "supervisor" && author !== me.name;
  const withdraws = author === me.name || me.role === "dispatcher" || me.role === "supervisor";
  const what = command.type === "set_route" ? { ...command, stack: false } : command;
  return (
    <li class={status}>
      <strong>
        {responsible ? say.pending.awaiting : say.pending.stacked}
        {deadline && <TimeLeft deadline={deadline} />}
      </strong>
      <b>{describeCommand(what, district.catalogue, say)}</b>
      <small>
        {placeOfCommand(command, district.catalogue)} · {author}
      </small>
      {"reason" in command && <q>{command.reason}</q>}
      {[...new Set(refusals.map(sentence))].map((obstacle) => (
        <p key={obstacle}>{obstacle}</p>
      ))}
      <footer>
        {confirms && (
          <button type="button" class="primary" onClick={() => controls.settle(record, "confirm")}>
            {say.pending.confirm}
          </button>
        )}
        {withdraws && (
          <button type="button" onClick={() => controls.settle(record, "withdraw")}>
            {confirms ? say.pending.decline : say.pending.withdraw}
          </button>
        )}
      </footer>
    </li>
  );
}

function TimeLeft({ deadline }: { deadline: string }) {
  const left = Date.parse(deadline) - useDistrict().now.value;
  return <time title={words.value.pending.timeLeft}>{duration(left)}</time>;
}
