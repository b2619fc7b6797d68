import type { Alarm } from "../api/types";
import { words } from "../preferences";
import "./priority.css";

const SHAPES = {
  high: "M0-6 6.5 5.5h-13z",
  medium: "M0-6.2 6.2 0 0 6.2-6.2 0z",
  low: "M-4.5 0a4.5 4.5 0 1 0 9 0 4.5 4.5 0 1 0-9 0",
};

/** A shape for each priority: hollow once the cause has gone, flashing until acknowledged. */
export function AlarmSign({ alarm }: { alarm: Alarm }) {
  const { priority, active, acknowledged_by, shelved_until } = alarm;
  const calling = !acknowledged_by && !shelved_until;
  return (
    <g class={`alarm-sign ${priority}${active ? "" : " returned"}${calling ? " calling" : ""}`}>
      <path d={SHAPES[priority]} />
      {priority === "high" && <path class="stroke" d="M0-2v3.6M0 2.8v1.4" />}
    </g>
  );
}

export function AlarmIcon({ alarm }: { alarm: Alarm }) {
  const name = words.value.alarms.priorities[alarm.priority];
  return (
    <svg class="alarm-icon" viewBox="-7.5 -7.5 15 15" role="img" aria-label={name}>
      <AlarmSign alarm={alarm} />
    </svg>
  );
}
