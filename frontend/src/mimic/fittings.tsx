/** The smaller things of the mimic: names, track ends, direction arrows and name plates. */

import type { Label, Point, StationState, TrackEnd } from "../api/types";
import { useDistrict } from "../controls/context";
import { isDispatched } from "../controls/station-offers";
import { duration } from "../district/zone";
import { language, words } from "../preferences";

export function Name({ label }: { label: Label }) {
  const { picture } = useDistrict();
  const position = label.kind === "switch" && picture.values(label.object ?? "").position;
  const [x, y] = label.at;
  return (
    <g
      class={`name ${label.kind}${position === "undetected" ? " undetected flashing" : ""}`}
      data-object={label.object}
    >
      <rect
        class="reach"
        x={x - label.width / 2 - 2}
        y={y - 6}
        width={label.width + 4}
        height={12}
      />
      <text x={x} y={y} font-size={label.size}>
        {label.text}
      </text>
    </g>
  );
}

const END_PATHS = {
  buffer: "M3-4.5H0v9h3",
  trap: "M0 0 4-4.5",
  continues: "M2-3.5 5.5 0 2 3.5",
};

export function End({ end }: { end: TrackEnd }) {
  const place = `translate(${end.at}) scale(${end.side === "right" ? 1 : -1} 1)`;
  return (
    <g data-object={end.section} transform={place}>
      <rect class="reach" x={-2} y={-7} width={11} height={14} />
      <path class="track-end" d={END_PATHS[end.kind]} />
    </g>
  );
}

export function DirectionArrow({ id, at, oddRuns }: { id: string; at: Point; oddRuns: string }) {
  const { picture, catalogue } = useDistrict();
  const { direction, consent } = picture.values(id);
  const normal = catalogue.objects.get(id)?.normal_direction;
  const ahead = (direction === "odd") === (oddRuns === "right") ? 1 : -1;
  const state = !direction
    ? "unknown"
    : !normal
      ? "single"
      : direction === normal
        ? "normal"
        : "wrong";
  const agreed = !direction || consent == null ? "" : consent ? " consent" : " no-consent";
  return (
    <g
      class={`direction ${state}${agreed}`}
      data-object={id}
      transform={`translate(${at}) scale(${ahead} 1)`}
    >
      <rect class="reach" x={-16} y={-7} width={32} height={14} />
      <path d={direction ? "M-11-1H3v-3l8 4-8 4V1h-14z" : "M-11 0h22"} />
    </g>
  );
}

export function NamePlate({
  station: id,
  at,
  width,
}: {
  station: string;
  at: Point;
  width: number;
}) {
  const { picture, catalogue, now } = useDistrict();
  const say = words.value;
  const station = catalogue.stations.get(id);
  const post = picture.posts.value[station?.post ?? ""];
  const state = picture.stations.value[id];
  const reach = Math.min(width, 280);
  return (
    <g class="plate" data-station={id} transform={`translate(${at})`}>
      <rect class="reach" x={-reach / 2} y={-11} width={reach} height={22} />
      <text>
        <tspan class="title">{station?.name}</tspan>
        {post && !(post.online && post.in_service) ? (
          <tspan dx={9} class="silent">
            {post.in_service
              ? `${say.link.silent} ${duration(now.value - Date.parse(post.since))}`
              : say.control.outOfService}
          </tspan>
        ) : (
          <>
            {state?.asked.length ? (
              <tspan dx={9} class="asked">
                {say.tags.asked}
              </tspan>
            ) : (
              <tspan dx={9}>
                {station?.km.toLocaleString(language.value, { minimumFractionDigits: 1 })} {say.km}
              </tspan>
            )}
            {state && <Mode state={state} />}
          </>
        )}
      </text>
    </g>
  );
}

/** Dispatcher's control with automatic route setting is the normal state, and the only quiet one. */
function Mode({ state: { mode, automatic, offered } }: { state: StationState }) {
  const say = words.value;
  const look = mode === "reserve" ? mode : mode !== "dispatcher" || offered ? "handed" : "";
  return (
    <>
      <tspan dx={9} class={`mode ${look}`}>
        {say.mode[mode]}
        {offered && ` → ${say.mode.seasonal}?`}
      </tspan>
      {isDispatched(mode) && !offered && (
        <tspan class={automatic ? "" : "manual"}> · {automatic ? say.automatic : say.manual}</tspan>
      )}
    </>
  );
}

export function Onward({ station, at, side }: { station: string; at: Point; side: string }) {
  const name = useDistrict().catalogue.name(station);
  return (
    <text class="onward" x={at[0]} y={at[1]} text-anchor={side === "right" ? "end" : "start"}>
      {side === "right" ? `${name} ›` : `‹ ${name}`}
    </text>
  );
}
