import type { Drawing } from "../api/types";

export type Neighbours = ReadonlyMap<string, string[]>;

/** For each section, those that it touches. */
export function neighboursIn(drawing: Drawing): Neighbours {
  const neighbours = new Map<string, string[]>();
  const join = (a: string, b: string) => neighbours.set(a, [...(neighbours.get(a) ?? []), b]);
  for (const { id, on_right } of drawing.strips.flat().flatMap((panel) => panel.sections)) {
    for (const next of on_right) {
      join(id, next);
      join(next, id);
    }
  }
  return neighbours;
}
