import type { Mark } from "../../api/types";
import { useControls } from "../../controls/context";
import { planOffers } from "../../plan/sheet-offers";
import { fillCard } from "../card/form";
import { Floating } from "../floating";
import { whenOf } from "../marks/describe";
import { addMark, MOMENT_KINDS, PERIOD_KINDS } from "../marks/forms";
import { MarkFacts } from "../marks/mark-facts";
import { MarkSample } from "../tools/samples";
import { graphWords } from "../words";
import * as corrections from "./corrections";
import type { Form, Pointed } from "./form";
import type { Gestures, Opened } from "./gestures";
import { type Pencil, pencilOf } from "./pencil";

export interface Offer {
  label: string;
  form(): Form;
  kind?: Mark["kind"];
}

export function markOffers(kinds: Mark["kind"][], at: Pointed, pencil: Pencil): Offer[] {
  return kinds
    .filter((kind) => pencil.mayMark(kind))
    .map((kind) => ({
      kind,
      label: graphWords.value.kinds[kind],
      form: () => addMark(kind, at, pencil),
    }));
}

function correctionOffers({ at = {}, event, thread: foreseen }: Opened, pencil: Pencil): Offer[] {
  if (!pencil.mayCorrect || at.until || foreseen) return [];
  const { district, selected } = pencil.controls;
  const say = graphWords.value.actions;
  const thread = district.threads.executed.peek().get(at.train ?? "");
  const chosen = selected.peek()?.kind === "train" ? selected.peek()?.id : undefined;
  const train = at.train ?? chosen;
  const draw = {
    label: say.draw_event,
    form: () => corrections.drawEvent({ ...at, train }, pencil),
  };
  if (!thread) return [draw];
  const cut = event ? Date.parse(event.time) : at.time;
  return [
    event && { label: say.move_event, form: () => corrections.moveEvent(thread, event, pencil) },
    event && {
      label: say.remove_event,
      form: () => corrections.removeEvent(thread, event, pencil),
    },
    draw,
    { label: say.renumber, form: () => corrections.renumber(thread, pencil) },
    { label: say.join, form: () => corrections.join(thread, pencil) },
    { label: say.split, form: () => corrections.split(thread, pencil, cut) },
    { label: say.card, form: () => fillCard(thread, pencil) },
  ].filter((offer) => !!offer);
}

/** What can be written at a place on the sheet, and the mark that is there already. */
export function SheetMenu({ gestures }: { gestures: Gestures }) {
  const controls = useControls();
  const [opened, pencil, say] = [gestures.menu.value, pencilOf(controls), graphWords.value];
  if (!opened) return null;
  const { district } = controls;
  const { at } = opened;
  const close = () => {
    gestures.menu.value = null;
  };
  const kinds =
    at?.train || opened.thread
      ? MOMENT_KINDS
      : [...PERIOD_KINDS, ...(at?.until ? [] : MOMENT_KINDS)];
  const groups = at ? [markOffers(kinds, at, pencil), correctionOffers(opened, pencil)] : [];
  const offers = groups.filter((group) => group.length);
  // The latest copy, in case somebody else has ended it meanwhile.
  const mark = district.threads.marks.value.find(({ id }) => id === opened.mark?.id);
  const pinnings = at ? planOffers(gestures.view.ahead, at, opened.thread, close) : [];
  if (!offers.length && !pinnings.length && !mark) return null;
  const ends = opened.thread
    ? undefined
    : at?.level?.link?.map((band) => band.station.name).join(" — ");
  const number = (opened.thread ?? district.threads.executed.value.get(at?.train ?? ""))?.number;
  const times = [at?.time, at?.until].flatMap((time) => (time ? whenOf(time, district) : []));
  const choose = (offer: Offer) => () => {
    close();
    pencil.open(offer.form());
  };
  return (
    <Floating x={opened.x + 8} y={opened.y + 8} label={say.addMark} close={close}>
      {mark && (
        <>
          <h2 class="heading">
            <b>{say.kinds[mark.kind]}</b>
            {mark.in_force && <small>{say.mark.inForce}</small>}
          </h2>
          <MarkFacts mark={mark} done={close} />
        </>
      )}
      {at?.level && offers.length + pinnings.length > 0 && (
        <h2 class="heading">
          <span>
            <b>{number}</b> {ends ?? district.catalogue.name(at.level.station)}
          </span>
          <small>{(at.time ? times : [say.blanks.now, ...times]).join("–")}</small>
        </h2>
      )}
      {pinnings.length > 0 && <div class="plan-offers">{pinnings}</div>}
      {offers.map((group) => (
        <div key={group[0]?.label} class="command-list">
          {group.map((offer) => (
            <button key={offer.label} type="button" onClick={choose(offer)}>
              {offer.kind && <MarkSample kind={offer.kind} />}
              {offer.label}…
            </button>
          ))}
        </div>
      ))}
    </Floating>
  );
}
