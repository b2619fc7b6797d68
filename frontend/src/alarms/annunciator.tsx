/** What calls a person to the alarms from a top bar: their count, and their sound. */

import { useEffect, useRef } from "preact/hooks";
import { useControls, useDistrict } from "../controls/context";
import { mayAcknowledge } from "../controls/roles";
import { Icon } from "../desk/switches";
import { muted, sidePanelOpen, words } from "../preferences";
import { alarmsAt, isCalling } from "./alarms";
import { CALLS, heldByBrowser, ring } from "./bell";
import { AlarmIcon } from "./priority";

export function AlarmCount() {
  const calling = alarmsAt(useDistrict()).filter(isCalling);
  const [worst] = calling;
  const say = words.value.alarms;
  const open = () => {
    sidePanelOpen.value = true;
  };
  return (
    <button
      type="button"
      class={`alarm-count ${worst ? `summons ${worst.priority}` : "plain"}`}
      title={say.unacknowledged}
      onClick={open}
    >
      {worst && <AlarmIcon alarm={worst} />}
      {say.title}: <b>{calling.length}</b>
    </button>
  );
}

/** It rings while it is on the page, but not for those who could never acknowledge. */
export function AlarmSound({ station }: { station?: string | null }) {
  const { district, me } = useControls();
  const say = words.value.alarms;
  const audible = mayAcknowledge(me) && !muted.value && district.stream.link.value === "live";
  const calling = audible ? alarmsAt(district, station).filter(isCalling) : [];
  const worst = calling[0]?.priority;
  const heard = useRef(new Set<string>());

  useEffect(() => {
    const fresh = calling.find(({ id }) => !heard.current.has(id));
    heard.current = new Set(calling.map(({ id }) => id));
    if (fresh) ring(fresh.priority);
  });
  useEffect(() => {
    if (!worst || !CALLS[worst].everyMs) return;
    const timer = setInterval(() => ring(worst), CALLS[worst].everyMs);
    return () => clearInterval(timer);
  }, [worst]);

  if (!mayAcknowledge(me)) return null;
  const held = heldByBrowser.value && !muted.value;
  const name = muted.value || held ? say.unmute : say.mute;
  const toggle = () => {
    if (!held) muted.value = !muted.value;
  };
  return (
    <button
      type="button"
      class={`plain${muted.value || held ? " silenced" : ""}`}
      title={name}
      aria-label={name}
      onClick={toggle}
    >
      <Icon name={muted.value || held ? "silence" : "sound"} />
    </button>
  );
}
