import { sentence, words } from "../preferences";
import { CommandButton } from "./command-list";
import { useControls } from "./context";
import { describeCommand, placeOfCommand } from "./describe";
import { remediesFor } from "./remedies";

export function SetbackCard() {
  const controls = useControls();
  const setback = controls.setback.value;
  if (!setback) return null;
  const { catalogue } = controls.district;
  const say = words.value;
  const reasons = [
    setback.own && say.refusal[setback.own],
    setback.detail,
    ...setback.refusals.map(sentence),
  ];
  const dismiss = () => {
    controls.setback.value = null;
  };
  return (
    <div class="setback" role="alert">
      <h2>
        <strong>
          {setback.own === "unanswered" || setback.own === "no_effect"
            ? say.statuses.timed_out
            : say.refusal.title}
        </strong>
        <span>{describeCommand(setback.command, catalogue, say)}</span>
        <small>{placeOfCommand(setback.command, catalogue)}</small>
        <button type="button" class="plain" aria-label={say.close} onClick={dismiss}>
          <kbd>Esc</kbd>
        </button>
      </h2>
      <ul>
        {[...new Set(reasons)].filter(Boolean).map((reason) => (
          <li key={reason}>{reason}</li>
        ))}
      </ul>
      {remediesFor(setback, controls.district).map((remedy) => (
        <CommandButton key={remedy.type} command={remedy} />
      ))}
    </div>
  );
}
