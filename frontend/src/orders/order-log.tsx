import type { RegisteredOrder } from "../api/types";
import { useDistrict } from "../controls/context";
import { useMayWrite } from "../controls/papers";
import { stamp } from "../district/wall-clock";
import { cancelling, endingOrder, undoing } from "./marks";
import { OrderForm } from "./order-form";
import { openPaper } from "./paper-dialog";
import { AwaitedStation } from "./read-back";
import { orderWords } from "./words";

/** Newest first. Times of another day than `day` carry their date. */
export function OrderLog({ orders, day }: { orders: RegisteredOrder[]; day: string }) {
  const { columns } = orderWords.value;
  return (
    <table class="order-log">
      <thead>
        <tr>
          {Object.values(columns).map((name) => (
            <th key={name}>{name}</th>
          ))}
          <th />
        </tr>
      </thead>
      <tbody>
        {[...orders].reverse().map((order) => (
          <Row key={order.number} order={order} day={day} />
        ))}
      </tbody>
    </table>
  );
}

export function standingOf(order: RegisteredOrder, when: (time: string) => string) {
  const say = orderWords.value;
  if (order.cancelled_by) return { state: "cancelled", text: say.cancelledBy(order.cancelled_by) };
  if (!order.in_effect) return { state: "awaited", text: say.awaits };
  return { state: "settled", text: say.inEffect(when(order.in_effect)) };
}

function Row({ order, day }: { order: RegisteredOrder; day: string }) {
  const { zone, catalogue } = useDistrict();
  const say = orderWords.value;
  const when = (time: string) => stamp(time, zone, day);
  const { state, text } = standingOf(order, when);
  return (
    <tr class={state}>
      <th scope="row">{order.number}</th>
      <td>
        {when(order.issued.time)}
        <small>{order.issued.by}</small>
      </td>
      <td>
        <b>{order.title}</b> <span class="standing">{text}</span>
        <p>{order.text}</p>
        {order.copy_to && (
          <small>
            {say.copyTo}: {order.copy_to}
          </small>
        )}
      </td>
      <td>
        <ul>
          {order.stations.map((station) => {
            const word = order.acknowledged[station];
            return !word && state === "awaited" ? (
              <li key={station}>
                <AwaitedStation order={order} station={station} /> <em>{say.awaited}</em>
              </li>
            ) : (
              <li key={station}>
                {word ? "✓" : "—"} {catalogue.name(station)}{" "}
                <span class="quiet">
                  {word
                    ? `${when(word.time)} · ${word.repeated_by ?? word.by}`
                    : say.unacknowledged}
                  {word?.repeated_by && ` · ${say.recordedBy(word.by)}`}
                </span>
              </li>
            );
          })}
        </ul>
      </td>
      <td>{useMayWrite() && <Undo order={order} />}</td>
    </tr>
  );
}

/** Each opens a further order, filled in. */
function Undo({ order }: { order: RegisteredOrder }) {
  const { marks, orders } = useDistrict().picture;
  const say = orderWords.value;
  const mark = Object.values(marks.value).find((each) => each.order === order.number);
  const reopening = mark && !endingOrder(mark, Object.values(orders.value)) && undoing(mark);
  // Cancelling one of these would not bring back what it has ended.
  const final =
    order.template === "cancellation" || (order.template === "open_track" && order.in_effect);
  return (
    <div class="undo">
      {reopening && reopening.template === "open_track" && (
        <button type="button" onClick={() => openPaper(<OrderForm first={reopening} />)}>
          {say.reopen}
        </button>
      )}
      {!order.cancelled_by && !final && (
        <button
          type="button"
          class="plain"
          onClick={() => openPaper(<OrderForm first={cancelling(order.number)} />)}
        >
          {say.cancelOrder}
        </button>
      )}
    </div>
  );
}
