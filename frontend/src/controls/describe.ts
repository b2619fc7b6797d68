/** Commands and states, put into the screen's language. */

import type { Command, Train } from "../api/types";
import type { Catalogue } from "../district/catalogue";
import type { Words } from "../words/ru";

export { describeState } from "./describe-state";

export function describeCommand(command: Command, catalogue: Catalogue, words: Words): string {
  const say = words.commands;
  const name = (id: string) => catalogue.name(id);
  switch (command.type) {
    case "set_route": {
      const route = catalogue.routes.get(command.route ?? "");
      const ends = [command.start, command.end].map((id) => name(id ?? ""));
      const kind = route?.kind === "shunting" ? say.shunting : say.set_route;
      const what = `${kind} ${route?.name ?? ends.join(" → ")}${route?.variant ? `, ${say.variant}` : ""}`;
      return command.stack ? `${say.stack}: ${what}` : what;
    }
    case "set_through_route":
      return `${say.through} ${name(command.reception)} → ${name(command.departure).split(" → ").at(-1)}`;
    case "cancel_route":
      return `${say.cancel_route} ${name(command.route)}`;
    case "clear_signal":
    case "close_signal":
    case "calling_on":
      return `${say[command.type]} ${name(("route" in command && command.route) || command.signal)}`;
    case "throw_switch":
    case "auxiliary_throw":
      return say[command.type](name(command.switch), words.positions[command.position]);
    case "change_direction": {
      const counted = catalogue.objects.get(command.line_track)?.system === "semi_automatic";
      return (counted ? say.consent : say.change_direction)(words.directions[command.direction]);
    }
    case "emergency_direction":
      return say.emergency_direction(words.directions[command.direction]);
    case "set_train_number":
      return `${say.set_train_number} ${command.number}`;
    case "set_automation":
      return command.enabled ? say.automationOn : say.automationOff;
    case "set_fleeting":
      return `${command.enabled ? say.fleetingOn : say.fleetingOff} ${name(command.signal)}`;
    case "set_local_control":
      return `${command.enabled ? say.localOn : say.localOff}: ${name(command.group)}`;
    case "block":
    case "unblock":
      return `${say[command.type]} ${name(command.object)}`;
    case "offer_control":
      return command.offered === false ? say.withdrawOffer : say.offer;
    case "ask_to_depart":
      return `${say.ask_to_depart}: ${name(command.line_track)}`;
    case "permit_departure":
      return `${command.permitted === false ? say.forbid : say.permit}: ${name(command.line_track)}`;
    case "suspend_integrators":
      return command.suspended ? say.suspend : say.resume;
    case "set_post_service":
      return command.in_service ? say.postIn : say.postOut;
    case "shelve_alarm":
      return command.minutes ? say.shelve(command.minutes) : say.unshelve;
    case "artificial_release":
      return `${say.artificial_release} ${command.sections.map(name).join(", ")}`;
    case "work_crossing":
      return `${command.closed ? say.closeCrossing : say.releaseCrossing} ${name(command.crossing)}`;
    default:
      return say[command.type];
  }
}

export function placeOfCommand(command: Command, catalogue: Catalogue): string {
  if ("station" in command) return catalogue.name(command.station);
  if ("line_track" in command) return catalogue.name(command.line_track);
  if ("post" in command) {
    const stations = catalogue.stationsOn(command.post);
    return stations.map(({ name }) => name).join(", ") || command.post;
  }
  return catalogue.place(subjectOf(command) ?? "");
}

/** The object, route or group that a command is about. */
export function subjectOf(command: Command): string | null | undefined {
  if ("switch" in command) return command.switch;
  if ("signal" in command) return command.signal;
  if ("line_track" in command) return command.line_track;
  if ("object" in command) return command.object;
  if ("group" in command) return command.group;
  if ("crossing" in command) return command.crossing;
  if ("sections" in command) return command.sections[0];
  if ("reception" in command) return command.reception;
  if (command.type === "set_route") return command.route ?? command.start;
  if (command.type === "cancel_route") return command.route;
}

export function placeOfTrain(train: Train, catalogue: Catalogue): string {
  const head = catalogue.objects.get(train.sections.at(-1) ?? "");
  if (!head) return "";
  return head.station ? `${catalogue.place(head.id)}, ${head.name}` : catalogue.place(head.id);
}

export function describeDelay(delay: number, words: Words): string {
  if (delay === 0) return words.train.onTime;
  return delay > 0 ? words.train.late(delay) : words.train.early(-delay);
}
