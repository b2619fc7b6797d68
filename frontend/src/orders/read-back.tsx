import { useState } from "preact/hooks";
import type { RegisteredOrder } from "../api/types";
import { useDistrict } from "../controls/context";
import { useMayWrite, usePen } from "../controls/papers";
import { closePaper, openPaper, PaperDialog } from "./paper-dialog";
import { orderWords } from "./words";

interface Props {
  order: RegisteredOrder;
  station: string;
}

/** A station that has not acknowledged. The dispatcher clicks it when it has done so by telephone. */
export function AwaitedStation(props: Props) {
  const name = useDistrict().catalogue.name(props.station);
  if (!useMayWrite()) return <span class="awaited-station">{name}</span>;
  return (
    <button
      type="button"
      class="awaited-station"
      title={orderWords.value.readBack.record}
      onClick={() => openPaper(<ReadBack {...props} />)}
    >
      {name}
    </button>
  );
}

function ReadBack({ order, station }: Props) {
  const { catalogue } = useDistrict();
  const say = orderWords.value;
  const pen = usePen(closePaper);
  const [name, setName] = useState("");
  return (
    <PaperDialog
      title={say.readBack.title(catalogue.name(station))}
      pen={pen}
      action={say.readBack.confirm}
      ready={!!name.trim()}
      onSubmit={() =>
        pen.write(`/orders/${order.number}/acknowledge`, { station, repeated_by: name })
      }
    >
      <p class="wording">
        <b>{say.order(order.number)}.</b> {order.text}
      </p>
      <label class="field">
        <span>{say.readBack.who}</span>
        <input
          value={name}
          maxLength={100}
          onInput={(event) => setName(event.currentTarget.value)}
        />
      </label>
    </PaperDialog>
  );
}
