/** For the side panel: the orders that are awaited, and the marks on tracks. */

import { useComputed } from "@preact/signals";
import type { Mark } from "../api/types";
import { useControls, useDistrict } from "../controls/context";
import { useMayWrite, usePen, useToday } from "../controls/papers";
import { MINUTE } from "../district/zone";
import { endingOrder, onTracks, remarksOf, undoing, whatOf, whenOf, whereOf } from "./marks";
import { OrderForm } from "./order-form";
import { closePaper, openPaper, PaperDialog } from "./paper-dialog";
import { AwaitedStation } from "./read-back";
import { orderWords } from "./words";
import "./in-force.css";

export function InForce() {
  const { picture } = useDistrict();
  const say = orderWords.value;
  const orders = Object.values(picture.orders.value);
  const marks = onTracks(Object.values(picture.marks.value));
  if (!orders.length && !marks.length) return null;
  return (
    <section class="in-force">
      <h2>
        {say.marks.title} <small>{orders.length + marks.length}</small>
      </h2>
      <ol class="scrolls">
        {orders.map((order) => (
          <li key={order.number} class="order" title={order.text}>
            <p>
              <b>{say.order(order.number)}</b> {order.title}
            </p>
            <footer>
              <em>{say.awaited}:</em>
              {order.stations
                .filter((station) => !order.acknowledged[station])
                .map((station) => (
                  <AwaitedStation key={station} order={order} station={station} />
                ))}
            </footer>
          </li>
        ))}
        {marks.map((mark) => (
          <MarkRow key={mark.id} mark={mark} />
        ))}
      </ol>
    </section>
  );
}

function MarkRow({ mark }: { mark: Mark }) {
  const controls = useControls();
  const { catalogue, zone, now, picture } = controls.district;
  const say = orderWords.value.marks;
  const minute = useComputed(() => Math.floor(now.value / MINUTE) * MINUTE).value;
  const overruns = mark.planned_end && !mark.end && Date.parse(mark.planned_end) <= minute;
  const ending = endingOrder(mark, Object.values(picture.orders.value));
  return (
    <li class={`mark${mark.in_force ? "" : " to-come"}`}>
      <button
        type="button"
        class="plain"
        title={remarksOf(mark).join(" · ")}
        onClick={() => controls.reveal({ kind: "object", id: mark.object ?? "" })}
      >
        <span>
          <b>{whatOf(mark)}</b> {whereOf(mark, catalogue)}
        </span>
        <small>
          {!mark.in_force && `${say.toCome} `}
          {whenOf(mark, zone, useToday())}
          {overruns && <em> · {say.overrun}</em>}
          {ending && ` · ${say.ending(ending.number)}`}
        </small>
      </button>
      {useMayWrite() && (
        <button type="button" onClick={() => openPaper(<EndMark mark={mark} />)}>
          {say.end}
        </button>
      )}
    </li>
  );
}

/** What an order began, an order should end; but a station may be out of reach. */
function EndMark({ mark }: { mark: Mark }) {
  const { catalogue, zone } = useDistrict();
  const say = orderWords.value.marks;
  const pen = usePen(closePaper);
  const end = () => pen.write(`/marks/${encodeURIComponent(mark.id)}/end`);
  const { order } = mark;
  return (
    <PaperDialog
      title={`${whatOf(mark)}: ${whereOf(mark, catalogue)}`}
      pen={pen}
      action={order ? say.endByOrder : say.end}
      onSubmit={order ? () => openPaper(<OrderForm first={undoing(mark)} />) : end}
      others={
        order && (
          <button type="button" onClick={end}>
            {say.endNow}
          </button>
        )
      }
    >
      <p class="quiet">{[whenOf(mark, zone, useToday()), ...remarksOf(mark)].join(" · ")}</p>
      <p>{order ? say.cameByOrder(order) : say.endsAtOnce}</p>
    </PaperDialog>
  );
}
