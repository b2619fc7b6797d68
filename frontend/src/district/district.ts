import { batch, computed, signal } from "@preact/signals";
import { API, get } from "../api/http";
import { Stream } from "../api/stream";
import type { Changes, CommandRecord, Drawing, Line, Route, Snapshot } from "../api/types";
import { Catalogue } from "./catalogue";
import { isOpen, Picture } from "./picture";
import { Threads } from "./threads";
import { Zone } from "./zone";

const TICK_MS = 250;

export type Plan = [Line, Route[], Drawing];

export function fetchPlan(path: string): Promise<Plan> {
  return Promise.all([
    get<Line>(`${path}/line`),
    get<Route[]>(`${path}/routes`),
    get<Drawing>(`${path}/drawing`),
  ]);
}

/** One district, kept live for as long as the page is open. */
export class District {
  readonly line: Line;
  readonly drawing: Drawing;
  readonly catalogue: Catalogue;
  readonly zone: Zone;
  readonly stream: Stream;
  readonly picture = new Picture();
  readonly threads = new Threads((path) => this.fetch(path));
  /** The district's time to the second. It stops when the stream is lost. */
  readonly now = signal(Date.now());
  readonly speed = signal(1);
  /** Nothing can be commanded or written in a replay. */
  readonly isReplay: boolean = false;
  /** The standing route that locks each section. */
  readonly lockedBy = computed(() => {
    const routes = new Map<string, Route | undefined>();
    for (const [id, standing] of Object.entries(this.picture.routes.value)) {
      for (const section of standing.sections) routes.set(section, this.catalogue.routes.get(id));
    }
    return routes;
  });
  private heard = { time: 0, at: 0 };

  static async open(id: string): Promise<District> {
    const path = `/districts/${encodeURIComponent(id)}`;
    const district = new District(path, await fetchPlan(path));
    district.stream.open();
    addEventListener("offline", () => district.stream.drop());
    setInterval(() => district.tick(), TICK_MS);
    return district;
  }

  protected constructor(
    readonly path: string,
    private readonly plan: Plan,
  ) {
    [this.line, , this.drawing] = plan;
    this.catalogue = new Catalogue(this.line, plan[1]);
    this.zone = new Zone(this.line.timezone);
    this.stream = new Stream(`${location.origin.replace("http", "ws")}${API}${path}/stream`, {
      message: (message) => batch(() => this.hear(message)),
      // A socket cannot tell why it was refused. This leads to the sign-in page on a 401.
      dropped: () => void get("/me").catch(() => {}),
    });
  }

  /** How the graph gets its records. */
  protected fetch<T>(path: string): Promise<T> {
    return get(this.path + path);
  }

  private hear(message: Snapshot | Changes): void {
    this.heard = { time: Date.parse(message.time), at: performance.now() };
    const open = this.picture.commands.peek().filter(isOpen);
    this.picture.apply(message);
    if (message.type === "changes") {
      if (message.threads) this.threads.extend(Object.values(message.threads));
      return;
    }
    this.speed.value = message.speed;
    this.now.value = this.heard.time;
    this.threads.expire();
    for (const { id } of open) if (!message.commands[id]) this.learnOutcome(id);
    if (this.stream.link.peek() === "lost") this.reloadIfRebuilt();
  }

  private tick(): void {
    if (!this.stream.isLive) return;
    const time = this.heard.time + (performance.now() - this.heard.at) * this.speed.peek();
    this.now.value = Math.floor(time / 1000) * 1000;
  }

  /** For a command whose end the stream has not told. */
  learnOutcome(command: string): void {
    get<CommandRecord>(`${this.path}/commands/${command}`).then(
      (record) => isOpen(record) || this.picture.record([record]),
      () => {},
    );
  }

  /** The centre may have come back with another line file. */
  private reloadIfRebuilt(): void {
    fetchPlan(this.path).then(
      (plan) => JSON.stringify(plan) === JSON.stringify(this.plan) || location.reload(),
      () => this.stream.drop(),
    );
  }
}
