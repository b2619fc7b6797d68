import type { FieldObject, Line, Route, Station } from "../api/types";

/** What never changes in a district, indexed. */
export class Catalogue {
  readonly stations: Map<string, Station>;
  readonly objects: Map<string, FieldObject>;
  readonly routes: Map<string, Route>;
  readonly groups: Map<string, { name: string; station: string }>;
  private readonly byStart = new Map<string, Route[]>();

  constructor(line: Line, routes: Route[]) {
    this.stations = new Map(line.stations.map((station) => [station.id, station]));
    this.objects = new Map(line.objects.map((object) => [object.id, object]));
    this.routes = new Map(routes.map((route) => [route.id, route]));
    this.groups = new Map(
      line.stations.flatMap((station) =>
        station.local_groups.map(({ id, name }) => [id, { name, station: station.id }]),
      ),
    );
    for (const route of routes)
      this.byStart.set(route.start, [...this.routesFrom(route.start), route]);
  }

  routesFrom(signal: string): Route[] {
    return this.byStart.get(signal) ?? [];
  }

  name(id: string): string {
    const named = this.objects.get(id) ?? this.routes.get(id) ?? this.stations.get(id);
    return (named ?? this.groups.get(id))?.name ?? id;
  }

  stationsOn(post: string): Station[] {
    return [...this.stations.values()].filter((station) => station.post === post);
  }

  /** An object's station, or the ends of the line that it is on. */
  stationsBeside(id: string): string[] {
    const object = this.objects.get(id);
    if (object?.station) return [object.station];
    const track = object?.kind === "line_track" ? object : this.lineTrackOf(id);
    return [track?.start, track?.end].flatMap((end) => end ?? []);
  }

  private lineTrackOf(id: string): FieldObject | undefined {
    const object = this.objects.get(id);
    if (object?.section) return this.lineTrackOf(object.section);
    // A block signal has nothing but its id to tell its line by.
    const track = this.objects.get(object?.line_track ?? id.slice(0, id.lastIndexOf(":")));
    return track?.kind === "line_track" ? track : undefined;
  }

  /** The station or the line track where an object or a route is. */
  place(id: string): string {
    const object = this.objects.get(id);
    const station = (object ?? this.routes.get(id) ?? this.groups.get(id))?.station;
    if (station) return this.stations.get(station)?.name ?? station;
    return this.lineTrackOf(id)?.name ?? "";
  }
}
