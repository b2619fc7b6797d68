import { CommandLine } from "../command-line/command-line";
import { useControls } from "../controls/context";
import { describeCommand, describeState } from "../controls/describe";
import { commandToSet } from "../controls/ends";
import { SetbackCard } from "../controls/setback-card";
import { words } from "../preferences";

/** The strip under the mimic: the command line, what to do next, and what is under the pointer. */
export function CommandBar() {
  const { me } = useControls();
  return (
    <div class="command-bar">
      {me.may_command && <CommandLine />}
      <Prompt />
      <PointedAt />
      <SetbackCard />
    </div>
  );
}

function Prompt() {
  const controls = useControls();
  const { catalogue } = controls.district;
  const say = words.value;
  const choice = controls.choosing.value;
  const route = controls.preview.value;
  if (!choice) {
    const watching = controls.me.role === "supervisor" ? say.prompt.supervisor : say.prompt.viewer;
    return <p class="prompt quiet">{controls.me.may_command ? say.prompt.idle : watching}</p>;
  }
  const clicked = [choice.start, ...(choice.via ?? [])].map((id) => catalogue.name(id));
  const orVariant = controls.variants.value.length ? ` ${say.prompt.orVariant}` : "";
  const choose = (shunting: boolean) => () => {
    controls.choosing.value = { start: choice.start, shunting };
  };
  return (
    <div class="prompt choosing">
      {controls.kindsFrom(choice.start).map((shunting) => (
        <button
          key={shunting}
          type="button"
          aria-pressed={shunting === choice.shunting}
          onClick={choose(shunting)}
        >
          {shunting ? say.prompt.shunting : say.prompt.train}
        </button>
      ))}
      <b>{catalogue.place(choice.start)}</b>
      {route
        ? describeCommand(commandToSet(route), catalogue, say)
        : `${clicked.join(" → ")} → ${say.prompt.chooseEnd}${orVariant}`}
      <kbd>Esc</kbd>
    </div>
  );
}

function PointedAt() {
  const { district, pointedAt } = useControls();
  const say = words.value;
  const object = district.catalogue.objects.get(pointedAt.value ?? "");
  if (!object || object.kind === "station") return null;
  return (
    <p class="pointed-at">
      {say.kinds[object.kind]} <b>{object.name}</b>:{" "}
      {describeState(object, district.picture.values(object.id), say)}
    </p>
  );
}
