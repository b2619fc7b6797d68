/** Marks in words and colours. */

import type { Mark, Schemas } from "../../api/types";
import type { District } from "../../district/district";
import { figure, language } from "../../preferences";
import { lineTrackOf } from "../places";
import { graphWords } from "../words";

export type Service = Schemas["Service"];

/** Names of the theme's colours. */
export const SERVICE_COLOURS: Record<Service, string> = {
  operations: "accent",
  traction: "blue",
  wagons: "other",
  track: "warning",
  signalling: "suburban",
  power: "obstacle",
  passenger: "passenger",
  commercial: "freight",
  other: "text-quiet",
};

export function colourOf({ kind, service }: Pick<Mark, "kind" | "service">): string {
  const own: Partial<Record<Mark["kind"], string>> = {
    closure: "occupied",
    restriction: "route",
    isolation: "obstacle",
  };
  return own[kind] ?? (service ? SERVICE_COLOURS[service] : "text-soft");
}

export function kmOf({ from_km, to_km }: Mark): string {
  if (from_km === undefined || to_km === undefined) return "";
  return `${figure(from_km)}–${figure(to_km)} ${graphWords.value.km}`;
}

export const wagonsOf = ({ attached, loaded = 0, empty = 0 }: Mark) =>
  `${attached ? "+" : "−"}${loaded}/${empty}`;

/** With its day, unless that is today. */
export function whenOf(moment: string | number, { zone, now }: District): string {
  const time = new Date(moment).getTime();
  const day = zone.day(time, language.value);
  return `${day === zone.day(now.peek(), language.value) ? "" : `${day} `}${zone.minutes(time)}`;
}

export function signedBy({ by, time }: Mark["entered"], district: District): string {
  return `${by}, ${whenOf(time, district)}`;
}

/** The sheet shows the stations, so a line's track needs only its own number. */
function trackOf(object: string, { catalogue }: District): string {
  const line = lineTrackOf(object, catalogue);
  if (!line) return catalogue.name(object);
  const number = /, ([IVX]+)$/.exec(line.name)?.[1];
  const block = line.id === object ? "" : catalogue.name(object);
  return [number && graphWords.value.mark.lineTrack(number), block].filter(Boolean).join(" ");
}

/** What stands beside it on the sheet. */
export function labelOf(mark: Mark, district: District): string {
  const say = graphWords.value;
  const track = trackOf(mark.object ?? "", district);
  const letter = mark.service && say.services[mark.service][0];
  const holder = district.threads.executed.value.get(mark.caused_by ?? "")?.number;
  const parts = {
    possession: [`${say.kinds.possession} ${letter}`, track],
    closure: [say.mark.closed, track],
    restriction: [kmOf(mark), track, `${mark.speed} ${say.kmh}`],
    isolation: [say.mark.dead, track],
    stabled: [track, say.mark.stock(mark.wagons ?? 0, mark.shoes ?? 0)],
    wagons: [wagonsOf(mark)],
    delay: [[letter ?? say.mark.behind(holder), mark.minutes].filter(Boolean).join(" ")],
    note: [mark.text.replace(/\s+/g, " ")],
  }[mark.kind];
  return parts.filter(Boolean).join(" · ");
}
