import type { Gestures } from "../editing/gestures";
import { Floating } from "../floating";
import { graphWords } from "../words";
import { wordsOf } from "./layer";

/** The words of the rings that were clicked. */
export function ViolationNote({ gestures }: { gestures: Gestures }) {
  const [opened, say] = [gestures.note.value, graphWords.value];
  if (!opened) return null;
  const { zone } = gestures.view.controls.district;
  const close = () => {
    gestures.note.value = null;
  };
  return (
    <Floating x={opened.x + 8} y={opened.y + 8} label={say.layers.violations} close={close}>
      {opened.violations.map((violation) => (
        <p key={violation.message} class="violation">
          <time>{zone.minutes(Date.parse(violation.time))}</time>
          {wordsOf(violation)}
        </p>
      ))}
    </Floating>
  );
}
