import { useEffect, useRef, useState } from "preact/hooks";
import { useDistrict } from "../controls/context";
import { useFetched, whyNot } from "../controls/papers";
import { language } from "../preferences";
import { addressOf, fetchFile, save, type Typed, typedIn, useSheet } from "./calculating";
import { InputsForm } from "./inputs-form";
import { SheetView } from "./sheet-view";
import type { Form } from "./types";
import { designWords } from "./words";
import "./engineering.css";
import "./sheet.css";
import "./plots.css";

export function EngineeringPage() {
  const say = designWords.value;
  const { found, failure } = useFetched<Form[]>(`/design?language=${language.value}`, 0);
  // Kept while the other language's are on their way, so that nothing typed is lost.
  const known = useRef(found);
  known.current = found ?? known.current;
  const forms = known.current;
  const [wanted, setWanted] = useState(new URLSearchParams(location.search).get("calculation"));
  const [drafts, setDrafts] = useState<Record<string, Typed>>({});
  const form = forms?.find(({ calculation }) => calculation === wanted) ?? forms?.[0];
  if (!forms || !form) return <p class="engineering-wait">{failure || say.counting}</p>;
  const name = form.calculation;
  drafts[name] ??= typedIn(location.search, form);
  return (
    <section class="engineering-page">
      <nav aria-label={say.calculations}>
        {forms.map(({ calculation, title }) => (
          <a
            key={calculation}
            href={addressOf(calculation, drafts[calculation])}
            aria-current={calculation === name ? "page" : undefined}
            onClick={(event) => {
              if (event.ctrlKey || event.metaKey || event.shiftKey) return;
              event.preventDefault();
              setWanted(calculation);
            }}
          >
            {title}
          </a>
        ))}
      </nav>
      <Calculation
        key={name}
        form={form}
        typed={drafts[name]}
        change={(typed) => setDrafts((old) => ({ ...old, [name]: typed }))}
      />
    </section>
  );
}

function Calculation(props: { form: Form; typed: Typed; change(typed: Typed): void }) {
  const { form, typed } = props;
  const { line, path: district } = useDistrict();
  const say = designWords.value;
  const path = `${district}/design/${form.calculation}`;
  const { sheet, faults, asked } = useSheet(path, typed);
  const [unsaved, setUnsaved] = useState("");
  useEffect(() => {
    history.replaceState(null, "", addressOf(form.calculation, typed));
    setUnsaved("");
  }, [form.calculation, typed]);
  const isCurrent = asked === typed && !faults.length;
  const stem = `${line.id}-${form.calculation}`;
  const saver = (format: string, label = format.toUpperCase()) => (
    <button
      type="button"
      disabled={!isCurrent}
      onClick={() =>
        fetchFile(path, typed, format).then(
          (file) => save(file, `${stem}.${format}`),
          (error) => setUnsaved(error.status === 403 ? error.message : whyNot(error)),
        )
      }
    >
      {label}
    </button>
  );
  const general = faults.filter(({ field }) => !form.fields.some(({ key }) => key === field));
  const trouble = [
    ...general.map(({ message }) => message.replace(/\.?$/, ".")),
    general.length < faults.length && say.correct,
    faults.length > 0 && sheet && say.stale,
    unsaved,
  ].filter(Boolean);
  return (
    <>
      <InputsForm {...props} faults={faults} />
      <div class="calculated">
        <header>
          <h2>
            {form.title}
            {sheet?.subject && <span> · {sheet.subject}</span>}
            <small>{form.summary}</small>
            <small class="on-paper">{line.name}</small>
          </h2>
          <nav>
            {saver("xlsx")}
            {saver("json")}
            {!!sheet?.plots.length && saver("svg")}
            <button type="button" disabled={!isCurrent} onClick={() => print()}>
              {say.print}
            </button>
          </nav>
        </header>
        {trouble.length > 0 && (
          <p class="trouble" role="status">
            {trouble.join(" ")}
          </p>
        )}
        <div class={faults.length ? "sheet stale" : "sheet"} aria-busy={asked !== typed}>
          {sheet ? (
            <SheetView sheet={sheet}>
              <nav>
                <button
                  type="button"
                  disabled={!isCurrent}
                  onClick={() => save(new Blob([sheet.line_file ?? ""]), `${stem}-piece.yaml`)}
                >
                  {say.savePiece}
                </button>
                {sheet.changes_line && saver("yaml", say.saveLine)}
              </nav>
            </SheetView>
          ) : (
            !faults.length && <p class="engineering-wait">{say.counting}</p>
          )}
        </div>
      </div>
    </>
  );
}
