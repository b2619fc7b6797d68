/**
 * Which commands an object has. Whether one may go now is for the centre to say.
 * An empty `reason` is asked for when the command is chosen.
 */

import type { Command, FieldObject, Me } from "../api/types";
import type { District } from "../district/district";
import type { Target } from "./controls";
import { isShunting } from "./ends";
import { isResponsible, mayGive } from "./roles";
import { stationCommands } from "./station-offers";

/** With `me`, only those of that person's role. Responsible commands come last. */
export function commandsFor(target: Target, district: District, me?: Me): Command[] {
  const object = target.kind === "train" ? undefined : district.catalogue.objects.get(target.id);
  return (object ? objectCommands(object, district) : [])
    .filter((command) => !me || mayGive(me, command))
    .sort((a, b) => Number(isResponsible(a)) - Number(isResponsible(b)));
}

function objectCommands(object: FieldObject, district: District): Command[] {
  const { id } = object;
  switch (object.kind) {
    case "station":
      return stationCommands(id, district);
    case "signal":
      return signalCommands(object, district);
    case "switch":
      return [...throws(object, district), blocking(id, district)];
    case "line_track":
      return [...lineCommands(object, district), blocking(id, district)];
    case "section":
      return [...sectionCommands(object, district), blocking(id, district)];
    case "crossing": {
      const closed = !district.picture.values(id).by_hand;
      return [{ type: "work_crossing", crossing: id, closed, reason: "" }];
    }
    case "detector":
      return [];
  }
}

function blocking(object: string, { picture }: District): Command {
  return picture.blocks.value[object]
    ? { type: "unblock", object }
    : { type: "block", object, reason: "" };
}

function signalCommands({ id, role, station }: FieldObject, district: District): Command[] {
  const { catalogue, picture, line } = district;
  const routes = catalogue.routesFrom(id);
  if (!routes.length) return [];
  const { aspect, fleeting } = picture.values(id);
  const standing = routes.filter((route) => picture.routes.value[route.id]);
  const closed = ["stop", "dark"].includes(aspect ?? "");
  const doubleLines = line.objects
    .filter((track) => track.normal_direction && [track.start, track.end].includes(station))
    .map((track) => track.id);
  const commands: Command[] = standing.map((route) => ({ type: "cancel_route", route: route.id }));
  if (!closed) commands.push({ type: "close_signal", signal: id });
  else if (standing.length) commands.push({ type: "clear_signal", signal: id });
  const mayFleet = doubleLines.length && standing.some((r) => !isShunting(r) && !r.variant);
  if (fleeting || mayFleet) commands.push({ type: "set_fleeting", signal: id, enabled: !fleeting });
  for (const route of routes)
    if (!standing.includes(route)) commands.push({ type: "set_route", route: route.id });
  commands.push(blocking(id, district));
  const ontoDoubleLine = routes.some((route) => doubleLines.includes(route.line_track ?? ""));
  if (closed && (role === "entry" || role === "route" || role === "main" || ontoDoubleLine))
    commands.push({ type: "calling_on", signal: id, reason: "" });
  return commands;
}

function sectionCommands({ id, line_track, station }: FieldObject, district: District): Command[] {
  const route = district.lockedBy.value.get(id);
  const track = district.catalogue.objects.get(line_track ?? "");
  const commands: Command[] = route ? [{ type: "cancel_route", route: route.id }] : [];
  for (const object of district.line.objects)
    if (object.kind === "switch" && object.sections?.includes(id))
      commands.push(...throws(object, district));
  if (track) commands.push(...lineCommands(track, district));
  if (station && district.picture.values(id).locked)
    commands.push({ type: "artificial_release", sections: [id], reason: "" });
  return commands;
}

function readsOccupied({ sections }: FieldObject, { picture }: District): boolean {
  return !!sections?.some((section) => picture.values(section).occupied);
}

function throws(object: FieldObject, district: District): Command[] {
  return (["plus", "minus"] as const)
    .filter((position) => position !== district.picture.values(object.id).position)
    .flatMap((position): Command[] => {
      const move = { switch: object.id, position };
      const usual: Command = { type: "throw_switch", ...move };
      return readsOccupied(object, district)
        ? [usual, { type: "auxiliary_throw", ...move, reason: "" }]
        : [usual];
    });
}

function lineCommands(track: FieldObject, district: District): Command[] {
  const { direction: set, consent } = district.picture.values(track.id);
  const counted = track.system === "semi_automatic";
  const occupied = readsOccupied(track, district);
  const line_track = track.id;
  const commands: Command[] = [];
  for (const direction of ["odd", "even"] as const) {
    // Consent is for one train, so it is given again for the direction that is already set.
    if (direction === set ? !counted || consent : !track.reversible) continue;
    commands.push({ type: "change_direction", line_track, direction });
    if (occupied && !counted)
      commands.push({ type: "emergency_direction", line_track, direction, reason: "" });
  }
  if (occupied && counted) commands.push({ type: "clear_line", line_track, reason: "" });
  return commands;
}
