import { useControls, useDistrict } from "../controls/context";
import { describeCommand, placeOfCommand, placeOfTrain } from "../controls/describe";
import { sentence, words } from "../preferences";
import { Details } from "./details";
import "./side-panel.css";

export function SidePanel() {
  return (
    <aside class="side-panel">
      <TrainList />
      <CommandLog />
      <Details />
    </aside>
  );
}

function TrainList() {
  const controls = useControls();
  const { picture, catalogue } = controls.district;
  const say = words.value;
  const selected = controls.selected.value;
  const trains = Object.values(picture.trains.value).sort((a, b) =>
    a.number.localeCompare(b.number, "ru", { numeric: true }),
  );
  return (
    <section class="train-list">
      <h2>
        {say.side.trains} <small>{trains.length}</small>
      </h2>
      <div class="scrolls">
        {trains.map((train) => (
          <button
            key={train.id}
            type="button"
            class="plain"
            aria-pressed={selected?.kind === "train" && selected.id === train.id}
            onClick={() => controls.click({ kind: "train", id: train.id })}
          >
            <b class={`number ${train.category}`}>
              {train.number}
              {(train.provisional || train.lost) && "?"}
            </b>
            <span>{placeOfTrain(train, catalogue)}</span>
            {train.waiting.length > 0 && (
              <i
                class="waits"
                role="img"
                title={say.train.waiting}
                aria-label={say.train.waiting}
              />
            )}
            {!!train.delay && train.delay > 0 && <em>+{train.delay}</em>}
          </button>
        ))}
        {!trains.length && <p class="quiet">{say.side.noTrains}</p>}
      </div>
    </section>
  );
}

function CommandLog() {
  const { picture, catalogue, zone } = useDistrict();
  const say = words.value;
  const commands = picture.commands.value;
  return (
    <section class="command-log">
      <h2>{say.side.commands}</h2>
      <ol class="scrolls">
        {commands.map(({ id, command, status, time, author, refusals }) => (
          <li key={id} class={status} title={refusals.map(sentence).join("\n")}>
            <span>{describeCommand(command, catalogue, say)}</span>
            <em>{say.statuses[status]}</em>
            <small>
              {[
                zone.seconds(Date.parse(time)),
                placeOfCommand(command, catalogue),
                author ?? say.automatic,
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
