/** Breaking and mending. */

import type { Target } from "../controls/controls";
import type { Fault, InstructorControls, Lesson } from "./instructor-controls";
import { trainingWords } from "./words";

const POST_FAULTS: Fault[] = ["link", "wrong_clock"];

interface Props {
  controls: InstructorControls;
  lesson: Lesson;
}

/** What can go wrong with one object, or with one station and its post. */
export function PossibleFaults({ controls, lesson, target }: Props & { target: Target }) {
  const say = trainingWords.value;
  const { catalogue } = controls.district;
  const post = (catalogue.stations.get(target.id) ?? catalogue.objects.get(target.id))?.post;
  // A line's post need not be any station's.
  const hasPost =
    target.kind === "station" || catalogue.objects.get(target.id)?.kind === "line_track";
  const own = (lesson.possible[target.id] ?? []).filter((fault) => !POST_FAULTS.includes(fault));
  const choices = [
    ...own.map((fault) => ({ object: target.id, fault })),
    ...(post && hasPost ? POST_FAULTS.map((fault) => ({ object: post, fault })) : []),
  ];
  return (
    <ul class="faults possible">
      {choices.map(({ object, fault }) => {
        const broken = lesson.broken.some((each) => each.object === object && each.fault === fault);
        const type = broken ? "mend" : "break";
        return (
          <li key={`${object} ${fault}`} class={broken ? "broken" : ""}>
            <span>{say.faults[fault]}</span>
            <button type="button" onClick={() => controls.act({ type, object, fault })}>
              {say[type]}
            </button>
          </li>
        );
      })}
      {!choices.length && <li class="quiet">{say.unbreakable}</li>}
    </ul>
  );
}

export function BrokenList({ controls, lesson }: Props) {
  const say = trainingWords.value;
  const { catalogue, line } = controls.district;
  const targetOf = (object: string, fault: Fault): Target => {
    const station = POST_FAULTS.includes(fault)
      ? line.stations.find(({ post }) => post === object)
      : catalogue.stations.get(object);
    return station ? { kind: "station", id: station.id } : { kind: "object", id: object };
  };
  return (
    <section class="broken-list">
      <h2>
        {say.broken} <small>{lesson.broken.length}</small>
      </h2>
      <ul class="faults">
        {lesson.broken.map(({ object, fault }) => {
          const target = targetOf(object, fault);
          const place = target.kind === "object" && catalogue.place(target.id);
          return (
            <li key={`${object} ${fault}`} class="broken">
              <button type="button" class="plain" onClick={() => controls.click(target)}>
                <span>{say.faults[fault]}</span>
                <small>{[place, catalogue.name(target.id)].filter(Boolean).join(", ")}</small>
              </button>
              <button type="button" onClick={() => controls.act({ type: "mend", object, fault })}>
                {say.mend}
              </button>
            </li>
          );
        })}
        {!lesson.broken.length && <li class="quiet">{say.allWell}</li>}
      </ul>
    </section>
  );
}
