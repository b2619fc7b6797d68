import type { Command } from "../api/types";
import { words } from "../preferences";
import { useControls } from "./context";
import type { Target } from "./controls";
import { describeCommand } from "./describe";
import { isResponsible, mayGive } from "./roles";

const TRAIN_NUMBER = "[0-9]{1,5}[0-9A-Za-zА-Яа-я\\/\\-]{0,11}";

/** An object's commands, for its menu and for the side panel. */
export function CommandList({ target, commands }: { target: Target; commands: Command[] }) {
  const { me } = useControls();
  if (!me.may_command) return null;
  if (target.kind === "train") return <TrainNumberForm key={target.id} train={target.id} />;
  const own = commands.filter((command) => mayGive(me, command));
  const button = (command: Command) => (
    <CommandButton key={JSON.stringify(command)} command={command} />
  );
  return (
    <div class="command-list">
      {own.filter((command) => !isResponsible(command)).map(button)}
      {own.some(isResponsible) && <h3>{words.value.commands.responsible}</h3>}
      {own.filter(isResponsible).map(button)}
    </div>
  );
}

export function CommandButton({ command }: { command: Command }) {
  const controls = useControls();
  const { catalogue } = controls.district;
  const route = "route" in command ? catalogue.routes.get(command.route ?? "") : undefined;
  const offer = (on: boolean) => () => {
    controls.offered.value = (on && route) || null;
  };
  return (
    <button
      type="button"
      class={command.type}
      onClick={() => controls.send(command)}
      onPointerEnter={offer(true)}
      onPointerLeave={offer(false)}
      onFocus={offer(true)}
      onBlur={offer(false)}
    >
      {describeCommand(command, catalogue, words.value)}
      {"reason" in command && "…"}
    </button>
  );
}

function TrainNumberForm({ train }: { train: string }) {
  const controls = useControls();
  const say = words.value.train;
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    const number = String(new FormData(form).get("number"));
    form.reset();
    controls.send({ type: "set_train_number", train, number });
  };
  return (
    <form class="train-number" onSubmit={submit}>
      <input
        name="number"
        required
        pattern={TRAIN_NUMBER}
        autocomplete="off"
        placeholder={say.number}
        aria-label={say.number}
      />
      <button type="submit">{say.renumber}</button>
    </form>
  );
}
