import { batch, signal } from "@preact/signals";
import { ApiError, get, post } from "../api/http";
import type { components } from "../api/schema";
import type { Command } from "../api/types";
import { Controls, type Target } from "../controls/controls";

type Schemas = components["schemas"];
export type Lesson = Schemas["TrainingView"];
export type Fault = Schemas["Fault"];
export type LocalCommand = Schemas["WorkLocally"]["command"];
export type Action = Schemas[
  | "Break"
  | "Mend"
  | "AddTrain"
  | "DelayTrain"
  | "TurnTrain"
  | "RemoveTrain"
  | "SetSpeed"
  | "WorkLocally"];

const ANSWER_MS = 8000;
const AT_THE_PANEL: Command["type"][] = [
  "set_route",
  "cancel_route",
  "clear_signal",
  "close_signal",
  "throw_switch",
  "change_direction",
];

export function isLocal(command: Command): command is LocalCommand {
  return AT_THE_PANEL.includes(command.type);
}

export interface Outcome {
  action: Action;
  failure?: { detail?: string };
}

/** The instructor's hands. They reach the simulated field, and never the centre's commands. */
export class InstructorControls extends Controls {
  readonly lesson = signal<Lesson | null>(null);
  readonly outcome = signal<Outcome | null>(null);
  private requests = 0;

  override click(target: Target | null): void {
    batch(() => {
      this.selected.value = target;
      this.offered.value = null;
    });
  }

  override openMenu(target: Target): void {
    this.click(target);
  }

  override send(command: Command): Promise<void> {
    return this.dispatch(command);
  }

  override async dispatch(command: Command): Promise<void> {
    this.offered.value = null;
    if (isLocal(command)) await this.act({ type: "work_locally", command });
  }

  /** Some faults wear off by themselves, and trains come and go. */
  refresh(): void {
    this.learn(get<Lesson>(`${this.district.path}/training`)).catch(() => {});
  }

  async act(action: Action): Promise<void> {
    try {
      const signal = AbortSignal.timeout(ANSWER_MS);
      await this.learn(post<Lesson>(`${this.district.path}/training`, action, { signal }));
      this.outcome.value = { action };
    } catch (error) {
      const detail = error instanceof ApiError ? error.message : undefined;
      this.outcome.value = { action, failure: { detail } };
    }
  }

  /** An answer that a later request has overtaken is old news. */
  private async learn(answer: Promise<Lesson>): Promise<void> {
    const request = ++this.requests;
    const lesson = await answer;
    if (request === this.requests) this.lesson.value = lesson;
  }
}
