/** Beside a district too long for the screen: the part in sight, and where the alarms are. */

import { type ReadonlySignal, useSignal } from "@preact/signals";
import { isShelved, placeOfAlarm } from "../alarms/alarms";
import { useDistrict } from "../controls/context";
import { words } from "../preferences";
import { anchorOf } from "./room";
import type { Scene } from "./scene";
import type { Sight } from "./view";
import "./scroller.css";

interface Props {
  scene: Scene;
  sight: ReadonlySignal<Sight>;
  /** Brings this height to the middle. */
  go(y: number): void;
}

export function Scroller({ scene, sight, go }: Props) {
  const { catalogue } = useDistrict();
  const pointed = useSignal<number | null>(null);
  const [top, bottom] = sight.value;
  const middle = (top + bottom) / 2;
  const share = (y: number) => `${(100 * y) / scene.height}%`;
  const namesAt = (y: number) => {
    // A name stands at the top of its row.
    const row = (scene.titles.findLast(({ at }) => at[1] <= y) ?? scene.titles[0])?.at[1];
    const here = scene.titles.filter(({ at }) => at[1] === row);
    return here.map(({ station }) => catalogue.name(station)).join(" · ");
  };
  const follow = (event: PointerEvent) => {
    const rail = event.currentTarget as HTMLElement;
    const box = rail.getBoundingClientRect();
    const y = Math.min(Math.max((event.clientY - box.top) / box.height, 0), 1) * scene.height;
    pointed.value = y;
    if (event.type === "pointerdown") rail.setPointerCapture(event.pointerId);
    if (rail.hasPointerCapture(event.pointerId)) go(y);
  };
  const leave = () => {
    pointed.value = null;
  };
  const press = (event: KeyboardEvent) => {
    const page = bottom - top;
    const steps = { ArrowUp: -page / 4, ArrowDown: page / 4, PageUp: -page, PageDown: page };
    const by = { ...steps, Home: -scene.height, End: scene.height }[event.key];
    if (!by) return;
    event.preventDefault();
    go(middle + by);
  };
  return (
    <div
      class="scroller"
      role="slider"
      tabIndex={0}
      aria-label={words.value.wholeDistrict}
      aria-orientation="vertical"
      aria-valuenow={Math.round((100 * middle) / scene.height)}
      aria-valuetext={namesAt(middle)}
      onPointerDown={follow}
      onPointerMove={follow}
      onPointerLeave={leave}
      onKeyDown={press}
    >
      <i class="thumb" style={{ top: share(top), height: share(bottom - top) }} />
      <AlarmTicks scene={scene} />
      {pointed.value !== null && (
        <span style={{ top: `clamp(14px, ${share(pointed.value)}, 100% - 14px)` }}>
          {namesAt(pointed.value)}
        </span>
      )}
    </div>
  );
}

function AlarmTicks({ scene }: { scene: Scene }) {
  const district = useDistrict();
  // The most urgent come last, and so lie on top.
  const alarms = district.picture.alarms.value.filter((alarm) => !isShelved(alarm)).reverse();
  return (
    <>
      {alarms.map((alarm) => {
        const at = anchorOf(placeOfAlarm(alarm, district)?.id ?? "", scene);
        const top = at && `${(100 * at[1]) / scene.height}%`;
        return top && <i key={alarm.id} class={`tick ${alarm.priority}`} style={{ top }} />;
      })}
    </>
  );
}
