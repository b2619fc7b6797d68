import { useSignalEffect } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { DistrictEntry } from "../api/types";
import { useDistrict } from "../controls/context";
import { sidePanelOpen, words } from "../preferences";
import { TrainingFrame } from "../shift/training-frame";
import { SidePanel } from "./side-panel";
import { LostBanner, TopBar } from "./top-bar";
import "./desk.css";

/** A page of papers keeps the desk's top bar and side panel, so no alarm is missed there. */
export function PageFrame(props: { districts: DistrictEntry[]; children: ComponentChildren }) {
  const district = useDistrict();
  useSignalEffect(() => {
    document.title = `${district.line.name} · ${words.value.product}`;
  });
  return (
    <div class={`desk ${district.stream.link.value}`}>
      <TopBar districts={props.districts} />
      <LostBanner />
      <main class="shows-papers">{props.children}</main>
      {sidePanelOpen.value && <SidePanel />}
      <TrainingFrame />
    </div>
  );
}
