/** What the field reports of an object, put into the screen's language. */

import type { FieldObject, Values } from "../api/types";
import { lampsOf } from "../mimic/aspects";
import type { Words } from "../words/ru";

export function describeState(object: FieldObject, values: Values, words: Words): string {
  return phrases(object, values, words).filter(Boolean).join(", ");
}

function phrases(object: FieldObject, values: Values, words: Words) {
  const { unknown, section, states } = words;
  const either = (value: boolean | null | undefined, yes: string, no: string) =>
    value == null ? unknown : value ? yes : no;
  switch (object.kind) {
    case "section":
      return [
        either(values.occupied, section.occupied, section.free),
        values.locked && section.locked,
        values.releasing && section.releasing,
      ];
    case "switch":
      return [
        values.position ? words.positions[values.position] : unknown,
        values.local && states.local,
      ];
    case "line_track":
      return [
        values.direction ? words.directions[values.direction] : unknown,
        values.consent != null && (values.consent ? states.consent : states.noConsent),
      ];
    case "signal":
      return [
        describeAspect(object, values, words),
        values.fleeting && states.fleeting,
        values.red_failed && states.redFailed,
        values.green_failed && states.greenFailed,
      ];
    case "crossing":
      return [
        either(values.closed, states.closed, states.open),
        values.by_hand && states.byHand,
        values.fault && states.fault,
      ];
    case "detector":
      if (values.hot_axle) return [states.hotAxle(values.hot_axle)];
      return [values.hot_axle === 0 ? states.normal : unknown];
    case "station":
      return [];
  }
}

function describeAspect(signal: FieldObject, { aspect }: Values, words: Words): string {
  if (aspect === "calling_on") return words.states.callingOn;
  const lit = lampsOf(aspect, signal.role);
  if (!lit) return words.unknown;
  const lamps = lit.lamps.map(
    (lamp) => `${lamp.flashing ? `${words.flashing} ` : ""}${words.lamps[lamp.colour]}`,
  );
  return [...lamps, ...(lit.bar ? [words.bar] : [])].join(", ") || words.dark;
}
