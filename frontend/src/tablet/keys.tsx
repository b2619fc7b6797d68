/** The keys under the mimic: every object of the station, then the chosen one's commands. */

import { useState } from "preact/hooks";
import type { FieldObject } from "../api/types";
import type { Target } from "../controls/controls";
import { describeCommand, describeState } from "../controls/describe";
import { isResponsible } from "../controls/roles";
import { words } from "../preferences";
import { Confirmation, Refused } from "./confirmation";
import type { TabletControls } from "./tablet-controls";
import { tabletWords } from "./words";

const KINDS = ["signal", "switch", "section", "crossing"] as const;
type Kind = (typeof KINDS)[number];

export function Keys({ controls }: { controls: TabletControls }) {
  const [kind, setKind] = useState<Kind>("signal");
  const proposal = controls.proposal.value;
  const setback = controls.setback.value;
  const target = controls.selected.value;
  return (
    <section class="keys">
      {proposal ? (
        <Confirmation controls={controls} proposal={proposal} />
      ) : setback ? (
        <Refused controls={controls} setback={setback} />
      ) : target?.kind === "object" ? (
        <CommandKeys controls={controls} target={target} />
      ) : (
        <ObjectKeys controls={controls} kind={kind} onKind={setKind} />
      )}
    </section>
  );
}

interface ObjectKeysProps {
  controls: TabletControls;
  kind: Kind;
  onKind: (kind: Kind) => void;
}

function ObjectKeys({ controls, kind, onKind }: ObjectKeysProps) {
  const say = tabletWords.value;
  const own = controls.district.line.objects.filter((each) => each.station === controls.station.id);
  const shown = own
    .filter((object) => object.kind === kind)
    .sort((a, b) => a.name.localeCompare(b.name, "ru", { numeric: true }));
  const letters = Math.max(0, ...shown.map(({ name }) => name.length));
  return (
    <>
      <nav>
        {KINDS.filter((each) => own.some((object) => object.kind === each)).map((each) => (
          <button
            key={each}
            type="button"
            aria-pressed={each === kind}
            onClick={() => onKind(each)}
          >
            {say.kinds[each]}
          </button>
        ))}
      </nav>
      <div class="object-keys" style={{ "--letters": letters }}>
        {shown.map((object) => (
          <ObjectKey key={object.id} controls={controls} object={object} />
        ))}
      </div>
    </>
  );
}

function ObjectKey({ controls, object }: { controls: TabletControls; object: FieldObject }) {
  return (
    <button
      type="button"
      class={object.role}
      onClick={() => controls.select({ kind: "object", id: object.id })}
    >
      {object.name}
    </button>
  );
}

function CommandKeys({ controls, target }: { controls: TabletControls; target: Target }) {
  const say = tabletWords.value;
  const { catalogue, picture } = controls.district;
  const object = catalogue.objects.get(target.id);
  const commands = controls.commandsFor(target);
  const authority = controls.authority.value;
  return (
    <>
      <header>
        <h2>
          {object && words.value.kinds[object.kind]} <b>{catalogue.name(target.id)}</b>
          <small>{object && describeState(object, picture.values(object.id), words.value)}</small>
        </h2>
        <button type="button" onClick={() => controls.select(null)}>
          {say.back}
        </button>
      </header>
      <div class="command-keys">
        {commands.map((command) => (
          <button
            key={JSON.stringify(command)}
            type="button"
            class={isResponsible(command) ? "responsible" : ""}
            onClick={() => controls.send(command)}
          >
            {describeCommand(command, catalogue, words.value)}
            {"reason" in command && "…"}
          </button>
        ))}
        {!commands.length && (
          <p class="why-not" role="status">
            {authority === "whole" ? say.nothingHere : say.authority[authority]}
          </p>
        )}
      </div>
    </>
  );
}
