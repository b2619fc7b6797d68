import { useEffect, useState } from "preact/hooks";
import { ApiError } from "../api/http";
import type { Schemas } from "../api/types";
import { useDistrict } from "../controls/context";
import { useToday, whyNot } from "../controls/papers";
import { isDay } from "../district/wall-clock";
import { orderWords } from "../orders/words";
import { Findings } from "./findings";
import { Names } from "./names";
import { type Choices, MAX_UPLOAD_BYTES, upload } from "./upload";
import { timetableWords } from "./words";
import "./loading.css";

type Preview = Schemas["Preview"];

/** A file's preview, asked for again with each choice, and the button that loads it. */
export function Loading({ file, leave }: { file: File; leave(): void }) {
  const { path, stream } = useDistrict();
  const say = timetableWords.value;
  const today = useToday();
  const [name, setName] = useState(file.name.slice(0, 100));
  const [choices, setChoices] = useState<Choices>({
    name,
    from: today,
    matches: new Map(),
    othersOutside: false,
    partial: false,
  });
  const choose = (part: Partial<Choices>) => setChoices({ ...choices, ...part });
  const [answer, setAnswer] = useState<{ to?: Choices; preview?: Preview; failure?: string }>({});
  const [sending, setSending] = useState(false);
  const { preview, failure } = answer;

  useEffect(() => {
    if (file.size > MAX_UPLOAD_BYTES) return setAnswer({ to: choices, failure: say.tooLarge });
    const wanted = new AbortController();
    upload<Preview>(`${path}/timetables/preview`, file, choices, wanted.signal).then(
      (preview) => setAnswer({ to: choices, preview }),
      (error) => {
        const failure = error instanceof ApiError ? whyNot(error) : say.unread;
        if (!wanted.signal.aborted) setAnswer((old) => ({ ...old, to: choices, failure }));
      },
    );
    return () => wanted.abort();
  }, [choices]);

  function load(): void {
    const fail = (failure: string) => setAnswer({ preview, to: choices, failure });
    if (!stream.isLive) {
      fail(orderWords.value.failures.offline);
      return;
    }
    setSending(true);
    upload(`${path}/timetables`, file, { ...choices, name }).then(leave, (error) => {
      setSending(false);
      fail(whyNot(error));
    });
  }

  const busy = sending || answer.to !== choices;
  const ready = !busy && name.trim() && preview?.obstacles.length === 0;
  return (
    <div class="sheet loading" aria-busy={busy}>
      <header>
        <h2>{say.loading}</h2>
        <label>
          {say.name}
          <input value={name} maxLength={100} onInput={(e) => setName(e.currentTarget.value)} />
        </label>
        <label>
          {say.from}
          <input
            type="date"
            min={today}
            defaultValue={today}
            onChange={({ currentTarget: { value } }) => isDay(value) && choose({ from: value })}
          />
        </label>
        <button type="button" disabled={sending} onClick={leave}>
          {say.leave}
        </button>
        <button type="button" class="primary" disabled={!ready} onClick={load}>
          {say.putInForce}
        </button>
      </header>
      {failure && <p role="alert">{failure}</p>}
      {!preview && !failure && <p class="nothing">{say.reading}</p>}
      {preview && (
        <div class="panes">
          <Names names={preview.names} choices={choices} choose={choose} />
          <Findings preview={preview} choices={choices} choose={choose} />
        </div>
      )}
    </div>
  );
}
