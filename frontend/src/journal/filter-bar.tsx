import type { ComponentChildren } from "preact";
import { useDistrict } from "../controls/context";
import { words } from "../preferences";
import { MomentInput } from "./moment-input";
import type { Filters } from "./search";
import { journalWords } from "./words";

interface Props {
  filters: Filters;
  authors: string[];
  change(filters: Filters): void;
}

export function FilterBar({ filters, authors, change }: Props) {
  const { line, catalogue } = useDistrict();
  const say = journalWords.value;
  const set = (name: keyof Filters) => (value: string) => change({ ...filters, [name]: value });
  const station = filters.station || catalogue.stationsBeside(filters.object ?? "")[0] || "";
  return (
    <form class="journal-filters" onSubmit={(event) => event.preventDefault()}>
      {(["from", "to"] as const).map((end) => (
        <Field key={end} name={say[end]}>
          <MomentInput label={say[end]} value={filters[end]} change={set(end)} />
        </Field>
      ))}
      <Field name={say.station}>
        <select
          aria-label={say.station}
          value={station}
          onChange={(e) => change({ ...filters, station: e.currentTarget.value, object: "" })}
        >
          <option value="">{say.all}</option>
          {line.stations.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
      </Field>
      <Field name={say.object}>
        <ObjectChoice station={station} value={filters.object} change={set("object")} />
      </Field>
      <Field name={say.user}>
        <input
          aria-label={say.user}
          list="journal-authors"
          placeholder={say.all}
          value={filters.user}
          onChange={(event) => set("user")(event.currentTarget.value.trim())}
        />
        <datalist id="journal-authors">
          {authors.map((author) => (
            <option key={author} value={author} />
          ))}
        </datalist>
      </Field>
      <Field name={say.kind}>
        <KindChoice value={filters.kind} change={set("kind")} />
      </Field>
      <label class="tick">
        <input
          type="checkbox"
          checked={filters.heartbeats === "true"}
          onChange={(event) => set("heartbeats")(event.currentTarget.checked ? "true" : "")}
        />
        {say.heartbeats}
      </label>
      {Object.values(filters).some(Boolean) && (
        <button
          type="button"
          class="plain"
          onClick={() => change(Object.fromEntries(Object.keys(filters).map((name) => [name, ""])))}
        >
          {say.reset}
        </button>
      )}
    </form>
  );
}

export function Field({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <div class="journal-field">
      <small>{name}</small>
      {children}
    </div>
  );
}

interface Choice {
  value?: string;
  change(value: string): void;
}

export function KindChoice({ value, change, all }: Choice & { all?: string }) {
  const say = journalWords.value;
  return (
    <select
      aria-label={say.kind}
      value={value ?? ""}
      onChange={(event) => change(event.currentTarget.value)}
    >
      <option value="">{all ?? say.all}</option>
      {Object.entries(say.kinds).map(([kind, name]) => (
        <option key={kind} value={kind}>
          {name}
        </option>
      ))}
    </select>
  );
}

/** A station's own objects, and those of the lines on either side. */
function ObjectChoice({ station, value, change }: Choice & { station: string }) {
  const { line, catalogue } = useDistrict();
  const say = journalWords.value;
  const near = line.objects.filter(({ id }) => catalogue.stationsBeside(id).includes(station));
  return (
    <select
      aria-label={say.object}
      class="objects"
      disabled={!station}
      value={value ?? ""}
      onChange={(event) => change(event.currentTarget.value)}
    >
      <option value="">{station ? say.all : say.stationFirst}</option>
      {[...new Set(near.map(({ kind }) => kind))].map((kind) => (
        <optgroup key={kind} label={words.value.kinds[kind]}>
          {near
            .filter((object) => object.kind === kind)
            .map(({ id, name, station }) => (
              <option key={id} value={id}>
                {station || kind === "line_track" ? name : `${name} (${catalogue.place(id)})`}
              </option>
            ))}
        </optgroup>
      ))}
    </select>
  );
}
