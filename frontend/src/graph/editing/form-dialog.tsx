import { useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { useControls, useDistrict } from "../../controls/context";
import { words } from "../../preferences";
import { graphWords } from "../words";
import { answersOf, dateOf, type Field, type Form, type Typed, textOf } from "./form";
import { pencilOf, whyNotWritten } from "./pencil";
import "../../controls/command-dialog.css";
import "./editing.css";

/** The open form. It keeps what was typed until the centre has taken it. */
export function FormDialog() {
  const form = pencilOf(useControls()).form.value;
  const key = useMemo(() => Symbol(form?.title), [form]);
  return form && <Dialog key={key} form={form} />;
}

function Dialog({ form }: { form: Form }) {
  const controls = useControls();
  const [pencil, { zone, now }, say] = [pencilOf(controls), controls.district, graphWords.value];
  const box = useRef<HTMLDialogElement>(null);
  const typed = useSignal<Typed>({});
  const fault = useSignal("");
  const busy = useSignal(false);
  const close = () => pencil.form.peek() === form && pencil.open(null);

  useLayoutEffect(() => {
    box.current?.showModal();
    const wanted = [":is(input, select):invalid", "input:not([type=date])"];
    const first = wanted.map((each) => box.current?.querySelector<HTMLElement>(each)).find(Boolean);
    first?.focus();
    if (first instanceof HTMLInputElement) first.select();
  }, []);

  const submit = async (event: SubmitEvent) => {
    event.preventDefault();
    if (busy.peek()) return;
    const onward = event.submitter?.classList.contains("onward");
    const { answers, unread } = answersOf(
      form.fields(typed.peek()),
      typed.peek(),
      zone,
      now.peek(),
    );
    fault.value = unread ? complaint(unread) : (form.fault?.(answers) ?? "");
    if (fault.peek()) return;
    busy.value = true;
    try {
      const next = await form.send(answers);
      if (pencil.form.peek() === form) pencil.open((onward && next) || null);
    } catch (error) {
      fault.value = whyNotWritten(error);
    } finally {
      busy.value = false;
    }
  };
  const type = (name: string, text: string) => {
    typed.value = { ...typed.peek(), [name]: text };
  };

  return (
    <dialog
      ref={box}
      class="command-dialog graph-form"
      aria-label={form.title}
      onClose={close}
      // Keys typed here are not for the desk behind.
      onKeyDown={(event) => event.stopPropagation()}
    >
      <form onSubmit={submit}>
        <header>
          <h2>{form.title}</h2>
          <small>{form.subject}</small>
        </header>
        {form.hint && <p>{form.hint}</p>}
        {form.fields(typed.value).map((field) => (
          <Question key={field.name} field={field} typed={typed.value} type={type} />
        ))}
        {fault.value && <p role="alert">{fault.value}</p>}
        <footer>
          <button type="submit" class="primary" disabled={busy.value}>
            {form.action ?? say.write}
          </button>
          {form.onward && (
            <button type="submit" class="onward" disabled={busy.value}>
              {form.onward}
            </button>
          )}
          <button type="button" onClick={close}>
            {words.value.dialog.cancel}
          </button>
        </footer>
      </form>
    </dialog>
  );
}

function complaint({ name, type, min, max }: Field): string {
  const { fields, faults } = graphWords.value;
  const number = faults.number(type === "number", min, max);
  const wanted = { time: faults.time, text: faults.empty, choice: faults.empty }[type as string];
  return `${fields[name]}: ${wanted ?? number}`;
}

interface Props {
  field: Field;
  typed: Typed;
  type(name: string, text: string): void;
}

function Question({ field, typed, type }: Props) {
  const [{ zone, now }, say] = [useDistrict(), graphWords.value];
  const { name, required, options = [] } = field;
  const into = (key: string) => (event: Event) =>
    type(key, (event.currentTarget as HTMLInputElement).value);
  const id = `graph-form-${name}`;
  const common = { id, name, required, value: textOf(field, typed, zone), onInput: into(name) };
  const choices = (group?: string) =>
    options
      .filter((option) => option.group === group)
      .map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ));
  return (
    <div class={field.wide ? "question wide" : "question"}>
      <label for={id}>{say.fields[name]}</label>
      {field.type === "choice" ? (
        <select {...common}>
          {!(required && common.value) && <option value="">{field.blank ?? "—"}</option>}
          {choices()}
          {[...new Set(options.flatMap(({ group }) => group ?? []))].map((group) => (
            <optgroup key={group} label={group}>
              {choices(group)}
            </optgroup>
          ))}
        </select>
      ) : (
        <input
          {...common}
          autocomplete="off"
          inputMode={field.type === "text" ? "text" : "decimal"}
          maxLength={field.type === "text" ? field.max : undefined}
          pattern={field.pattern}
          placeholder={field.blank}
        />
      )}
      {field.type === "time" && (
        <input
          type="date"
          aria-label={`${say.period.date} (${say.fields[name]})`}
          value={dateOf(field, typed, zone, now.peek())}
          onInput={into(`${name}.day`)}
        />
      )}
    </div>
  );
}
