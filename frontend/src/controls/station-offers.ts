/** A station's commands: who works it, permissions to depart, and its post. */

import type { Command, ControlMode } from "../api/types";
import type { District } from "../district/district";

/** The modes in which the centre sets a station's train routes. */
export function isDispatched(mode: ControlMode): boolean {
  return mode === "dispatcher" || mode === "combined" || mode === "local";
}

export function stationCommands(
  station: string,
  { catalogue, picture, line }: District,
): Command[] {
  const entry = catalogue.stations.get(station);
  const state = picture.stations.value[station];
  if (!entry || !state) return [];
  const { mode, automatic, offered, asked, permitted } = state;
  const commands: Command[] = [];
  if (isDispatched(mode)) commands.push({ type: "set_automation", station, enabled: !automatic });
  if (mode === "dispatcher" || offered)
    commands.push({ type: "offer_control", station, offered: !offered });
  if (offered) commands.push({ type: "take_control", station });
  if (mode === "seasonal") commands.push({ type: "return_control", station });
  if (mode === "seasonal" || mode === "autonomous") {
    for (const { id: line_track, start, end } of line.objects) {
      if (start !== station && end !== station) continue;
      const given = permitted.includes(line_track);
      commands.push({ type: "permit_departure", station, line_track, permitted: !given });
      if (!given && !asked.includes(line_track))
        commands.push({ type: "ask_to_depart", station, line_track });
    }
  }
  for (const group of entry.local_groups) {
    const local = group.switches.some((id) => picture.values(id).local);
    commands.push({ type: "set_local_control", group: group.id, enabled: !local });
  }
  const in_service = picture.posts.value[entry.post]?.in_service === false;
  return [...commands, { type: "set_post_service", post: entry.post, in_service }];
}
