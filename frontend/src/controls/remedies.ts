/** What a refusal offers to do next. It never offers a responsible command. */

import type { Command } from "../api/types";
import type { District } from "../district/district";
import type { Setback } from "./controls";

const AGAINST_THE_LINE = ["wrong_direction", "no_consent"];
/** The obstacles behind which the centre will stack a route, since traffic clears them. */
const PASSING = [
  "hostile_route",
  "route_already_set",
  "route_being_set",
  "section_occupied",
  "section_just_freed",
  "section_locked",
  "fouling_occupied",
  "block_occupied",
  "switch_occupied",
  "switch_locked",
  "switch_undetected",
  "signal_open",
  "command_in_flight",
];

export function remediesFor({ command, refusals }: Setback, { catalogue }: District): Command[] {
  if (command.type !== "set_route" && command.type !== "set_through_route") return [];
  const route = command.type === "set_route" ? command.route : command.departure;
  const { line_track, direction } = catalogue.routes.get(route ?? "") ?? {};
  const codes = refusals.map(({ code }) => code);
  const remedies: Command[] = [];
  if (line_track && direction && codes.some((code) => AGAINST_THE_LINE.includes(code)))
    remedies.push({ type: "change_direction", line_track, direction });
  if (command.type === "set_route" && codes.length && codes.every((code) => PASSING.includes(code)))
    remedies.push({ ...command, stack: true });
  return remedies;
}
