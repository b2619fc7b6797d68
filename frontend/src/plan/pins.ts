import type { District } from "../district/district";
import { whenOf } from "../graph/marks/describe";
import { pairOf, threadOf } from "./forecast";
import type { Forecast, Pin } from "./types";
import { planWords } from "./words";

/** Two pins with one key would contradict each other. */
export function keyOf(pin: Pin): string {
  if (pin.type === "possession") return `${pin.object} ${Date.parse(pin.start)}`;
  return pin.type === "meet" ? pairOf(pin) : `${pin.type} ${pin.train} ${pin.station}`;
}

export const without = (pins: Pin[], pin: Pin) => pins.filter((each) => keyOf(each) !== keyOf(pin));

export const withPin = (pins: Pin[], pin: Pin) => [...without(pins, pin), pin];

export function trainsOf(pin: Pin): string[] {
  if (pin.type === "possession") return [];
  return pin.type === "meet" ? [pin.train, pin.other] : [pin.train];
}

export function describePin(pin: Pin, forecast: Forecast | null, district: District): string {
  const [say, { catalogue }] = [planWords.value.pin, district];
  if (pin.type === "possession") {
    const station = catalogue.objects.get(pin.object)?.station;
    const place = [station, pin.object].flatMap((id) => (id ? catalogue.name(id) : [])).join(", ");
    return say.possession(place, `${whenOf(pin.start, district)}–${whenOf(pin.end, district)}`);
  }
  const [train = "", other = ""] = trainsOf(pin).map((id) => threadOf(forecast, id)?.number ?? "?");
  const station = catalogue.name(pin.station);
  if (pin.type === "meet") return say.meet(train, other, station);
  if (pin.type === "track") return say.track(train, station, catalogue.name(pin.track));
  return say.departure(train, station, whenOf(pin.time, district));
}
