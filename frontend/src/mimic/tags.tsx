/** Notes pinned to objects: alarms, why a thing is blocked, closures, fleeting and local control. */

import { useComputed } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { isShelved, placeOfAlarm } from "../alarms/alarms";
import { AlarmSign } from "../alarms/priority";
import type { Alarm, Mark } from "../api/types";
import { useDistrict } from "../controls/context";
import { onTracks, remarksOf, tagOf, whatOf } from "../orders/marks";
import { words } from "../preferences";
import { anchorOf, type Box, boxesOf, namesOf, takeRoom } from "./room";
import type { Scene } from "./scene";

const HEIGHT = 13;
const LETTER = 6.1;
const MOST_LETTERS = 24;

interface Tag {
  kind: "alarmed" | "blocked" | "fleeting" | "local" | "marked";
  id: string;
  /** Where it goes, if not at the object itself. */
  at?: string;
  title?: string;
  text?: string;
  alarm?: Alarm;
}

export function shortened(text: string, most = MOST_LETTERS): string {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

/** The ids whose value is set, in a form that changes only when they do. */
function useFlagged(value: "fleeting" | "local", kind: string): string[] {
  const { picture, line } = useDistrict();
  const flagged = useComputed(() =>
    line.objects
      .filter((object) => object.kind === kind && object.station)
      .flatMap(({ id }) => (picture.values(id)[value] ? id : []))
      .join("\n"),
  );
  return flagged.value.split("\n").filter(Boolean);
}

/** One tag for all the marks that centre on one section of this scene. */
function markTags(marks: Mark[], scene: Scene): Tag[] {
  const bySection = new Map<string, Mark[]>();
  for (const mark of onTracks(marks).filter(({ in_force }) => in_force)) {
    const shown = mark.sections?.filter((id) => scene.sections.has(id)) ?? [];
    const middle = shown[Math.floor(shown.length / 2)];
    if (middle) bySection.set(middle, [...(bySection.get(middle) ?? []), mark]);
  }
  return [...bySection].map(([at, here]) => ({
    kind: "marked",
    id: here[0]?.object ?? at,
    at,
    text: [...new Set(here.map(tagOf))].join(" · "),
    title: here.map((mark) => [whatOf(mark), ...remarksOf(mark)].join(" · ")).join("\n"),
  }));
}

export function Tags({ scene }: { scene: Scene }) {
  const district = useDistrict();
  const { picture, catalogue } = district;
  const say = words.value.tags;
  const drawn = useMemo(() => boxesOf(scene, (id) => catalogue.name(id)), [scene, catalogue]);
  const names = useMemo(() => namesOf(scene, (id) => catalogue.name(id)), [scene, catalogue]);
  const bounds: Box = [0, 0, scene.width, scene.height];

  const worst = new Map<string, Alarm>();
  for (const alarm of picture.alarms.value) {
    const id = placeOfAlarm(alarm, district)?.id;
    if (id && !isShelved(alarm) && !worst.has(id)) worst.set(id, alarm);
  }
  const tags: Tag[] = [
    ...[...worst].map(([id, alarm]): Tag => ({ kind: "alarmed", id, alarm })),
    ...useFlagged("fleeting", "signal").map(
      (id): Tag => ({ kind: "fleeting", id, text: say.fleeting }),
    ),
    ...useFlagged("local", "switch").map((id): Tag => ({ kind: "local", id, text: say.local })),
    ...Object.entries(picture.blocks.value).map(
      ([id, { reason }]): Tag => ({ kind: "blocked", id, text: reason }),
    ),
    ...markTags(Object.values(picture.marks.value), scene),
  ];
  const taken = [...drawn];
  return (
    <g>
      {tags.map(({ kind, id, at = id, text = "", title = text, alarm }) => {
        const anchor = anchorOf(at, scene);
        if (!anchor) return null;
        const isStation = catalogue.stations.has(id);
        // A station's sign goes before its name, not under it.
        if (isStation && alarm) {
          const x = anchor[0] - 4.5 * catalogue.name(id).length - 70;
          return (
            <g
              key={id}
              class="tag alarmed"
              data-station={id}
              transform={`translate(${x} ${anchor[1] - 1})`}
            >
              <AlarmSign alarm={alarm} />
            </g>
          );
        }
        const shown = shortened(text);
        const width = alarm ? HEIGHT : shown.length * LETTER + 10;
        const [x, y] = takeRoom(anchor, width, HEIGHT, taken, bounds, names);
        const [dx, dy] = [anchor[0] - x, anchor[1] - y];
        const edge = [Math.max(-width / 2, Math.min(width / 2, dx)), Math.max(-6, Math.min(6, dy))];
        const gap = Math.hypot(dx - (edge[0] ?? 0), dy - (edge[1] ?? 0));
        return (
          <g
            key={`${kind} ${at}`}
            class={`tag ${kind}`}
            data-object={id}
            transform={`translate(${x} ${y})`}
          >
            {gap > 14 && (
              <path
                class="leader"
                d={`M${edge}L${dx} ${dy}`}
                pathLength={gap}
                stroke-dasharray={`${gap - 7} 8`}
              />
            )}
            {alarm ? (
              <AlarmSign alarm={alarm} />
            ) : (
              <>
                <title>{title}</title>
                <rect x={-width / 2} y={-HEIGHT / 2} width={width} height={HEIGHT} rx={2} />
                <text>{shown}</text>
              </>
            )}
          </g>
        );
      })}
    </g>
  );
}
