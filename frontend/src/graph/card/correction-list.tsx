import { useSignal } from "@preact/signals";
import type { Schemas, Thread } from "../../api/types";
import { useControls } from "../../controls/context";
import { HOUR } from "../../district/zone";
import { pencilOf } from "../editing/pencil";
import { signedBy } from "../marks/describe";
import { graphWords } from "../words";

/** The centre counts a whole millisecond into the moment that it is asked about. */
const JUST_BEFORE_MS = 3;

/** Who corrected a thread, when and why. Each can put the thread as it was on the sheet. */
export function CorrectionList({ thread }: { thread: Thread }) {
  const controls = useControls();
  const [{ district }, pencil, say] = [controls, pencilOf(controls), graphWords.value];
  const failed = useSignal(false);
  const corrections = thread.corrections ?? [];
  if (!corrections.length) return null;
  const before = pencil.before.value;
  const shown = before?.train === thread.id ? before.time : null;

  const toggle = async ({ time }: Schemas["CorrectionView"]) => {
    pencil.before.value = null;
    if (shown === time) return;
    const times = thread.events.map((event) => Date.parse(event.time));
    const at = Date.parse(time) - JUST_BEFORE_MS;
    const [first = at, last = at] = [times[0], times.at(-1)];
    const ids = [thread.id, ...corrections.map(({ other }) => other)];
    try {
      const all = await district.threads.asRecorded(first - HOUR, last + HOUR, at);
      const threads = all.filter(({ id }) => ids.includes(id));
      pencil.before.value = { train: thread.id, time, threads };
      failed.value = false;
    } catch {
      failed.value = true;
    }
  };

  return (
    <>
      <h3>{say.card.corrections}</h3>
      <ol class="corrections">
        {corrections.map((correction, index) => (
          <li key={index}>
            {!district.isReplay && pencil.sheetShown.value && (
              <button
                type="button"
                class="plain"
                aria-pressed={shown === correction.time}
                onClick={() => toggle(correction)}
              >
                {say.card.before}
              </button>
            )}
            {say.done[correction.type]}
            {correction.former && ` (${say.was(correction.former.number)})`}
            <small>{signedBy(correction, district)}</small>
            {correction.reason && <p class="users-text">{correction.reason}</p>}
          </li>
        ))}
      </ol>
      {failed.value && <p class="note">{say.noAnswer}</p>}
    </>
  );
}
