/** What a refusal offers to do next. It never offers a responsible command. */

import type { Command } from "../api/types";
import type { District } from "../district/district";
import type { Setback } from "./controls";

const AGAINST_THE_LINE = ["wrong_direction", "no_consent"];
/** Obstacles that trains and other routes take away with them. */
const PASSING = [
  ...AGAINST_THE_LINE,
  "section_occupied",
  "section_just_freed",
  "section_locked",
  "fouling_occupied",
  "release_running",
  "switch_occupied",
  "switch_locked",
  "hostile_route",
  "route_in_use",
  "block_occupied",
  "departure_set",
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
