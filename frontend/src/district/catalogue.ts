import type { FieldObject, Line, Route, Station } from "../api/types";

/** What never changes in a district, indexed. */
export class Catalogue {
  readonly stations: Map<string, Station>;
  readonly objects: Map<string, FieldObject>;
  readonly routes: Map<string, Route>;
  private readonly byStart = new Map<string, Route[]>();

  constructor(line: Line, routes: Route[]) {
    this.stations = new Map(line.stations.map((station) => [station.id, station]));
    this.objects = new Map(line.objects.map((object) => [object.id, object]));
    this.routes = new Map(routes.map((route) => [route.id, route]));
    for (const route of routes)
      this.byStart.set(route.start, [...this.routesFrom(route.start), route]);
  }

  routesFrom(signal: string): Route[] {
    return this.byStart.get(signal) ?? [];
  }

  name(id: string): string {
    return (this.objects.get(id) ?? this.routes.get(id) ?? this.stations.get(id))?.name ?? id;
  }

  /** The station or the line track where an object or a route is. */
  place(id: string): string {
    const object = this.objects.get(id);
    const station = (object ?? this.routes.get(id))?.station;
    if (station) return this.stations.get(station)?.name ?? station;
    return object?.line_track ? this.name(object.line_track) : "";
  }
}
