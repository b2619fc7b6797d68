import { useEffect, useRef, useState } from "preact/hooks";
import type { Thread } from "../../api/types";
import { MINUTE } from "../../district/zone";
import { originOf } from "../editing/form";
import { Floating } from "../floating";
import type { GraphView } from "../view";
import { graphWords } from "../words";

const TYPING_MS = 200;

/** Finds a train of any day by number, index, locomotive or driver, and brings it on screen. */
export function Search({ view }: { view: GraphView }) {
  const { district } = view.controls;
  const say = graphWords.value;
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState("");
  const [found, setFound] = useState<Thread[] | "failed" | null>(null);

  const ask = (wanted: string) =>
    district.threads
      .search(wanted, district.now.peek() + (district.isReplay ? 0 : MINUTE))
      .catch(() => "failed" as const);

  useEffect(() => {
    if (!text.trim()) return setFound(null);
    let current = true;
    const look = () => ask(text.trim()).then((answer) => current && setFound(answer));
    const timer = setTimeout(look, TYPING_MS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [text]);

  const close = () => {
    setText("");
    setFound(null);
  };
  const choose = ({ id, events }: Thread) => {
    const now = district.now.peek();
    const times = events.map(({ time }) => Math.min(Date.parse(time), now));
    view.controls.click({ kind: "train", id });
    view.hours.bringIn(times[0] ?? now, times.at(-1) ?? now);
    close();
  };
  const press = async (event: KeyboardEvent) => {
    event.stopPropagation();
    const wanted = input.current?.value.trim().toUpperCase();
    if (event.key === "Escape") close();
    if (event.key === "ArrowDown") input.current?.parentElement?.querySelector("button")?.focus();
    if (event.key !== "Enter" || !wanted) return;
    // Asked afresh: the list may still be that of fewer letters.
    const answer = await ask(input.current?.value.trim() ?? "");
    const trains = answer === "failed" ? [] : answer;
    const best = trains.find(({ number }) => number === wanted) ?? trains[0];
    if (best) choose(best);
    else setFound(answer);
  };

  const corner = found && input.current?.getBoundingClientRect();
  return (
    <div class="search">
      <input
        ref={input}
        type="search"
        maxLength={100}
        autocomplete="off"
        placeholder={say.search.label}
        aria-label={say.search.label}
        title={say.search.by}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
        onKeyDown={press}
      />
      {corner && (
        <Floating
          x={corner.left}
          y={corner.bottom + 4}
          owner={input.current}
          label={say.search.by}
          close={close}
        >
          <div class="command-list found">
            {found === "failed" && <p class="quiet">{say.noAnswer}</p>}
            {!found.length && <p class="quiet">{say.search.nothing}</p>}
            {found !== "failed" &&
              found.map((thread) => (
                <button key={thread.id} type="button" onClick={() => choose(thread)}>
                  <b class={thread.category}>{thread.number}</b>
                  {originOf(thread, district)}
                  <small>
                    {[thread.card?.locomotive, thread.card?.driver].filter(Boolean).join(" · ")}
                  </small>
                </button>
              ))}
          </div>
        </Floating>
      )}
    </div>
  );
}
