import { CommandLine } from "../command-line/command-line";
import { useControls } from "../controls/context";
import { describeCommand, describeState } from "../controls/describe";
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
  if (!choice)
    return (
      <p class="prompt quiet">{controls.me.may_command ? say.prompt.idle : say.prompt.viewer}</p>
    );
  const choose = (shunting: boolean) => () => {
    controls.choosing.value = { ...choice, shunting };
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
        ? describeCommand({ type: "set_route", route: route.id }, catalogue, say)
        : `${catalogue.name(choice.start)} → ${say.prompt.chooseEnd}`}
      <kbd>Esc</kbd>
    </div>
  );
}

function PointedAt() {
  const { district, pointedAt } = useControls();
  const say = words.value;
  const object = district.catalogue.objects.get(pointedAt.value ?? "");
  if (!object) return null;
  return (
    <p class="pointed-at">
      {say.kinds[object.kind]} <b>{object.name}</b>:{" "}
      {describeState(object, district.picture.values(object.id), say)}
    </p>
  );
}
