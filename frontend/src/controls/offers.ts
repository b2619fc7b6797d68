/** Which commands an object has. Whether one may go now is for the centre to say. */

import type { Command, FieldObject } from "../api/types";
import type { District } from "../district/district";
import type { Setback, Target } from "./controls";

export function commandsFor(target: Target, district: District): Command[] {
  if (target.kind === "station") {
    const automatic = district.picture.stations.value[target.id]?.automatic;
    return [{ type: "set_automation", station: target.id, enabled: !automatic }];
  }
  const object = target.kind === "object" && district.catalogue.objects.get(target.id);
  if (!object) return [];
  switch (object.kind) {
    case "signal":
      return signalCommands(object, district);
    case "switch":
      return throws(object.id, district);
    case "line_track":
      return directionChanges(object.id, district);
    case "section":
      return sectionCommands(object, district);
  }
}

/** A departure that was refused for the line's direction can be helped by turning the line. */
export function remedyFor({ command, refusals }: Setback, district: District): Command | null {
  const route =
    command.type === "set_route" ? district.catalogue.routes.get(command.route ?? "") : null;
  if (!route?.line_track || !route.direction) return null;
  const { line_track, direction } = route;
  const set = district.picture.values(line_track).direction;
  const blamed = refusals.some((refusal) => refusal.object === line_track);
  return blamed && set && set !== direction
    ? { type: "change_direction", line_track, direction }
    : null;
}

function signalCommands({ id }: FieldObject, { catalogue, picture }: District): Command[] {
  const routes = catalogue.routesFrom(id);
  if (!routes.length) return [];
  const standing = routes.filter((route) => picture.routes.value[route.id]);
  const closed = ["stop", "dark"].includes(picture.values(id).aspect ?? "");
  const commands: Command[] = standing.map((route) => ({ type: "cancel_route", route: route.id }));
  if (!closed) commands.push({ type: "close_signal", signal: id });
  else if (standing.length) commands.push({ type: "clear_signal", signal: id });
  const others = routes.filter((route) => !standing.includes(route));
  return [...commands, ...others.map((route): Command => ({ type: "set_route", route: route.id }))];
}

function sectionCommands(section: FieldObject, district: District): Command[] {
  const route = district.lockedBy.value.get(section.id);
  const switches = district.line.objects.filter(
    (object) => object.kind === "switch" && object.sections?.includes(section.id),
  );
  return [
    ...(route ? [{ type: "cancel_route", route: route.id } as const] : []),
    ...switches.flatMap(({ id }) => throws(id, district)),
    ...(section.line_track ? directionChanges(section.line_track, district) : []),
  ];
}

function throws(id: string, { picture }: District): Command[] {
  return (["plus", "minus"] as const)
    .filter((position) => position !== picture.values(id).position)
    .map((position) => ({ type: "throw_switch", switch: id, position }));
}

function directionChanges(id: string, { catalogue, picture }: District): Command[] {
  if (!catalogue.objects.get(id)?.reversible) return [];
  return (["odd", "even"] as const)
    .filter((direction) => direction !== picture.values(id).direction)
    .map((direction) => ({ type: "change_direction", line_track: id, direction }));
}
