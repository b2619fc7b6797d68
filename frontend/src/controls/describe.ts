/** Commands and states, put into the screen's language. */

import type { Command, FieldObject, Train, Values } from "../api/types";
import type { Catalogue } from "../district/catalogue";
import { lampsOf } from "../mimic/aspects";
import type { Words } from "../words/ru";

export function describeCommand(command: Command, catalogue: Catalogue, words: Words): string {
  const say = words.commands;
  switch (command.type) {
    case "set_route": {
      const route = catalogue.routes.get(command.route ?? "");
      const ends = [command.start, command.end].map((id) => catalogue.name(id ?? ""));
      const kind = route?.kind === "shunting" ? say.shunting : say.set_route;
      return `${kind} ${route?.name ?? ends.join(" → ")}${route?.variant ? `, ${say.variant}` : ""}`;
    }
    case "cancel_route":
      return `${say.cancel_route} ${catalogue.name(command.route)}`;
    case "clear_signal":
    case "close_signal":
      return `${say[command.type]} ${catalogue.name(command.signal)}`;
    case "throw_switch":
      return say.throw_switch(catalogue.name(command.switch), words.positions[command.position]);
    case "change_direction":
      return say.change_direction(words.directions[command.direction]);
    case "set_train_number":
      return `${say.set_train_number} ${command.number}`;
    case "set_automation":
      return command.enabled ? say.automationOn : say.automationOff;
  }
}

export function placeOfCommand(command: Command, catalogue: Catalogue): string {
  if ("station" in command) return catalogue.name(command.station);
  if ("line_track" in command) return catalogue.name(command.line_track);
  if ("switch" in command) return catalogue.place(command.switch);
  if ("signal" in command) return catalogue.place(command.signal);
  if (command.type === "set_train_number") return "";
  return catalogue.place(command.route ?? ("start" in command ? command.start : null) ?? "");
}

export function describeState(object: FieldObject, values: Values, words: Words): string {
  switch (object.kind) {
    case "section": {
      const { occupied, locked, releasing } = values;
      const { section } = words;
      const occupancy =
        occupied == null ? words.unknown : occupied ? section.occupied : section.free;
      return [occupancy, locked && section.locked, releasing && section.releasing]
        .filter(Boolean)
        .join(", ");
    }
    case "switch":
      return values.position ? words.positions[values.position] : words.unknown;
    case "line_track":
      return values.direction ? words.directions[values.direction] : words.unknown;
    case "signal": {
      const lit = lampsOf(values.aspect, object.role);
      if (!lit) return words.unknown;
      const lamps = lit.lamps.map(
        (lamp) => `${lamp.flashing ? `${words.flashing} ` : ""}${words.lamps[lamp.colour]}`,
      );
      return [...lamps, ...(lit.bar ? [words.bar] : [])].join(", ") || words.dark;
    }
  }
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
