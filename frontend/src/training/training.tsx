import { useSignalEffect } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { useControls, useDistrict } from "../controls/context";
import { describeCommand } from "../controls/describe";
import { LostBanner } from "../desk/top-bar";
import { Mimic } from "../mimic/mimic";
import { words } from "../preferences";
import { SignedIn } from "../sign-in/signed-in";
import { Chosen } from "./chosen";
import { BrokenList } from "./faults";
import type { InstructorControls, Outcome } from "./instructor-controls";
import { AddTrain, Speed, WorkTrain } from "./traffic";
import { trainingWords } from "./words";
import "./training.css";

const REFRESH_MS = 2000;

export function Training({ controls }: { controls: InstructorControls }) {
  const say = trainingWords.value;
  const { district, me } = controls;
  const lesson = controls.lesson.value;

  useEffect(() => {
    controls.refresh();
    const timer = setInterval(() => district.stream.isLive && controls.refresh(), REFRESH_MS);
    return () => clearInterval(timer);
  }, [controls, district]);
  useSignalEffect(() => {
    document.title = `${trainingWords.value.title} · ${words.value.product}`;
  });

  return (
    <div class={`instructor ${district.stream.link.value}`}>
      <header class="top-bar">
        <div>
          <strong class="stamp">{say.frame}</strong>
          <h1>{say.title}</h1>
          <nav>
            <a href="/">{words.value.views["/"]}</a>
          </nav>
        </div>
        <Clock />
        <div>
          <SignedIn me={me} onUnreachable={() => district.stream.drop()} />
        </div>
      </header>
      <LostBanner />
      <main>
        <Mimic station={controls.enlarged.value} />
        <Scope />
        <Report outcome={controls.outcome.value} />
      </main>
      {lesson && (
        <aside>
          <Chosen controls={controls} lesson={lesson} />
          <BrokenList controls={controls} lesson={lesson} />
        </aside>
      )}
      {lesson && (
        <footer>
          <Speed controls={controls} lesson={lesson} />
          <AddTrain controls={controls} lesson={lesson} />
          <WorkTrain controls={controls} lesson={lesson} />
        </footer>
      )}
    </div>
  );
}

function Clock() {
  const { now, zone } = useDistrict();
  return (
    <div class="clock">
      <time>{zone.seconds(now.value)}</time>
    </div>
  );
}

/** Enlarges the station of whatever is picked, and goes back. */
function Scope() {
  const { selected, enlarged, district } = useControls();
  const target = selected.value;
  const station =
    target?.kind === "station"
      ? target.id
      : district.catalogue.objects.get(target?.id ?? "")?.station;
  if (!enlarged.value && !station) return null;
  const toggle = () => {
    enlarged.value = enlarged.value ? null : (station ?? null);
  };
  return (
    <button type="button" class="scope" onClick={toggle}>
      {enlarged.value ? words.value.wholeDistrict : trainingWords.value.enlarge}
    </button>
  );
}

/** Faults and speed show their own results, so only a failure of theirs is told here. */
function Report({ outcome }: { outcome: Outcome | null }) {
  const say = trainingWords.value;
  const { catalogue } = useDistrict();
  if (!outcome) return null;
  const { action, failure } = outcome;
  if (failure) {
    return (
      <p class="report failed" role="alert">
        {failure.detail ? say.refused(failure.detail) : say.unanswered}
      </p>
    );
  }
  return (
    <p class="report" role="status">
      {action.type === "add_train" && say.added(action.number)}
      {action.type === "delay_train" && say.delayed(action.number, action.minutes)}
      {action.type === "turn_train" && say.turned(action.number)}
      {action.type === "remove_train" && say.removed(action.number)}
      {action.type === "work_locally" &&
        say.worked(describeCommand(action.command, catalogue, words.value))}
    </p>
  );
}
