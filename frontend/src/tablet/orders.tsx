/** Orders that this station must acknowledge, and what is closed or restricted around it. */

import { useEffect } from "preact/hooks";
import { CALLS, ring } from "../alarms/bell";
import type { RegisteredOrder, Station } from "../api/types";
import { useControls, useDistrict } from "../controls/context";
import { usePen, useToday } from "../controls/papers";
import { stamp } from "../district/wall-clock";
import { onTracks, whatOf, whenOf, whereOf } from "../orders/marks";
import { closePaper, openPaper, PaperDialog } from "../orders/paper-dialog";
import { orderWords } from "../orders/words";
import { muted } from "../preferences";
import "./orders.css";

function useIsOfficerOf({ id }: Station): boolean {
  const { role, stations } = useControls().me;
  return role === "duty_officer" && (!stations.length || stations.includes(id));
}

/** A band and not a dialog: an order must never take a tap that was meant for a signal. */
export function OrdersToAcknowledge({ station }: { station: Station }) {
  const { picture, stream } = useDistrict();
  const say = orderWords.value;
  const orders = Object.values(picture.orders.value).filter(
    ({ stations, acknowledged }) => stations.includes(station.id) && !acknowledged[station.id],
  );
  const audible = useIsOfficerOf(station) && !muted.value && stream.link.value === "live";
  const newest = audible && orders.at(-1)?.number;
  useEffect(() => {
    if (!newest) return;
    ring("medium");
    const timer = setInterval(() => ring("medium"), CALLS.medium.everyMs);
    return () => clearInterval(timer);
  }, [newest]);

  const [order] = orders;
  if (!order) return null;
  return (
    <section class="order-call" role="alert">
      <div>
        <h2>
          {say.order(order.number)} · {order.title}{" "}
          {orders.length > 1 && <span>{say.tablet.more(orders.length - 1)}</span>}
        </h2>
        <p>{order.text}</p>
      </div>
      <button type="button" onClick={() => openPaper(<Reading order={order} station={station} />)}>
        {say.tablet.read}
      </button>
    </section>
  );
}

function Reading({ order, station }: { order: RegisteredOrder; station: Station }) {
  const { zone } = useDistrict();
  const say = orderWords.value;
  const pen = usePen(closePaper);
  const isOfficer = useIsOfficerOf(station);
  return (
    <PaperDialog
      title={`${say.order(order.number)} · ${order.title}`}
      kind="wide"
      pen={pen}
      action={isOfficer && say.tablet.acknowledge}
      leave={isOfficer ? say.tablet.later : undefined}
      onSubmit={() => pen.write(`/orders/${order.number}/acknowledge`, { station: station.id })}
    >
      <p class="wording">{order.text}</p>
      <p class="quiet">
        {order.issued.by} · {stamp(order.issued.time, zone)}
        {order.copy_to && ` · ${say.copyTo}: ${order.copy_to}`}
      </p>
      {!isOfficer && <p>{say.tablet.officersOnly}</p>}
    </PaperDialog>
  );
}

export function StationMarks({ station }: { station: Station }) {
  const { picture, catalogue, zone } = useDistrict();
  const today = useToday();
  const marks = onTracks(Object.values(picture.marks.value)).filter(({ stations }) =>
    stations.includes(station.id),
  );
  if (!marks.length) return null;
  return (
    <ul class="station-marks">
      {marks.map((mark) => (
        <li key={mark.id} class={mark.in_force ? undefined : "to-come"}>
          <b>{whatOf(mark)}</b> {whereOf(mark, catalogue).replace(`${station.name}, `, "")}{" "}
          <small>
            {!mark.in_force && `${orderWords.value.marks.toCome} `}
            {whenOf(mark, zone, today)}
          </small>
        </li>
      ))}
    </ul>
  );
}
