/** The graph's vertical axis: strips of stations by distance, some opened into their tracks. */

import type { Drawing, Line, Station } from "../api/types";

export const LANE = 15;
const [MANY_GAPS, ROOMY] = [30, 36];
const LEAST_APART = 18;
const STRIPS_APART = 48;
const AXIS_REACH = 6;

export interface StripPlan {
  name: string;
  stations: (Station & { distance: number })[];
}

export interface Band {
  station: StripPlan["stations"][number];
  top: number;
  bottom: number;
  /** The height of each track, when the station is open. */
  lanes: Map<string, number>;
}

/** The main line or a branch. A junction has a band on each of its strips. */
export interface Strip {
  name: string;
  bands: Map<string, Band>;
}

/** The line between two neighbouring stations. */
export type Link = [upper: Band, lower: Band];

/** What lies at some height: the nearest station, and its track or the line beside it. */
export interface Level {
  station: string;
  track?: string;
  link?: Link;
}

/** The line's strips, with each station's tracks in the order that the mimic has them. */
export function stripsOf(line: Line, drawing: Drawing): StripPlan[] {
  const sections = drawing.strips.flat().flatMap((panel) => panel.sections);
  const heights = new Map(sections.map(({ id, berth }) => [id, berth.y_rightwards]));
  const downwards = (a: string, b: string) => (heights.get(a) ?? 0) - (heights.get(b) ?? 0);
  const byId = new Map(line.stations.map((station) => [station.id, station]));
  return line.strips.map(({ name, stations }) => ({
    name,
    stations: stations.flatMap(({ station, distance }) => {
      const found = byId.get(station);
      return found ? { ...found, distance, tracks: found.tracks.toSorted(downwards) } : [];
    }),
  }));
}

export class DistanceAxis {
  readonly strips: Strip[] = [];
  readonly bands: Band[] = [];
  /** More than was offered, when the stations do not fit. */
  readonly height: number;
  private readonly links: Link[] = [];
  private readonly firstBands = new Map<string, Band>();
  private readonly linksAt = new Map<string, Map<string, Link>>();

  constructor(plans: StripPlan[], opened: ReadonlySet<string>, height: number) {
    const thickness = ({ id, tracks }: Station) =>
      opened.has(id) ? (tracks.length + 1) * LANE : 0;
    const gaps = plans.flatMap(({ stations }) =>
      stations.slice(1).map(({ distance }, index) => distance - (stations[index]?.distance ?? 0)),
    );
    const taken = plans.flatMap(({ stations }) => stations.map(thickness));
    const free = height - taken.reduce((a, b) => a + b, (plans.length - 1) * STRIPS_APART);
    const perKm = pixelsPerKm(gaps, free);
    // A line that must be scrolled in any case may as well leave room for numbers and digits.
    const least = gaps.length > MANY_GAPS && gaps.length * LEAST_APART > free ? ROOMY : LEAST_APART;
    for (const { name, stations } of plans) {
      const bands = new Map<string, Band>();
      for (const station of stations) {
        const above = this.bands.at(-1);
        const km = station.distance - (above?.station.distance ?? 0);
        const apart = bands.size ? Math.max(least, km * perKm) : STRIPS_APART;
        const top = above ? above.bottom + apart : 0;
        const tracks = opened.has(station.id) ? station.tracks : [];
        const lanes = new Map(tracks.map((track, lane) => [track, top + (lane + 1) * LANE]));
        const band = { station, top, bottom: top + thickness(station), lanes };
        if (above && bands.size) this.join(above, band);
        if (!this.firstBands.has(station.id)) this.firstBands.set(station.id, band);
        bands.set(station.id, band);
        this.bands.push(band);
      }
      this.strips.push({ name, bands });
    }
    this.height = this.bands.at(-1)?.bottom ?? 0;
  }

  private join(upper: Band, lower: Band): void {
    const link: Link = [upper, lower];
    this.links.push(link);
    for (const [{ station: a }, { station: b }] of [link, [lower, upper] as const]) {
      const known = this.linksAt.get(a.id) ?? new Map<string, Link>();
      if (a.id !== b.id && !known.has(b.id)) this.linksAt.set(a.id, known.set(b.id, link));
    }
  }

  bandOf(station?: string | null): Band | undefined {
    return this.firstBands.get(station ?? "");
  }

  link(a?: string | null, b?: string | null): Link | undefined {
    return this.linksAt.get(a ?? "")?.get(b ?? "");
  }

  /** Where a run between two stations is drawn. They need not be neighbours. */
  stripOf(a: string, b: string): Strip | undefined {
    const upper = this.link(a, b)?.[0];
    return this.strips.find(({ bands }) =>
      upper ? bands.get(upper.station.id) === upper : bands.has(a) && bands.has(b),
    );
  }

  levelAt(y: number): Level {
    const away = (band: Band) => Math.max(band.top - y, y - band.bottom, 0);
    const band = this.bands.reduce((best, each) => (away(each) < away(best) ? each : best));
    const track = [...band.lanes].find(([, lane]) => Math.abs(lane - y) <= LANE / 2)?.[0];
    const link = this.links.find(([upper, lower]) => upper.bottom < y && y < lower.top);
    return { station: band.station.id, track, link: away(band) > AXIS_REACH ? link : undefined };
  }
}

/** The height of a share of the way down a link. */
export function along([upper, lower]: Link, share: number): number {
  return upper.bottom + Math.min(1, Math.max(0, share)) * (lower.top - upper.bottom);
}

/** False where a branch counts its kilometres afresh. */
function countsThrough([{ station: upper }, { station: lower }]: Link): boolean {
  const km = Math.abs(lower.km - upper.km);
  return km > 0 && Math.abs(km - (lower.distance - upper.distance)) < 0.01;
}

export function heightOfKm(link: Link, km?: number | null): number | undefined {
  if (km === null || km === undefined || !countsThrough(link)) return undefined;
  return along(link, (km - link[0].station.km) / (link[1].station.km - link[0].station.km));
}

export function kmOfHeight(link: Link, y: number): number | undefined {
  if (!countsThrough(link)) return undefined;
  const [upper, lower] = link;
  const share = Math.min(1, Math.max(0, (y - upper.bottom) / (lower.top - upper.bottom)));
  return upper.station.km + share * (lower.station.km - upper.station.km);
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
