import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Typed, Upload } from "./calculating";
import { symbolOf } from "./numbers";
import type { Fault, Field, Form } from "./types";
import { designWords } from "./words";

const MAX_TABLE_BYTES = 2 ** 20;
const BLANKS = { number: "", ordinate: "___+__", clock: "__:__" };

export function InputsForm(props: {
  form: Form;
  typed: Typed;
  faults: Fault[];
  change(typed: Typed): void;
}) {
  const { form, typed, faults } = props;
  const say = designWords.value;
  const groups = new Map<string, Field[]>();
  for (const field of form.fields) {
    groups.set(field.group, [...(groups.get(field.group) ?? []), field]);
  }
  const row = (field: Field) => (
    <FieldRow
      key={field.key}
      field={field}
      value={typed[field.key]}
      faults={faults.filter((fault) => fault.field === field.key)}
      set={(value) => {
        const { [field.key]: _, ...others } = typed;
        props.change(value === field.usual ? others : { ...others, [field.key]: value });
      }}
    />
  );
  const folded = (fields: Field[], title: string) => (
    <Folded
      key={title}
      title={title}
      wanted={fields.some(({ key }) => key in typed || faults.some(({ field }) => field === key))}
    >
      {fields.map(row)}
    </Folded>
  );
  return (
    <form aria-label={say.inputs} onSubmit={(event) => event.preventDefault()}>
      <header>
        <h3>{say.inputs}</h3>
        {Object.keys(typed).length > 0 && (
          <button type="button" class="plain" onClick={() => props.change({})}>
            {say.reset}
          </button>
        )}
      </header>
      {[...groups].map(([title, fields]) => {
        const usual = fields.filter(({ advanced }) => !advanced);
        const rare = fields.filter(({ advanced }) => advanced);
        if (!usual.length) return folded(rare, title || say.more);
        return (
          <fieldset key={title}>
            {title && <legend>{title}</legend>}
            {usual.map(row)}
            {rare.length > 0 && folded(rare, say.more)}
          </fieldset>
        );
      })}
    </form>
  );
}

/** It opens by itself for a changed or faulty input, and never closes under the cursor. */
function Folded(props: { title: string; wanted: boolean; children: ComponentChildren }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details open={isOpen || props.wanted} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{props.title}</summary>
      {props.children}
    </details>
  );
}

function FieldRow(props: {
  field: Field;
  value: string | Upload | undefined;
  faults: Fault[];
  set(value: string | Upload): void;
}) {
  const { field, value, faults, set } = props;
  const id = `input-${field.key}`;
  const text = typeof value === "string" ? value : field.usual;
  const shared = { id, "aria-invalid": faults.length > 0, "aria-describedby": `${id}-notes` };
  return (
    <div class={`field ${field.kind} ${value ? "changed" : ""}`}>
      <label for={id}>{field.label}</label>
      {field.kind === "table" ? (
        <TableFile {...props} id={id} />
      ) : field.kind === "choice" || (field.kind === "yes_no" && !field.usual) ? (
        <select {...shared} value={text} onChange={(event) => set(event.currentTarget.value)}>
          {optionsOf(field, text).map(({ key, name }) => (
            <option key={key} value={key}>
              {name}
            </option>
          ))}
        </select>
      ) : field.kind === "yes_no" ? (
        <input
          {...shared}
          type="checkbox"
          checked={["true", "yes", "да", "1"].includes(text)}
          onChange={(event) => set(String(event.currentTarget.checked))}
        />
      ) : (
        <span class="box">
          <input
            {...shared}
            {...(field.kind === "day" ? { type: "date" as const } : { type: "text" as const })}
            value={text}
            placeholder={field.usual || BLANKS[field.unit.notation]}
            autocomplete="off"
            spellcheck={false}
            onInput={(event) => set(event.currentTarget.value)}
          />
          {symbolOf(field.unit) && <small>{symbolOf(field.unit)}</small>}
        </span>
      )}
      <div id={`${id}-notes`} class="notes">
        {faults.map(({ message }) => (
          <p key={message} role="alert">
            {message}
          </p>
        ))}
        {field.hint && <small>{field.hint}</small>}
      </div>
    </div>
  );
}

function optionsOf(field: Field, chosen: string): Field["options"] {
  const { yes, no } = designWords.value;
  const answers = [
    { key: "true", name: yes },
    { key: "false", name: no },
  ];
  const options = field.kind === "yes_no" ? answers : field.options;
  // An address may name what this line does not have.
  const stranger = chosen && !options.some(({ key }) => key === chosen);
  return [
    ...(field.usual ? [] : [{ key: "", name: "—" }]),
    ...options,
    ...(stranger ? [{ key: chosen, name: chosen }] : []),
  ];
}

function TableFile(props: {
  id: string;
  field: Field;
  value: string | Upload | undefined;
  set(value: string | Upload): void;
}) {
  const say = designWords.value;
  const [isTooLarge, setTooLarge] = useState(false);
  const take = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    const file = input.files?.[0];
    input.value = "";
    setTooLarge(!!file && file.size > MAX_TABLE_BYTES);
    if (!file || file.size > MAX_TABLE_BYTES) return;
    const reader = new FileReader();
    reader.onload = () =>
      props.set({ name: file.name, base64: String(reader.result).split("base64,")[1] ?? "" });
    reader.readAsDataURL(file);
  };
  return (
    <div class="upload">
      <label>
        <input id={props.id} type="file" accept=".csv,.tsv,.txt,.xlsx" onChange={take} />
        {typeof props.value === "object" ? props.value.name : say.chooseFile}
      </label>
      {props.value && (
        <button type="button" class="plain" onClick={() => props.set("")}>
          {say.remove}
        </button>
      )}
      {isTooLarge && <p role="alert">{say.tooLarge}</p>}
      <small>
        {say.columns}: {props.field.columns.join("; ")}
      </small>
    </div>
  );
}
