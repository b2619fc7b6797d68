import { useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { useDistrict } from "../controls/context";
import { usePen } from "../controls/papers";
import { stamp } from "../district/wall-clock";
import { MINUTE } from "../district/zone";
import { closePaper, PaperDialog } from "../orders/paper-dialog";
import { minutesBetween } from "./clock";
import { firstStop } from "./ends";
import { Field } from "./field";
import { timetableWords } from "./words";

const FURTHEST = 24 * 60;

interface Props {
  train: Schemas["DayTrain"];
  action: "move" | "cancel" | "restore";
}

export function ChangeTrain({ train, action }: Props) {
  const { zone, catalogue } = useDistrict();
  const say = timetableWords.value;
  const pen = usePen(closePaper);
  const first = firstStop(train);
  const moved = train.change?.minutes ?? 0;
  const after = (minutes: number) => Date.parse(first.departure) + (minutes - moved) * MINUTE;
  const [typed, setTyped] = useState({ minutes: String(moved), clock: zone.minutes(after(moved)) });
  const [reason, setReason] = useState("");
  const minutes = wholeMinutes(typed.minutes);
  const valid = !Number.isNaN(minutes);
  const setMinutes = (text: string) => {
    const by = wholeMinutes(text);
    setTyped({ minutes: text, clock: Number.isNaN(by) ? "" : zone.minutes(after(by)) });
  };
  const setClock = (clock: string) => {
    const by = minutesBetween(zone.minutes(after(0)), clock);
    setTyped({ minutes: Number.isNaN(by) ? "" : String(by), clock });
  };
  const form = { action, run: train.id, reason, ...(action === "move" && { minutes }) };
  const when = (by: number) => stamp(new Date(after(by)).toISOString(), zone);
  return (
    <PaperDialog
      title={say.titles[action](train.number)}
      pen={pen}
      action={say.confirm[action]}
      ready={action !== "move" || (valid && minutes !== moved)}
      onSubmit={() => pen.write("/timetable/changes", form)}
    >
      <p>
        {catalogue.name(first.station)}, {when(action === "move" ? 0 : moved)}
        {action === "move" && valid && minutes !== 0 && <b> → {when(minutes)}</b>}
      </p>
      {action === "move" && (
        <div class="blanks">
          <Field label={say.newTime} value={typed.clock} set={setClock} autofocus />
          <Field label={say.byMinutes} value={typed.minutes} set={setMinutes} />
        </div>
      )}
      <Field label={say.reason} value={reason} set={setReason} maxLength={200} />
    </PaperDialog>
  );
}

function wholeMinutes(text: string): number {
  const minutes = Number(/^[+-]?\d+$/.exec(text.trim().replace("−", "-"))?.[0]);
  return Math.abs(minutes) <= FURTHEST ? minutes : Number.NaN;
}
