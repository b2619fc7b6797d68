/** The graph's vertical axis: stations by distance, some of them opened into their tracks. */

import type { Drawing, Line, Station } from "../api/types";

const LANE = 15;
const LEAST_APART = 18;

export interface Band {
  station: Station;
  top: number;
  bottom: number;
  /** The height of each track, when the station is open. */
  lanes: Map<string, number>;
}

/** From top to bottom, so that odd trains descend whichever way the kilometres count. */
export function stationsDownwards(line: Line): Station[] {
  const km = new Map(line.stations.map((station) => [station.id, station.km]));
  let rising = 0;
  for (const { start, end } of line.objects) {
    if (start && end) rising += Math.sign((km.get(end) ?? 0) - (km.get(start) ?? 0));
  }
  return line.stations.toSorted((a, b) => (rising < 0 ? b.km - a.km : a.km - b.km));
}

/** The same stations, with their tracks in the order that the mimic has them. */
export function withTracksAsDrawn(stations: Station[], drawing: Drawing): Station[] {
  const sections = drawing.strips.flat().flatMap((panel) => panel.sections);
  const heights = new Map(sections.map(({ id, berth }) => [id, berth.y_rightwards]));
  const downwards = (a: string, b: string) => (heights.get(a) ?? 0) - (heights.get(b) ?? 0);
  return stations.map((station) => ({ ...station, tracks: station.tracks.toSorted(downwards) }));
}

export class DistanceAxis {
  readonly bands = new Map<string, Band>();
  /** More than was offered, when the stations do not fit. */
  readonly height: number;

  constructor(stations: Station[], opened: ReadonlySet<string>, height: number) {
    const thickness = ({ id, tracks }: Station) =>
      opened.has(id) ? (tracks.length + 1) * LANE : 0;
    const gaps = stations.map((station, index) =>
      Math.abs(station.km - (stations[index - 1] ?? station).km),
    );
    const free = height - stations.reduce((total, station) => total + thickness(station), 0);
    const perKm = pixelsPerKm(gaps.slice(1), free);
    let y = 0;
    for (const [index, station] of stations.entries()) {
      const top = index ? y + Math.max(LEAST_APART, (gaps[index] ?? 0) * perKm) : 0;
      const tracks = opened.has(station.id) ? station.tracks : [];
      const lanes = new Map(tracks.map((track, lane) => [track, top + (lane + 1) * LANE]));
      y = top + thickness(station);
      this.bands.set(station.id, { station, top, bottom: y, lanes });
    }
    this.height = y;
  }

  /** The height of a place between stations. Null at a station's own kilometre or beyond the ends. */
  between(km: number): number | null {
    let above: Band | undefined;
    for (const below of this.bands.values()) {
      const share = above ? (km - above.station.km) / (below.station.km - above.station.km) : 0;
      if (above && share > 0 && share < 1) return above.bottom + share * (below.top - above.bottom);
      above = below;
    }
    return null;
  }
}

/** Stations that are too close are held apart, and the others share what is left. */
function pixelsPerKm(gaps: number[], height: number): number {
  let [km, left] = [gaps.reduce((a, b) => a + b, 0), height];
  for (const gap of gaps.toSorted((a, b) => a - b)) {
    if (km > 0 && (gap * left) / km >= LEAST_APART) return left / km;
    [km, left] = [km - gap, left - LEAST_APART];
  }
  return 0;
}
