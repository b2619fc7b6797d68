/** The second look that some commands need before they go: a reason, or just "are you sure". */

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Command } from "../api/types";
import { words } from "../preferences";
import { useControls, useDistrict } from "./context";
import { describeCommand, placeOfCommand } from "./describe";
import { isShunting } from "./ends";
import { isResponsible } from "./roles";
import "./command-dialog.css";

type Of<Type> = Extract<Command, { type: Type }>;

export function CommandDialog() {
  const command = useControls().asking.value;
  return command && <Question key={JSON.stringify(command)} first={command} />;
}

function Question({ first }: { first: Command }) {
  const controls = useControls();
  const { catalogue, picture } = controls.district;
  const say = words.value.dialog;
  const box = useRef<HTMLDialogElement>(null);
  const draft = useSignal(first);
  const command = draft.value;
  const responsible = isResponsible(command);
  const change = (changed: Command) => {
    draft.value = changed;
  };
  const close = () => {
    controls.asking.value = null;
  };
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    controls.dispatch(command);
  };
  useLayoutEffect(() => {
    box.current?.showModal();
    box.current?.querySelector<HTMLElement>("[name=reason]")?.focus();
  }, []);
  const incomplete =
    ("reason" in command && !command.reason.trim()) ||
    ("sections" in command && !command.sections.length);
  return (
    <dialog
      ref={box}
      class={`command-dialog${responsible ? " responsible" : ""}`}
      aria-labelledby="command-asked"
      onClose={close}
      // Keys typed here are not for the desk behind.
      onKeyDown={(event) => event.stopPropagation()}
    >
      <form onSubmit={submit}>
        <header>
          {responsible && <strong>{say.responsible}</strong>}
          <h2 id="command-asked">{describeCommand(command, catalogue, words.value)}</h2>
          <small>{placeOfCommand(command, catalogue)}</small>
        </header>
        <p>
          {command.type === "take_duty"
            ? say.takeOver(picture.duty.value.holder ?? "")
            : say.cautions[command.type]}
        </p>
        {command.type === "artificial_release" && <Sections command={command} change={change} />}
        {command.type === "calling_on" && <RouteChoice command={command} change={change} />}
        {"reason" in command && (
          <label>
            {say.reason}
            <input
              name="reason"
              maxLength={300}
              autocomplete="off"
              value={command.reason}
              onInput={(event) => change({ ...command, reason: event.currentTarget.value })}
            />
          </label>
        )}
        <footer>
          <button type="button" onClick={close}>
            {say.cancel}
          </button>
          <button type="submit" class="primary" disabled={incomplete}>
            {responsible ? say.toSupervisor : say.send}
          </button>
        </footer>
      </form>
    </dialog>
  );
}

interface Part<Type> {
  command: Of<Type>;
  change(command: Command): void;
}

function Sections({ command, change }: Part<"artificial_release">) {
  const { catalogue, picture, line } = useDistrict();
  const station = useRef(catalogue.objects.get(command.sections[0] ?? "")?.station).current;
  const isChosen = (id: string) => command.sections.includes(id);
  const locked = line.objects.filter(
    ({ id, station: own }) => own === station && (picture.values(id).locked || isChosen(id)),
  );
  const toggle = (id: string) => () => {
    const others = command.sections.filter((other) => other !== id);
    change({ ...command, sections: isChosen(id) ? others : [...others, id] });
  };
  return (
    <fieldset>
      <legend>{words.value.dialog.sections}</legend>
      {locked.map(({ id, name }) => (
        <label key={id}>
          <input type="checkbox" checked={isChosen(id)} onChange={toggle(id)} />
          {name}
          {picture.values(id).occupied && <em>{words.value.section.occupied}</em>}
        </label>
      ))}
    </fieldset>
  );
}

function RouteChoice({ command, change }: Part<"calling_on">) {
  const { catalogue } = useDistrict();
  const say = words.value;
  const routes = catalogue.routesFrom(command.signal).filter((route) => !isShunting(route));
  return (
    <label>
      {say.facts.route}
      <select
        value={command.route ?? ""}
        onChange={(event) => change({ ...command, route: event.currentTarget.value || undefined })}
      >
        <option value="">{say.dialog.asSwitchesLie}</option>
        {routes.map(({ id }) => (
          <option key={id} value={id}>
            {describeCommand({ type: "set_route", route: id }, catalogue, say)}
          </option>
        ))}
      </select>
    </label>
  );
}
