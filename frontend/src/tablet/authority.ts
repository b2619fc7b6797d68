/** What the tablet offers. The centre checks the same again, and has the last word. */

import type { Command, Me, Station, StationState } from "../api/types";
import type { Catalogue } from "../district/catalogue";

/** How far this person commands the station now, or why they only watch. */
export type Authority =
  | "whole"
  | "zone"
  | "stranger"
  | "unknown"
  | Exclude<StationState["mode"], "autonomous" | "seasonal" | "combined">;

export function authorityOf(me: Me, station: Station, state?: StationState): Authority {
  const covered = !me.stations.length || me.stations.includes(station.id);
  if (me.role !== "duty_officer" || !covered) return "stranger";
  if (!state) return "unknown";
  if (state.mode === "autonomous" || state.mode === "seasonal") return "whole";
  // A shunter's group of switches does not take the zone away.
  if (state.mode === "local" && station.zone.length) return "zone";
  return state.mode === "combined" ? "zone" : state.mode;
}

export function mayGive(
  command: Command,
  authority: Authority,
  station: Station,
  catalogue: Catalogue,
): boolean {
  const isHere = (id?: string | null) =>
    (catalogue.objects.get(id ?? "") ?? catalogue.routes.get(id ?? ""))?.station === station.id;
  const isInZone = (id?: string | null) => {
    const route = catalogue.routes.get(id ?? "");
    const switches = Object.keys(route?.switches ?? {});
    return route?.kind === "shunting" && switches.length > 0 && switches.every(isZoneSwitch);
  };
  const isZoneSwitch = (id: string) => station.zone.includes(id);
  const isZoneSection = (id: string) =>
    station.zone.some((each) => catalogue.objects.get(each)?.sections?.includes(id));
  const [whole, zone] = [authority === "whole", authority === "zone"];

  switch (command.type) {
    case "take_control":
    case "return_control":
    case "acknowledge_alarm":
    case "shelve_alarm":
      return authority !== "stranger";
    case "set_route":
    case "cancel_route":
      return whole ? isHere(command.route) : zone && isInZone(command.route);
    case "throw_switch":
    case "auxiliary_throw":
      return whole ? isHere(command.switch) : zone && isZoneSwitch(command.switch);
    case "clear_signal":
    case "close_signal": {
      const routes = catalogue.routesFrom(command.signal);
      return whole ? isHere(command.signal) : zone && routes.some(({ id }) => isInZone(id));
    }
    case "ask_to_depart":
      return whole;
    case "set_through_route":
      return whole && isHere(command.reception);
    case "set_fleeting":
    case "calling_on":
      return whole && isHere(command.signal);
    case "artificial_release":
      return whole ? command.sections.every(isHere) : zone && command.sections.every(isZoneSection);
    case "work_crossing":
      return whole && isHere(command.crossing);
    case "block":
    case "unblock":
      return whole ? isHere(command.object) : zone && isZoneSwitch(command.object);
    default:
      return false;
  }
}
