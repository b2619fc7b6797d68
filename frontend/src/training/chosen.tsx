import { describeCommand, describeState } from "../controls/describe";
import { Heading } from "../controls/heading";
import { commandsFor } from "../controls/offers";
import { words } from "../preferences";
import { PossibleFaults } from "./faults";
import { type InstructorControls, isLocal, type Lesson } from "./instructor-controls";
import { ObjectPicker } from "./object-picker";
import { trainingWords } from "./words";

/** The object that the instructor has picked: its faults, and its buttons at the station. */
export function Chosen({ controls, lesson }: { controls: InstructorControls; lesson: Lesson }) {
  const say = trainingWords.value;
  const { district } = controls;
  const target = controls.selected.value?.kind === "train" ? null : controls.selected.value;
  const object = target?.kind === "object" && district.catalogue.objects.get(target.id);
  const commands = target ? commandsFor(target, district).filter(isLocal) : [];
  return (
    <section class="chosen">
      <h2>{say.object}</h2>
      <ObjectPicker />
      {!target && <p class="quiet">{say.hint}</p>}
      {target && <Heading target={target} />}
      {object && <p>{describeState(object, district.picture.values(object.id), words.value)}</p>}
      {target && <PossibleFaults controls={controls} lesson={lesson} target={target} />}
      {commands.length > 0 && (
        <div class="at-the-panel">
          <h2>{say.atThePanel}</h2>
          <small>{say.atThePanelIs}</small>
          {commands.map((command) => (
            <button
              key={JSON.stringify(command)}
              type="button"
              onClick={() => controls.send(command)}
            >
              {describeCommand(command, district.catalogue, words.value)}
            </button>
          ))}
        </div>
      )}
    </section>
  );
}
