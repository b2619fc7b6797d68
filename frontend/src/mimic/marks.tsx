/** Outlines under the track. They show what people and the centre have marked, never a track's state. */

import { isShelved } from "../alarms/alarms";
import type { Mark, Route } from "../api/types";
import { useControls, useDistrict } from "../controls/context";
import { subjectOf } from "../controls/describe";
import { litEnds, wayOut } from "../controls/ends";
import { headLength, type Scene } from "./scene";
import { pathOf, strokesAlong } from "./ways";

export function Marks({ scene }: { scene: Scene }) {
  const { district, selected, ends, variants, choosing, preview, setback } = useControls();
  const { catalogue, picture } = district;
  const refusals = setback.value?.refusals ?? [];
  const named = refusals.flatMap((refusal) => [refusal.object ?? "", refusal.route ?? ""]);
  const hostile = [...new Set(named)].flatMap((id) => catalogue.routes.get(id) ?? []);
  const shown = (id: string) => scene.sections.has(id) || scene.signals.has(id);
  // Where a route ends in a station that is not shown, the track by which it leaves lights up.
  const lit = [...new Set(ends.value.values())].flatMap((route) => {
    const exit = shown(route.end) ? undefined : wayOut(route, catalogue);
    return exit && ends.value.get(exit) === route ? [exit] : litEnds(route);
  });
  const previewed = preview.value ? [preview.value] : [];
  // A train that has passed has released part of its route, and that part is in nobody's way.
  const held = hostile.map((route) => ({ ...route, ...picture.routes.value[route.id] }));
  return (
    <g class="marks">
      <Standing scene={scene} />
      <Outline kind="end" scene={scene} objects={[...lit, ...(choosing.value?.via ?? [])]} />
      <Outline kind="variant" scene={scene} objects={variants.value} />
      <Outline
        kind="selected"
        scene={scene}
        objects={selected.value?.kind === "object" ? [selected.value.id] : []}
      />
      <Outline kind="preview" scene={scene} objects={[]} routes={previewed} />
      <Outline
        kind="in-the-way"
        scene={scene}
        objects={[...named, ...hostile.map((route) => route.start)]}
        routes={held}
      />
    </g>
  );
}

/** The marks that stay whatever is being clicked: what waits, what is closed or blocked, and alarms. */
function Standing({ scene }: { scene: Scene }) {
  const { catalogue, picture } = useDistrict();
  const stacked = picture.commands.value.flatMap(({ status, command }) =>
    status === "stacked" && command.type === "set_route"
      ? (catalogue.routes.get(command.route ?? "") ?? [])
      : [],
  );
  const awaiting = picture.commands.value
    .filter(({ status }) => status === "awaiting_confirmation")
    .flatMap(({ command }) =>
      "sections" in command ? command.sections : (subjectOf(command) ?? []),
    );
  const blocked = Object.keys(picture.blocks.value).flatMap((id) => {
    const object = catalogue.objects.get(id);
    return object?.kind === "line_track" ? [id, ...(object.sections ?? [])] : id;
  });
  const alarmed = picture.alarms.value
    .filter((alarm) => alarm.active && !isShelved(alarm))
    .flatMap((alarm) => alarm.object ?? []);
  const inForce = Object.values(picture.marks.value).filter((mark) => mark.in_force);
  const under = (...kinds: Mark["kind"][]) =>
    inForce.flatMap((mark) => (kinds.includes(mark.kind) ? (mark.sections ?? []) : []));
  return (
    <>
      <Outline kind="isolated" scene={scene} objects={under("isolation")} />
      <Outline kind="restricted" scene={scene} objects={under("restriction")} />
      <Outline kind="stabled" scene={scene} objects={under("stabled")} />
      <Outline kind="closed" scene={scene} objects={under("closure", "possession")} />
      <Outline kind="stacked" scene={scene} objects={[]} routes={stacked} />
      <Outline kind="blocked" scene={scene} objects={blocked} />
      <Outline kind="alarmed" scene={scene} objects={alarmed} />
      <Outline kind="awaiting" scene={scene} objects={awaiting} />
    </>
  );
}

interface OutlineProps {
  kind: string;
  scene: Scene;
  objects: string[];
  routes?: Route[];
}

function Outline({ kind, scene, objects, routes = [] }: OutlineProps) {
  const onRoutes = new Set(routes.flatMap((route) => route.sections));
  const tracks = [
    ...objects
      .filter((id) => !onRoutes.has(id))
      .flatMap((id) => scene.sections.get(id)?.strokes ?? []),
    ...routes.flatMap((route) =>
      route.sections.flatMap((id) => {
        const shape = scene.sections.get(id);
        return shape ? strokesAlong(shape, (name) => route.switches[name]) : [];
      }),
    ),
  ];
  const [along, beside] = [pathOf(tracks), objects.map((id) => besideTrack(id, scene)).join("")];
  if (!along && !beside) return null;
  return (
    <g class={`outline ${kind}`}>
      <path class="edge" d={along} />
      <path class="edge beside" d={beside} />
      <path class="inside" d={along} />
      <path class="inside beside" d={beside} />
    </g>
  );
}

/** A line whose outline encloses a signal, a switch, a direction arrow or a sign. */
function besideTrack(id: string, scene: Scene): string {
  const signal = scene.signals.get(id);
  if (signal) {
    const [[x, y], ahead] = [signal.at, signal.faces === "right" ? 1 : -1];
    return `M${x - ahead * (signal.name_width - 3)} ${y}H${x + ahead * (headLength(signal) - 4)}`;
  }
  const arrow = scene.arrows.get(id);
  if (arrow) return `M${arrow.at[0] - 10} ${arrow.at[1]}h20`;
  const fitting = scene.fittings.get(id);
  if (fitting) return `M${fitting.sign[0] - 3} ${fitting.sign[1]}h6`;
  const names = scene.labels.filter((label) => label.kind === "switch" && label.object === id);
  return names.map(({ at, width }) => `M${at[0] - width / 2 + 2} ${at[1]}h${width - 4}`).join("");
}
