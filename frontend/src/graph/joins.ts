/** Between stations that are joined with no line track, every section is some station's own. */

import type { FieldObject } from "../api/types";
import type { Catalogue } from "../district/catalogue";
import type { Neighbours } from "../district/neighbours";
import { along, type DistanceAxis, type Link } from "./distance";

export class Joins {
  private readonly reaches = new Map<string, Map<string, number>>();
  private readonly lineTracks: FieldObject[];

  constructor(
    private readonly catalogue: Catalogue,
    private readonly neighbours: Neighbours,
  ) {
    this.lineTracks = [...catalogue.objects.values()].filter(({ kind }) => kind === "line_track");
  }

  /** Where a train that has left a station is heading, and its height, by the track's length. */
  place(section: string, left: string, axis: DistanceAxis) {
    const owner = this.catalogue.objects.get(section)?.station;
    const tracks = this.tracksOf(left);
    if (!owner || tracks.includes(section)) return undefined;
    const isAhead = (id: string) =>
      (owner === left || owner === id) &&
      this.areJoined(left, id, axis) &&
      tracks.every((track) => this.metres(section, id) < this.metres(track, id));
    const [onward] = [...this.catalogue.stations.keys()]
      .filter(isAhead)
      .sort((a, b) => this.metres(section, a) - this.metres(section, b));
    const gone = onward ? this.metres(section, left) : Infinity;
    if (!onward || gone === Infinity) return undefined;
    const link = axis.link(left, onward) as Link;
    const share = gone / (gone + this.metres(section, onward));
    return { onward, head: along(link, link[0].station.id === left ? share : 1 - share) };
  }

  private areJoined(a: string, b: string, axis: DistanceAxis): boolean {
    return (
      axis.link(a, b) !== undefined &&
      !this.lineTracks.some(
        ({ start, end }) => (start === a && end === b) || (start === b && end === a),
      )
    );
  }

  private tracksOf(station: string): string[] {
    return this.catalogue.stations.get(station)?.tracks ?? [];
  }

  /** From the middle of a section to that of a station's nearest track. */
  private metres(section: string, station: string): number {
    const reach = this.reaches.get(station) ?? this.reachOf(station);
    this.reaches.set(station, reach);
    return reach.get(section) ?? Infinity;
  }

  private reachOf(station: string): Map<string, number> {
    const half = (section: string) => (this.catalogue.objects.get(section)?.length ?? 1) / 2;
    const queue = [...this.tracksOf(station)];
    const reach = new Map(queue.map((track) => [track, 0]));
    for (const here of queue) {
      for (const next of this.neighbours.get(here) ?? []) {
        const metres = (reach.get(here) ?? 0) + half(here) + half(next);
        if (metres >= (reach.get(next) ?? Infinity)) continue;
        reach.set(next, metres);
        queue.push(next);
      }
    }
    return reach;
  }
}
