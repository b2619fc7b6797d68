import { useState } from "preact/hooks";
import { useControls } from "../controls/context";
import { usePen } from "../controls/papers";
import { closePaper, openPaper, PaperDialog } from "../orders/paper-dialog";
import { adviceOf } from "./advice";
import { planWords } from "./words";

export const reportDelay = (number = "") => openPaper(<DelayForm first={number} />);

function DelayForm({ first }: { first: string }) {
  const say = planWords.value.delay;
  const threads = adviceOf(useControls()).forecast.value?.trains ?? [];
  const [number, setNumber] = useState(first);
  const [minutes, setMinutes] = useState("");
  const pen = usePen(closePaper);
  const send = () => pen.write("/plan/delays", { number: number.trim(), minutes: Number(minutes) });
  return (
    <PaperDialog title={say.title} kind="delay-form" pen={pen} action={say.send} onSubmit={send}>
      <label>
        {say.train}
        <input
          required
          list="forecast-numbers"
          autocomplete="off"
          value={number}
          onInput={(event) => setNumber(event.currentTarget.value)}
        />
      </label>
      <label>
        {say.minutes}
        <input
          required
          type="number"
          min={0}
          max={720}
          autofocus={!!first}
          value={minutes}
          onInput={(event) => setMinutes(event.currentTarget.value)}
        />
      </label>
      <p class="quiet">{say.hint}</p>
      <datalist id="forecast-numbers">
        {threads.map((thread) => (
          <option key={thread.id} value={thread.number} />
        ))}
      </datalist>
    </PaperDialog>
  );
}
