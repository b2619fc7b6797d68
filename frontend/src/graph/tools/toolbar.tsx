import { HOUR } from "../../district/zone";
import { words } from "../../preferences";
import type { Gestures } from "../editing/gestures";
import { pencilOf } from "../editing/pencil";
import { USUAL_HOURS } from "../time-window";
import type { GraphView } from "../view";
import { graphWords } from "../words";
import { Dropdown } from "./dropdown";
import { ExportLinks } from "./export-links";
import { Legend } from "./legend";
import { PeriodPicker } from "./period-picker";
import { Search } from "./search";
import "./tools.css";

const SPANS = [2, USUAL_HOURS, 12, 24];
const LIVE_LAYERS = ["forecast", "violations"];

export function Toolbar({ view, gestures }: { view: GraphView; gestures: Gestures }) {
  const [say, { hours, controls }] = [graphWords.value, view];
  const offerMarks = ({ currentTarget }: MouseEvent) => {
    const { left, bottom } = (currentTarget as Element).getBoundingClientRect();
    gestures.menu.value = { x: left - 8, y: bottom - 4, at: {} };
  };
  const layers = Object.entries(view.layers).filter(
    ([name]) => !controls.district.isReplay || !LIVE_LAYERS.includes(name),
  );
  const violations = view.violations.count(...hours.bounds.value);
  return (
    <div class="graph-tools">
      <PeriodPicker view={view} />
      <div>
        {SPANS.map((span) => (
          <button key={span} type="button" class="plain" onClick={() => hours.zoomTo(span * HOUR)}>
            {span}&thinsp;{words.value.graph.hours}
          </button>
        ))}
        {hours.heldAt.value !== null && (
          <button type="button" class="plain away" onClick={() => hours.follow()}>
            {words.value.graph.now}
          </button>
        )}
      </div>
      <div class="layers">
        {layers.map(([name, shown]) => (
          <button
            key={name}
            type="button"
            class="plain"
            aria-pressed={shown.value}
            onClick={() => {
              shown.value = !shown.value;
            }}
          >
            {say.layers[name as keyof typeof view.layers]}
            {name === "violations" && violations !== undefined && <small> {violations}</small>}
          </button>
        ))}
      </div>
      <Search view={view} />
      <div>
        {pencilOf(controls).mayMark("note") && (
          <button type="button" class="plain" title={say.legend.how[0]} onClick={offerMarks}>
            + {say.addMark}
          </button>
        )}
        <Dropdown name={say.legend.title}>
          <Legend />
        </Dropdown>
        <Dropdown name={say.export.title}>
          <ExportLinks view={view} />
        </Dropdown>
      </div>
    </div>
  );
}
