/** What is typed into a template, as the centre wants it. */

import type { Schemas } from "../api/types";
import { momentOf } from "../district/wall-clock";
import type { Zone } from "../district/zone";

export type Blank = Schemas["BlankView"];
export type Template = Schemas["TemplateView"];
/** By blank. A time's date is under `dayKey`. */
export type Typed = Record<string, string>;
type Fault = "time" | "speed" | "km" | "order" | "number" | "bothKm" | "period";

export const dayKey = (name: string) => `${name} day`;

const SHAPES = {
  speed: (text: string) => /^\d+$/.test(text) && Number(text) >= 5 && Number(text) <= 400,
  km: (text: string) => /^-?\d{1,5}([.,]\d{1,3})?$/.test(text),
  order: (text: string) => /^\d{1,9}$/.test(text),
  number: (text: string) => /^\d/.test(text),
};

/** The slips that are easy to make are caught here, to be told in the screen's language. */
export function readBlanks(template: Template, typed: Typed, zone: Zone, today: string, now = 0) {
  const blanks: Record<string, string> = {};
  const missing: Blank[] = [];
  let fault: Fault | undefined;
  for (const blank of template.blanks) {
    const { name, kind } = blank;
    const text = typed[name]?.trim();
    if (!text) {
      if (blank.required) missing.push(blank);
    } else if (kind === "time") {
      const moment = momentOf(typed[dayKey(name)] ?? today, text, zone);
      if (Number.isNaN(moment)) fault ??= kind;
      else blanks[name] = new Date(moment).toISOString();
    } else {
      blanks[name] = text;
      const shaped = kind as keyof typeof SHAPES;
      if (shaped in SHAPES && !SHAPES[shaped](text)) fault ??= shaped;
    }
  }
  const { start, end, from_km, to_km } = blanks;
  if (!from_km !== !to_km) fault ??= "bothKm";
  if (end && Date.parse(end) <= (start ? Date.parse(start) : now)) fault ??= "period";
  return { blanks, missing, fault };
}
