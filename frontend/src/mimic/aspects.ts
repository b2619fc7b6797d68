export type Colour = "red" | "yellow" | "green" | "white" | "blue";

export interface Lamp {
  colour: Colour;
  flashing?: boolean;
}

const red: Lamp = { colour: "red" };
const yellow: Lamp = { colour: "yellow" };
const green: Lamp = { colour: "green" };
const white: Lamp = { colour: "white" };
const flashing = (lamp: Lamp): Lamp => ({ ...lamp, flashing: true });

/** From the top of the mast down. */
const LAMPS: Record<string, Lamp[]> = {
  stop: [red],
  dark: [],
  yellow: [yellow],
  green: [green],
  yellow_green: [yellow, green],
  flashing_yellow: [flashing(yellow)],
  flashing_green: [flashing(green)],
  two_yellows: [yellow, yellow],
  two_yellows_flashing: [flashing(yellow), yellow],
  two_yellows_bar: [yellow, yellow],
  two_yellows_flashing_bar: [flashing(yellow), yellow],
  flashing_green_yellow_bar: [flashing(green), yellow],
  three_yellows: [yellow, yellow, yellow],
  two_greens: [green, green],
  flashing_yellow_white: [flashing(yellow), white],
  white: [white],
  two_whites: [white, white],
  calling_on: [red, flashing(white)],
};

/** Null when the aspect is unknown, or is one that this screen has never heard of. */
export function lampsOf(aspect: string | null | undefined, role?: string) {
  const blue: Lamp[] = [{ colour: "blue" }];
  const lamps = aspect === "stop" && role === "shunting" ? blue : LAMPS[aspect ?? ""];
  return lamps ? { lamps, bar: !!aspect?.endsWith("_bar") } : null;
}
