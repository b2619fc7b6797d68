import { useDistrict } from "../controls/context";
import { placeOf } from "./bits";
import { gistOf } from "./gist";
import type { Frame } from "./types";
import type { Look } from "./watch";
import { causeOf, linkWords } from "./words";

/** What has passed on a link, newest first. Each opens into its whole text. */
export function Frames({ look: { link, table } }: { look: Look }) {
  const say = linkWords.value;
  const { zone, catalogue } = useDistrict();
  const buttonAt = (place: number) => table.telecontrols.find((b) => placeOf(b) === place)?.name;
  const gist = (frame: Frame) =>
    frame.kind === "error" ? causeOf(frame.text) : gistOf(frame, (id) => catalogue.name(id));
  const seen = new Map<string, number>();
  // Several frames may share a millisecond.
  const keyOf = ({ time }: Frame) => time + seen.set(time, (seen.get(time) ?? 0) + 1).get(time);
  return (
    <section class="link-frames">
      <h3>
        {say.frames} <small>{say.ways}</small>
      </h3>
      <div class="sheet">
        {link.recent.map((frame) => (
          <details key={keyOf(frame)} class={`${frame.way} ${frame.kind}`}>
            <summary>
              <time>{zone.seconds(Date.parse(frame.time)) + frame.time.slice(19, 23)}</time>
              <b>
                {frame.kind === "error" ? "!" : frame.way === "in" ? "←" : "→"}{" "}
                {say.kinds[frame.kind] ?? frame.kind}
              </b>
              <span>{gist(frame)}</span>
            </summary>
            {frame.buttons.length > 0 && <p>{frame.buttons.map(buttonAt).join(" + ")}</p>}
            <code>{frame.text}</code>
          </details>
        ))}
        {!link.recent.length && <p class="quiet">{say.noFrames}</p>}
      </div>
    </section>
  );
}
