import { useSignalEffect } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { DistrictEntry } from "../api/types";
import { useControls } from "../controls/context";
import { Menu } from "../controls/menu";
import { Graph } from "../graph/graph";
import { Mimic } from "../mimic/mimic";
import { adviceOf } from "../plan/advice";
import { sidePanelOpen, split, words } from "../preferences";
import { TrainingFrame } from "../shift/training-frame";
import { CommandBar } from "./command-bar";
import { Divider } from "./divider";
import { SidePanel } from "./side-panel";
import { LostBanner, TopBar } from "./top-bar";
import "./desk.css";

/** `/` has both halves. `/mimic` and `/graph` have one each, for a monitor of its own. */
export function Desk({ districts }: { districts: DistrictEntry[] }) {
  const { district } = useControls();
  return (
    <div class={`desk ${district.stream.link.value}`}>
      <TopBar districts={districts} />
      <LostBanner />
      <Workplace />
      <TrainingFrame />
    </div>
  );
}

/** The mimic, the graph and the side panel, whether of the present or of a replay. */
export function Workplace({ title }: { title?: string }) {
  const controls = useControls();
  const view = { "/mimic": "mimic", "/graph": "graph" }[location.pathname] ?? "both";

  useEffect(() => {
    const press = (event: KeyboardEvent) => event.key === "Escape" && controls.escape();
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, [controls]);

  useEffect(
    () => (controls.district.isReplay ? undefined : adviceOf(controls).watch()),
    [controls],
  );

  useSignalEffect(() => {
    const address = new URL(location.href);
    const station = controls.enlarged.value;
    if (station) address.searchParams.set("station", station);
    else address.searchParams.delete("station");
    history.replaceState(null, "", address);
  });

  const { product } = words.value;
  useEffect(() => {
    document.title = [title, controls.district.line.name, product].filter(Boolean).join(" · ");
  }, [title, controls, product]);

  return (
    <>
      <main class={`shows-${view}`} style={{ "--split": `${split.value * 100}%` }}>
        {view !== "graph" && <Board />}
        {view === "graph" && <Graph />}
        <CommandBar />
        {view === "both" && <Divider />}
        {view === "both" && <Graph />}
      </main>
      {sidePanelOpen.value && <SidePanel />}
      <Menu />
    </>
  );
}

/** The mimic, with a way back and to the neighbours while one station is enlarged. */
function Board() {
  const { enlarged, district } = useControls();
  const panels = district.drawing.strips.flat();
  const stations = panels.filter((panel) => panel.kind === "station").map((panel) => panel.id);
  const at = stations.indexOf(enlarged.value ?? "");
  const [before, after] = [stations[at - 1], stations[at + 1]];
  const show = (station: string | null) => () => {
    enlarged.value = station;
  };
  return (
    <div class="board">
      <Mimic station={enlarged.value} />
      {at >= 0 && (
        <nav>
          {before && (
            <button type="button" class="before" onClick={show(before)}>
              ‹ {district.catalogue.name(before)}
            </button>
          )}
          <button type="button" class="whole" onClick={show(null)}>
            {words.value.wholeDistrict}
          </button>
          {after && (
            <button type="button" class="after" onClick={show(after)}>
              {district.catalogue.name(after)} ›
            </button>
          )}
        </nav>
      )}
    </div>
  );
}
