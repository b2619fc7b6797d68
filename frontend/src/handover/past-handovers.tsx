import { useDistrict } from "../controls/context";
import { useFetched } from "../controls/papers";
import { periodOf, stamp } from "../district/wall-clock";
import { orderWords } from "../orders/words";
import { useHandover } from "./signing";
import { type Handover, SignedSummary } from "./summary";
import { handoverWords } from "./words";

export function PastHandovers({ day, show }: { day: string; show(id: string): void }) {
  const { zone, picture } = useDistrict();
  const say = handoverWords.value;
  const { found } = useFetched<Handover[]>(
    `/handovers?${periodOf(day, zone)}`,
    picture.revised.handovers.value,
  );
  if (!found?.length) return null;
  return (
    <p class="past-handovers">
      <span class="quiet">{say.past}</span>
      {found.map(({ id, outgoing, incoming, status }) => (
        <button key={id} type="button" class={status} onClick={() => show(id)}>
          <b>{stamp((incoming ?? outgoing).time, zone, day)}</b> {outgoing.by}{" "}
          {incoming ? `→ ${incoming.by}` : <small>{say.statuses[status]}</small>}
        </button>
      ))}
    </p>
  );
}

export function HandoverPage({ id, leave }: { id: string; leave(): void }) {
  const say = handoverWords.value;
  const { found, failure } = useHandover(id);
  return (
    <>
      <header>
        <button type="button" onClick={leave}>
          {say.toLog}
        </button>
        <h2>{say.title}</h2>
        <button type="button" class="primary" disabled={!found} onClick={() => print()}>
          {orderWords.value.print}
        </button>
      </header>
      {failure && <p role="alert">{failure}</p>}
      {found && (
        <article class="handover-sheet">
          <SignedSummary handover={found} />
        </article>
      )}
    </>
  );
}
