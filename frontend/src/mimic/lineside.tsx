/** Level crossings and hot-axle detectors: a mark on the track, and a sign for the state. */

import type { FittingShape, Values } from "../api/types";
import { useDistrict } from "../controls/context";

function crossingState({ closed, fault }: Values): string {
  if (fault) return "fault";
  return closed == null ? "unknown" : closed ? "closed" : "open";
}

function detectorState({ hot_axle }: Values): string {
  return hot_axle == null ? "unknown" : hot_axle ? "hot" : "normal";
}

export function Lineside({ shape }: { shape: FittingShape }) {
  const { picture, catalogue } = useDistrict();
  const values = picture.values(shape.id);
  const crossing = catalogue.objects.get(shape.id)?.kind === "crossing";
  const state = crossing ? crossingState(values) : detectorState(values);
  const mark = crossing ? "m-2.5-6.5v13m5 0v-13" : "m-3-6.5 3 4 3-4zm0 13 3-4 3 4z";
  return (
    <g class={`lineside ${crossing ? "crossing" : "detector"} ${state}`}>
      <path class="mark" d={`M${shape.at}${mark}`} />
      <g data-object={shape.id} data-state={state} transform={`translate(${shape.sign})`}>
        <rect class="reach" x={-9} y={-8} width={18} height={16} />
        <rect class="plaque" x={-6} y={-6} width={12} height={12} rx={2} />
        {!crossing && <path d="M0-4v4.4a1.7 1.7 0 1 0 .01 0M1.5-3h2M1.5-1h2" />}
        {crossing && <path d={state === "fault" ? "M0-4v5M0 2.5v1.6" : "M-4-3 4 3M-4 3 4-3"} />}
      </g>
    </g>
  );
}
