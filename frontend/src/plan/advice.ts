import { batch, computed, effect, signal } from "@preact/signals";
import { get } from "../api/http";
import type { Controls } from "../controls/controls";
import { MINUTE } from "../district/zone";
import { pencilOf, whyNotWritten } from "../graph/editing/pencil";
import { sidePanelOpen } from "../preferences";
import type { Mode, Pin, PlanView, Proposal } from "./types";

const POLL_MS = 1000;
/** The first request starts the centre's planner, for which an empty district is in no hurry. */
const EMPTY_WAIT_MS = 6000;
const FAULT_SHOWN_MS = 20_000;
const ANSWER_MS = 10_000;
/** The centre makes a forecast every minute, and no oftener than in seconds of real time. */
const [OLD_AFTER, OLD_AFTER_REAL] = [3 * MINUTE, 10_000];

/** What a click in the side panel points out on the sheet. */
export interface Spotlight {
  trains: string[];
  station?: string | null;
  start: number;
  end: number;
}

/** The autodispatcher's latest word, and what the person at this screen is trying out. */
export class Advice {
  readonly view = signal<PlanView | null>(null);
  readonly trial = signal<Proposal | null>(null);
  readonly spotlight = signal<Spotlight | null>(null);
  readonly busy = signal<"trying" | "writing" | null>(null);
  readonly fault = signal("");
  readonly unanswered = signal(false);

  readonly mode = computed(() => this.view.value?.mode);
  readonly forecast = computed(() => this.view.value?.forecast ?? null);
  /** What is drawn against the present forecast. */
  readonly preview = computed(() => {
    const proposal = this.view.value?.proposal;
    return this.trial.value ?? (proposal?.changes.length && !this.isOld.value ? proposal : null);
  });
  readonly pins = computed(() => (this.trial.value ?? this.view.value)?.pins ?? []);
  readonly isOld = computed(() => {
    const [{ now, speed, stream }, view] = [this.controls.district, this.view.value];
    if (!view?.forecast) return false;
    const age = now.value - Date.parse(view.forecast.time);
    const cutOff = this.unanswered.value || stream.link.value !== "live";
    return cutOff || !!view.failure || age > Math.max(OLD_AFTER, OLD_AFTER_REAL * speed.value);
  });

  private writes = 0;

  constructor(readonly controls: Controls) {
    controls.selected.subscribe(() => {
      this.spotlight.value = null;
    });
    effect(() => {
      if (!this.fault.value) return;
      const timer = setTimeout(() => {
        this.fault.value = "";
      }, FAULT_SHOWN_MS);
      return () => clearTimeout(timer);
    });
  }

  /** To try pins and report delays. The centre checks every paper again. */
  get mayTry(): boolean {
    return pencilOf(this.controls).mayCorrect;
  }

  get mayDecide(): boolean {
    const { me, district } = this.controls;
    return me.role === "dispatcher" && (district.picture.duty.value.holder ?? me.name) === me.name;
  }

  /** Keeps `view` up to date while the page is in sight. Returns what stops it. */
  watch(): () => void {
    const { stream, picture } = this.controls.district;
    const began = performance.now();
    let asking = false;
    const ask = async () => {
      if (!stream.isLive && this.view.peek()) this.unanswered.value = true;
      const isEmpty = !this.view.peek() && !Object.keys(picture.trains.peek()).length;
      if (asking || document.hidden || !stream.isLive) return;
      if (isEmpty && performance.now() - began < EMPTY_WAIT_MS) return;
      asking = true;
      await this.refresh();
      asking = false;
    };
    const timer = setInterval(ask, POLL_MS);
    void ask();
    return () => clearInterval(timer);
  }

  setMode(mode: Mode): Promise<void> {
    return this.act("writing", async () => {
      this.view.value = await this.write<PlanView>("/plan/mode", { mode });
    });
  }

  accept({ id }: Proposal): Promise<void> {
    return this.act("writing", async () => {
      const view = await this.write<PlanView>("/plan/accept", { proposal: id });
      batch(() => {
        this.discard();
        this.view.value = view;
      });
    });
  }

  /** `pins` are all that are to hold. A refusal is shown in the side panel. */
  tryOut(pins: Pin[]): Promise<void> {
    sidePanelOpen.value = true;
    return this.act("trying", () => this.makeTrial(pins));
  }

  /** For a form, which shows a refusal itself. */
  async makeTrial(pins: Pin[]): Promise<void> {
    this.trial.value = await this.write<Proposal>("/plan/trials", { pins });
    this.fault.value = "";
    sidePanelOpen.value = true;
  }

  discard(): void {
    this.trial.value = this.spotlight.value = null;
    this.fault.value = "";
  }

  /** Selects the first of its trains that is in the district, on the mimic too. */
  show(spotlight: Spotlight): void {
    const threads = this.forecast.peek()?.trains ?? [];
    const live = spotlight.trains.map((id) => threads.find((each) => each.id === id)?.train);
    const id = live.find(Boolean);
    this.controls.click(id ? { kind: "train", id } : null);
    this.spotlight.value = spotlight;
  }

  private async refresh(): Promise<void> {
    const [writes, view] = [this.writes, this.view.peek()];
    // A centre that has restarted counts its revisions afresh.
    const known = view && !this.unanswered.peek() && `${view.revision}-${view.mode}-${view.status}`;
    try {
      const path = `${this.controls.district.path}/plan${known ? `?known=${known}` : ""}`;
      const fresh = await get<PlanView | undefined>(path);
      // An answer that crossed a write may be older than that write's own.
      if (fresh && writes === this.writes) this.view.value = fresh;
      this.unanswered.value = false;
    } catch {
      this.unanswered.value = true;
    }
  }

  private async write<T>(path: string, body: object): Promise<T> {
    const { now, speed } = this.controls.district;
    const notAfter = new Date(now.peek() + ANSWER_MS * Math.max(speed.peek(), 1)).toISOString();
    const answer = await pencilOf(this.controls).write<T>(`${path}?not_after=${notAfter}`, body);
    this.writes += 1;
    return answer;
  }

  private async act(busy: "trying" | "writing", work: () => Promise<void>): Promise<void> {
    if (this.busy.peek()) return;
    this.busy.value = busy;
    this.fault.value = "";
    try {
      await work();
    } catch (error) {
      this.fault.value = whyNotWritten(error);
    } finally {
      this.busy.value = null;
    }
  }
}

const advices = new WeakMap<Controls, Advice>();

export function adviceOf(controls: Controls): Advice {
  const advice = advices.get(controls) ?? new Advice(controls);
  advices.set(controls, advice);
  return advice;
}
