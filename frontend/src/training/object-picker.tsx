import type { FieldObject } from "../api/types";
import { useControls } from "../controls/context";
import { words } from "../preferences";
import { trainingWords } from "./words";

/** Every object by its place and name, for those that are too small to click. */
export function ObjectPicker() {
  const controls = useControls();
  const { line, catalogue } = controls.district;
  const say = trainingWords.value;
  const placeOf = (object: FieldObject): string => {
    const site = catalogue.objects.get(object.section ?? "") ?? object;
    return site.station ?? site.line_track ?? (site.kind === "line_track" ? site.id : lineOf(site));
  };
  // A block signal names no line, but its id begins with that of its line.
  const lineOf = ({ id }: FieldObject) => id.slice(0, id.lastIndexOf(":"));

  const target = controls.selected.value;
  const chosen = target?.kind === "object" ? catalogue.objects.get(target.id) : undefined;
  const place = chosen ? placeOf(chosen) : target?.kind === "station" ? target.id : "";
  const lineTracks = line.objects.filter(({ kind }) => kind === "line_track");
  const here = line.objects.filter((object) => object.id !== place && placeOf(object) === place);
  const choose = (id: string) =>
    controls.click({ kind: catalogue.stations.has(id) ? "station" : "object", id });

  return (
    <div class="object-picker">
      <select aria-label={say.place} value={place} onChange={(e) => choose(e.currentTarget.value)}>
        <option value="" disabled>
          {say.place}
        </option>
        {[...line.stations, ...lineTracks].map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
      <select
        aria-label={say.object}
        disabled={!place}
        value={chosen?.id ?? place}
        onChange={(e) => choose(e.currentTarget.value)}
      >
        <option value={place}>{say.object}…</option>
        {[...new Set(here.map(({ kind }) => kind))].map((kind) => (
          <optgroup key={kind} label={words.value.kinds[kind]}>
            {here
              .filter((object) => object.kind === kind)
              .map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
    </div>
  );
}
