import { useSignalEffect } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import type { DistrictEntry } from "../api/types";
import { useControls } from "../controls/context";
import { adviceOf } from "../plan/advice";
import { sidePanelOpen, words } from "../preferences";
import { TrainingFrame } from "../shift/training-frame";
import { SidePanel } from "./side-panel";
import { LostBanner, TopBar } from "./top-bar";
import "./desk.css";

/** A page of papers keeps the desk's top bar and side panel, so no alarm is missed there. */
export function PageFrame(props: { districts: DistrictEntry[]; children: ComponentChildren }) {
  const controls = useControls();
  const { district } = controls;
  const panelOpen = sidePanelOpen.value;
  useEffect(() => (panelOpen ? adviceOf(controls).watch() : undefined), [controls, panelOpen]);
  useSignalEffect(() => {
    document.title = `${district.line.name} · ${words.value.product}`;
  });
  return (
    <div class={`desk ${district.stream.link.value}`}>
      <TopBar districts={props.districts} />
      <LostBanner />
      <main class="shows-papers">{props.children}</main>
      {panelOpen && <SidePanel />}
      <TrainingFrame />
    </div>
  );
}
