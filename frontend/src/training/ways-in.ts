/** Where the instructor can add a train. */

import type { Drawing } from "../api/types";
import type { Catalogue } from "../district/catalogue";
import { type Neighbours, neighboursIn } from "../district/neighbours";

export interface WayIn {
  /** A boundary's line track, or the section at an end of the track. */
  id: string;
  station?: string;
  /** The first that a train meets from an end of the track. */
  signal?: string;
  /** A click on any of these chooses it. */
  objects: string[];
}

/** In the order of the stations. */
export function findWaysIn(boundaries: string[], catalogue: Catalogue, drawing: Drawing): WayIn[] {
  const neighbours = neighboursIn(drawing);
  const stations = [...catalogue.stations.keys()];
  const rank = ({ station }: WayIn) => stations.indexOf(station ?? "");
  return boundaries
    .map((id): WayIn => {
      const object = catalogue.objects.get(id);
      if (object?.kind !== "section") return { id, objects: [id, ...(object?.sections ?? [])] };
      return { id, station: object.station ?? undefined, ...walkIn(id, catalogue, neighbours) };
    })
    .sort((a, b) => rank(a) - rank(b));
}

/** No switch lies before the first signal, so there is only one way to go. */
function walkIn(end: string, catalogue: Catalogue, neighbours: Neighbours) {
  const routes = [...catalogue.routes.values()].filter(({ kind }) => kind !== "shunting");
  const objects = [end];
  const isAhead = (section = "") => !objects.includes(section);
  for (const here of objects) {
    const onward = routes.find(
      ({ approach, sections }) => approach === here && isAhead(sections[0]),
    );
    if (onward) return { signal: onward.start, objects: [...objects, onward.start] };
    const ahead = new Set(neighbours.get(here)?.filter(isAhead));
    if (ahead.size === 1) objects.push(...ahead);
  }
  return { objects: [end] };
}
