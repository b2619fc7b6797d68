import type { Frame } from "./types";

const MOST_OBJECTS = 6;

const pairs = (values: object) => Object.entries(values).map(([name, value]) => `${name}=${value}`);

/** A frame in a line. A long one was kept only in part, and a packet is not JSON. */
export function gistOf({ kind, text }: Pick<Frame, "kind" | "text">, name: (id: string) => string) {
  try {
    const frame = JSON.parse(text);
    if (kind === "heartbeat") return `#${frame.seq}`;
    if (kind === "result") return [frame.status, frame.reason].filter(Boolean).join(": ");
    if (kind === "telecontrol") {
      const { type, ...fields } = frame.command;
      return [type, ...(fields.route ? [name(fields.route)] : pairs(fields))].join(" ");
    }
    const objects = Object.entries<object>(frame.objects);
    const told = objects.map(([id, values]) => [name(id), ...pairs(values)].join(" "));
    const more = told.length > MOST_OBJECTS ? "; …" : "";
    return `#${frame.seq}${frame.full ? " full" : ""} ${told.slice(0, MOST_OBJECTS).join("; ")}${more}`;
  } catch {
    const seq = /"seq": ?(\d+),.*"full": ?true/.exec(text)?.[1];
    return seq ? `#${seq} full …` : text;
  }
}
