import { signal } from "@preact/signals";
import { ApiError, change, post } from "../../api/http";
import type { Mark, Me, Thread } from "../../api/types";
import type { Controls } from "../../controls/controls";
import { sentence } from "../../preferences";
import { graphWords } from "../words";
import type { Form } from "./form";

const ANSWER_MS = 10_000;
/** Besides the dispatcher. The centre checks every paper again. */
const MAY_MARK: Partial<Record<Mark["kind"], Me["role"][]>> = {
  wagons: ["duty_officer"],
  stabled: ["duty_officer"],
  delay: ["supervisor"],
  note: ["duty_officer", "supervisor"],
};

class Offline extends Error {}

/** What the person at this screen is writing on the graph. The sheet and the card share it. */
export class Pencil {
  readonly form = signal<Form | null>(null);
  /** A train's threads as they stood before the correction made at `time`. */
  readonly before = signal<{ train: string; time: string; threads: Thread[] } | null>(null);
  readonly sheetShown = signal(false);

  constructor(readonly controls: Controls) {}

  /** Whoever may correct threads may fill in cards too. */
  get mayCorrect(): boolean {
    return this.isOneOf(["supervisor"]);
  }

  mayMark(kind: Mark["kind"]): boolean {
    return this.isOneOf(MAY_MARK[kind] ?? []);
  }

  open(form: Form | null): void {
    this.form.value = form;
  }

  write<T>(path: string, body: object): Promise<T> {
    return post<T>(this.address(path), body, { signal: AbortSignal.timeout(ANSWER_MS) });
  }

  erase(path: string): Promise<void> {
    return change("DELETE", this.address(path));
  }

  /** At once or not at all: nothing is queued for when the stream returns. */
  private address(path: string): string {
    const { district } = this.controls;
    if (district.isReplay || !district.stream.isLive) throw new Offline();
    return district.path + path;
  }

  private isOneOf(others: Me["role"][]): boolean {
    const { district, me } = this.controls;
    return !district.isReplay && (me.role === "dispatcher" || others.includes(me.role));
  }
}

const pencils = new WeakMap<Controls, Pencil>();

export function pencilOf(controls: Controls): Pencil {
  const pencil = pencils.get(controls) ?? new Pencil(controls);
  pencils.set(controls, pencil);
  return pencil;
}

export function whyNotWritten(error: unknown): string {
  const say = graphWords.value.faults;
  if (error instanceof Offline) return say.offline;
  if (!(error instanceof ApiError)) return say.unanswered;
  const { refusals } = error.problem;
  if (refusals?.length) return refusals.map(sentence).join(" ");
  return `${error.status === 403 ? say.forbidden : say.refused}: ${error.message}`;
}
