import { useEffect, useState } from "preact/hooks";
import { ApiError, post } from "../api/http";
import type { Schemas } from "../api/types";
import { useDistrict } from "../controls/context";
import { useFetched, usePen, useToday, whyNot } from "../controls/papers";
import { language } from "../preferences";
import { BlankField, labelOf } from "./blank-field";
import { readBlanks, type Template, type Typed } from "./blanks";
import type { Undoing } from "./marks";
import { closePaper, PaperDialog } from "./paper-dialog";
import { orderWords } from "./words";

type Form = Schemas["OrderForm"];
type Draft = Schemas["OrderDraft"];

const TYPING_MS = 200;

/** The centre's wording of exactly this form, or why it will not take it. */
function useDraft(form: Form | null): { draft?: Draft; refusal?: string } {
  const { path, stream, picture } = useDistrict();
  const [answer, setAnswer] = useState<{ asked: string; draft?: Draft; refusal?: string }>();
  const asked = JSON.stringify(form);
  const live = stream.link.value === "live";
  // What stood in the way may have gone: a route, or another dispatcher.
  const obstacles = answer?.refusal && JSON.stringify([picture.routes.value, picture.duty.value]);
  useEffect(() => {
    if (!form || !live) return;
    let wanted = true;
    const ask = () =>
      post<Draft>(`${path}/orders/draft`, form).then(
        (draft) => wanted && setAnswer({ asked, draft }),
        (error) => {
          const refusal = error instanceof ApiError ? whyNot(error) : orderWords.value.unread;
          if (wanted) setAnswer({ asked, refusal });
        },
      );
    const timer = setTimeout(ask, TYPING_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [path, asked, live, obstacles]);
  if (answer?.asked === asked) return answer;
  return live || !form ? {} : { refusal: orderWords.value.failures.offline };
}

/** Only text that has been shown can be registered. */
export function OrderForm({ first }: { first?: Undoing }) {
  const { zone, now, line } = useDistrict();
  const say = orderWords.value;
  const today = useToday();
  const pen = usePen(closePaper);
  const templates = useFetched<Template[]>("/orders/templates", 0);
  const [chosen, choose] = useState<string | undefined>(first?.template);
  const [typed, setTyped] = useState<Typed>(first?.blanks ?? {});
  const [stations, setStations] = useState<string[]>([]);
  const [copyTo, setCopyTo] = useState("");

  const template = templates.found?.find(({ id }) => id === chosen) ?? templates.found?.[0];
  const read = template && readBlanks(template, typed, zone, today, now.peek());
  const slip = read?.missing.length
    ? say.form.fillIn(read.missing.map((blank) => labelOf(blank).toLowerCase()).join("; "))
    : read?.fault && say.form.faults[read.fault];
  const common = { stations, copy_to: copyTo, language: language.value };
  const form =
    template && !slip ? { template: template.id, blanks: read?.blanks, ...common } : null;
  const { draft, refusal } = useDraft(form);
  const failure = refusal || templates.failure;
  const type = (name: string, text: string) => setTyped((old) => ({ ...old, [name]: text }));
  const toggle = (id: string) => () =>
    setStations((old) => (old.includes(id) ? old.filter((other) => other !== id) : [...old, id]));

  return (
    <PaperDialog
      title={say.newOrder}
      kind="wide"
      pen={pen}
      action={say.form.register}
      ready={!!draft}
      pinned={
        <>
          {" "}
          <output class={`wording ${draft ? "" : failure ? "failure" : "quiet"}`}>
            {draft?.text ?? (failure || slip || say.form.checking)}
          </output>
          <small>{say.form.rule}</small>
        </>
      }
      onSubmit={() => form && draft && pen.write("/orders", form)}
    >
      <label class="field">
        <span>{say.form.template}</span>
        <select
          name="template"
          value={template?.id}
          onInput={(event) => choose(event.currentTarget.value)}
        >
          {templates.found?.map(({ id, title, title_ru }) => (
            <option key={id} value={id}>
              {language.value === "ru" ? title_ru : title}
            </option>
          ))}
        </select>
      </label>
      <div class="blanks">
        {template?.blanks.map((blank) => (
          <BlankField key={blank.name} blank={blank} typed={typed} type={type} />
        ))}
      </div>
      <fieldset class="field addressees">
        <legend>{say.form.addressees}</legend>
        {line.stations.map(({ id, name }) => {
          const concerned = !!draft?.stations.includes(id) && !stations.includes(id);
          return (
            <label key={id}>
              <input
                type="checkbox"
                checked={concerned || stations.includes(id)}
                disabled={concerned}
                onChange={toggle(id)}
              />
              {name}
            </label>
          );
        })}
      </fieldset>
      <label class="field">
        <span>
          {say.copyTo} <small>{say.form.optional}</small>
        </span>
        <input
          value={copyTo}
          maxLength={2000}
          placeholder={say.form.copyHint}
          onInput={(event) => setCopyTo(event.currentTarget.value)}
        />
      </label>
    </PaperDialog>
  );
}
