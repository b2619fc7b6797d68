import { useComputed } from "@preact/signals";
import { AlarmList } from "../alarms/alarm-list";
import type { CommandRecord, Train } from "../api/types";
import { useControls, useDistrict } from "../controls/context";
import { describeCommand, placeOfCommand, placeOfTrain } from "../controls/describe";
import { isInFlight, isOpen } from "../district/picture";
import { InForce } from "../orders/in-force";
import { PlanPanel } from "../plan/plan-panel";
import { sentence, words } from "../preferences";
import { Pending } from "../shift/pending";
import { Details } from "./details";
import "./side-panel.css";

const byNumber = new Intl.Collator("ru", { numeric: true }).compare;

export function SidePanel() {
  return (
    <aside class="side-panel">
      <Pending />
      <AlarmList />
      <PlanPanel />
      <InForce />
      <TrainList />
      <CommandLog />
      <Details />
    </aside>
  );
}

function TrainList() {
  const { picture } = useDistrict();
  const say = words.value;
  const trains = Object.values(picture.trains.value).sort((a, b) => byNumber(a.number, b.number));
  return (
    <section class="train-list">
      <h2>
        {say.side.trains} <small>{trains.length}</small>
      </h2>
      <div class="scrolls">
        {trains.map((train) => (
          <TrainRow key={train.id} train={train} />
        ))}
        {!trains.length && <p class="quiet">{say.side.noTrains}</p>}
      </div>
    </section>
  );
}

/** A row of its own, so that a click or a move redraws one and not a hundred. */
function TrainRow({ train }: { train: Train }) {
  const controls = useControls();
  const [{ catalogue }, say] = [controls.district, words.value];
  const chosen = useComputed(() => {
    const selected = controls.selected.value;
    return selected?.kind === "train" && selected.id === train.id;
  }).value;
  return (
    <button
      type="button"
      class="plain"
      aria-pressed={chosen}
      onClick={() => controls.click({ kind: "train", id: train.id })}
    >
      <b class={`number ${train.category}`}>
        {train.number}
        {(train.provisional || train.lost) && "?"}
      </b>
      <span>{placeOfTrain(train, catalogue)}</span>
      {train.waiting.length > 0 && (
        <i class="waits" role="img" title={say.train.waiting} aria-label={say.train.waiting} />
      )}
      {!!train.delay && train.delay > 0 && <em>+{train.delay}</em>}
    </button>
  );
}

function outcomeOf({ status, sent, refusals }: CommandRecord): string {
  const say = words.value;
  if (refusals.some(({ code }) => code === "withdrawn")) return say.pending.withdrawn;
  return status === "timed_out" && !sent ? say.pending.lapsed : say.statuses[status];
}

function CommandLog() {
  const { picture, catalogue, zone } = useDistrict();
  const say = words.value;
  const commands = picture.commands.value.filter((each) => isInFlight(each) || !isOpen(each));
  return (
    <section class="command-log">
      <h2>{say.side.commands}</h2>
      <ol class="scrolls">
        {commands.map((record) => (
          <li
            key={record.id}
            class={record.status}
            title={record.refusals.map(sentence).join("\n")}
          >
            <span>{describeCommand(record.command, catalogue, say)}</span>
            <em>{outcomeOf(record)}</em>
            <small>
              {[
                zone.seconds(Date.parse(record.time)),
                placeOfCommand(record.command, catalogue),
                record.author ?? say.automatic,
                record.confirmed_by && `✓ ${record.confirmed_by}`,
              ]
                .filter(Boolean)
                .join(" · ")}
            </small>
          </li>
        ))}
        {!commands.length && <li class="quiet">{say.side.noCommands}</li>}
      </ol>
    </section>
  );
}
