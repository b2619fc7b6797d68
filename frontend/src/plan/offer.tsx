import { useEffect, useState } from "preact/hooks";
import { figure, sentence } from "../preferences";
import type { Advice } from "./advice";
import { eventsAt, pairOf, threadOf } from "./forecast";
import type { Change, Proposal } from "./types";
import { planWords } from "./words";

/** A proposal may be replaced under the pointer, and a click meant for the old one must miss. */
const ARMING_MS = 500;

/** A proposal or a trial, with what it changes. Give it the proposal's id as its key. */
export function Offer({ advice, offer }: { advice: Advice; offer: Proposal }) {
  const say = planWords.value;
  const [armed, arm] = useState(false);
  useEffect(() => {
    const timer = setTimeout(arm, ARMING_MS, true);
    return () => clearTimeout(timer);
  }, []);
  const [isTrial, isOff] = [offer === advice.trial.value, advice.mode.value === "off"];
  const [busy, minutes] = [!!advice.busy.value, figure(Math.abs(offer.saved))];
  const acceptance = (label: string) =>
    advice.mayDecide && (
      <button
        type="button"
        class="primary"
        disabled={!armed || busy || isOff}
        onClick={() => advice.accept(offer)}
      >
        {label}
      </button>
    );
  if (!isTrial && !offer.changes.length) return <p class="start">{acceptance(say.follow)}</p>;

  const show = ({ trains: [train = "", other], station }: Change) => {
    const thread = threadOf(offer.forecast, train);
    const pair = other && pairOf({ train, other });
    const meeting = offer.forecast.meetings.find((each) => pairOf(each) === pair);
    const event = meeting ?? eventsAt(thread, station)[0] ?? thread?.events.at(-1);
    const time = Date.parse(event?.time ?? offer.forecast.time);
    const trains = other ? [train, other] : [train];
    advice.show({ trains, station: event?.station, start: time, end: time });
  };
  return (
    <div class="offer">
      <header>
        <p>
          <b>{isTrial ? say.trial : say.proposal}</b>
          <em class={offer.saved < 0 ? "costs" : ""} title={say.weighted}>
            {offer.saved ? say[offer.saved > 0 ? "saves" : "costs"](minutes) : say.even}
          </em>
        </p>
        {acceptance(say.accept)}
      </header>
      <ol class="scrolls">
        {offer.changes.map((change) => (
          <li key={change.message} class={change.kind}>
            <button type="button" class="plain" onClick={() => show(change)}>
              {sentence(change)}
            </button>
          </li>
        ))}
        {!offer.changes.length && <li class="quiet">{say.sameOrder}</li>}
      </ol>
      {isTrial && (
        <footer>
          {isOff && <small>{say.switchOn}</small>}
          <button type="button" disabled={busy} onClick={() => advice.discard()}>
            {say.discard}
          </button>
          <button type="button" disabled={busy} onClick={() => advice.tryOut(offer.pins)}>
            {say.again}
          </button>
        </footer>
      )}
    </div>
  );
}
