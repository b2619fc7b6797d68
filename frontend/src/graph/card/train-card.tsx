/** A train's card, times, marks and corrections, whether it is running or has left. */

import { useSignalEffect } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Thread } from "../../api/types";
import { useControls } from "../../controls/context";
import { Fact } from "../../desk/fact";
import { HOUR } from "../../district/zone";
import { figure } from "../../preferences";
import { endOfSecond, executedVisits, type GraphEvent } from "../course";
import { drawEvent, join, moveEvent, renumber, split } from "../editing/corrections";
import { FormDialog } from "../editing/form-dialog";
import { pencilOf } from "../editing/pencil";
import { markOffers, type Offer } from "../editing/sheet-menu";
import { cover } from "../keep-painted";
import { labelOf, signedBy } from "../marks/describe";
import { MOMENT_KINDS } from "../marks/forms";
import { MarkFacts } from "../marks/mark-facts";
import { signed } from "../paint-threads";
import { graphWords } from "../words";
import { CorrectionList } from "./correction-list";
import { fillCard } from "./form";
import "./card.css";

export function TrainCard({ id }: { id: string }) {
  const controls = useControls();
  const [{ district }, pencil, say] = [controls, pencilOf(controls), graphWords.value];
  const { threads, picture, now } = district;

  useEffect(() => {
    threads.kept = id;
    return () => {
      threads.kept = undefined;
    };
  }, [threads, id]);
  // On a screen with only the mimic, nothing else fetches the threads.
  useSignalEffect(() => {
    if (!pencil.sheetShown.value) cover(district, now.value - 9 * HOUR, now.value);
  });

  const [train, recorded] = [picture.trains.value[id], threads.executed.value.get(id)];
  const thread = train ? { events: [], ...recorded, ...train } : recorded;
  if (!thread) return null;
  const { card } = thread;
  const marks = threads.marks.value.filter((mark) => mark.train === id);
  return (
    <div class="train-card">
      {card && (
        <dl>
          <Fact name={say.fields.index}>{card.index}</Fact>
          <Fact name={say.fields.mass}>{!!card.mass && figure(card.mass)}</Fact>
          <Fact name={say.fields.length}>{!!card.length && figure(card.length)}</Fact>
          <Fact name={say.fields.locomotive}>{card.locomotive}</Fact>
          <Fact name={say.fields.driver}>{card.driver}</Fact>
          <Fact name={say.card.filled}>{signedBy(card.filled, district)}</Fact>
        </dl>
      )}
      <Times thread={thread} />
      {marks.length > 0 && <h3>{say.layers.marks}</h3>}
      {marks.map((mark) => (
        <details key={mark.id}>
          <summary>
            {say.kinds[mark.kind]}: {labelOf(mark, district)}
          </summary>
          <MarkFacts mark={mark} />
        </details>
      ))}
      <CorrectionList thread={thread} />
      <Actions thread={thread} running={!!train} />
      {!pencil.sheetShown.value && <FormDialog />}
    </div>
  );
}

function Times({ thread }: { thread: Thread }) {
  const controls = useControls();
  const [{ district }, pencil, say] = [controls, pencilOf(controls), graphWords.value];
  const { catalogue, zone } = district;
  const visits = executedVisits(
    thread,
    district.isReplay ? endOfSecond(district.now.value) : Infinity,
  );
  const clock = (event?: GraphEvent) => {
    if (!event) return null;
    const { corrected } = event;
    const was = corrected?.original && zone.minutes(Date.parse(corrected.original));
    const title =
      corrected && `${was ? say.was(was) : say.byHand} · ${signedBy(corrected, district)}`;
    return (
      <button
        type="button"
        class={corrected ? "plain corrected" : "plain"}
        title={title}
        disabled={!pencil.mayCorrect}
        onClick={() => pencil.open(moveEvent(thread, event, pencil))}
      >
        {zone.minutes(Date.parse(event.time))}
        {was && <s>{was}</s>}
      </button>
    );
  };
  if (!visits.length) return null;
  return (
    <table>
      <thead>
        <tr>
          {say.card.columns.map((name) => (
            <th key={name}>{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {visits.map(({ station, track, came, left }) => (
          <tr key={`${station} ${(came ?? left)?.time}`}>
            <td>{catalogue.name(station)}</td>
            <td>{catalogue.name(track ?? "")}</td>
            <td>{came === left ? "—" : clock(came)}</td>
            <td>{clock(left)}</td>
            <td class={(came?.running ?? 0) > 0 ? "amiss" : "quiet"}>
              {came?.running ? signed(came.running) : ""}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Actions({ thread, running }: { thread: Thread; running: boolean }) {
  const controls = useControls();
  const [pencil, say] = [pencilOf(controls), graphWords.value.actions];
  const last = thread.events.at(-1);
  const at = {
    train: thread.id,
    level: last && { station: last.station },
    time: running || !last ? undefined : Date.parse(last.time),
  };
  const own: (Offer | false)[] = [
    { label: say.card, form: () => fillCard(thread, pencil) },
    // The side panel gives a dispatcher a quicker way to number a running train.
    !(running && controls.me.may_command) && {
      label: say.renumber,
      form: () => renumber(thread, pencil),
    },
    { label: say.join, form: () => join(thread, pencil) },
    thread.events.length > 1 && { label: say.split, form: () => split(thread, pencil) },
    { label: say.draw_event, form: () => drawEvent({ train: thread.id }, pencil) },
  ];
  const offers = [...(pencil.mayCorrect ? own : []), ...markOffers(MOMENT_KINDS, at, pencil)];
  return (
    <footer>
      {offers.map(
        (offer) =>
          offer && (
            <button key={offer.label} type="button" onClick={() => pencil.open(offer.form())}>
              {offer.label}…
            </button>
          ),
      )}
    </footer>
  );
}
