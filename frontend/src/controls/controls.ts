import { batch, computed, effect, signal } from "@preact/signals";
import { ApiError, post, randomKey } from "../api/http";
import type { Command, CommandRecord, Me, Refusal, Route } from "../api/types";
import type { District } from "../district/district";
import { isInFlight } from "../district/picture";
import { isShunting, routesByButton } from "./ends";
import { commandsFor } from "./offers";

const ANSWER_MS = 4000;
/** A forgotten first click must not turn some later click into a command. */
const CHOICE_MS = 60_000;

export interface Target {
  kind: "object" | "train" | "station";
  id: string;
}

/** Why a command did not go: the centre's reasons, or one of the desk's own. */
export interface Setback {
  command: Command;
  refusals: Refusal[];
  own?: "offline" | "unanswered" | "forbidden" | "no_effect";
  detail?: string;
}

/** What the person at this screen is pointing at, choosing and sending. */
export class Controls {
  readonly selected = signal<Target | null>(null);
  readonly pointedAt = signal<string | null>(null);
  /** Its commands are fixed when it opens, so that none moves under the pointer. */
  readonly menu = signal<{ target: Target; commands: Command[]; x: number; y: number } | null>(
    null,
  );
  readonly enlarged = signal<string | null>(null);
  readonly setback = signal<Setback | null>(null);
  /** The first click of a route has been made. */
  readonly choosing = signal<{ start: string; shunting: boolean } | null>(null);
  /** A route that a menu or the command line is offering. */
  readonly offered = signal<Route | null>(null);

  readonly ends = computed(() => {
    const choice = this.choosing.value;
    const routes = choice ? this.district.catalogue.routesFrom(choice.start) : [];
    return routesByButton(routes.filter((route) => isShunting(route) === choice?.shunting));
  });
  readonly preview = computed(
    () => this.offered.value ?? this.ends.value.get(this.pointedAt.value ?? "") ?? null,
  );
  /** Commands sent from here whose outcome is still to come. */
  private readonly awaited = new Set<string>();

  constructor(
    readonly district: District,
    readonly me: Me,
  ) {
    district.picture.commands.subscribe(() => this.reportFailures());
    effect(() => {
      const timer = this.choosing.value ? setTimeout(() => this.clear(), CHOICE_MS) : undefined;
      return () => clearTimeout(timer);
    });
  }

  click(target: Target | null): void {
    const route = target?.kind === "object" && this.ends.peek().get(target.id);
    const choice = this.choosing.peek();
    batch(() => {
      this.clear();
      if (route) return void this.send({ type: "set_route", route: route.id });
      this.selected.value = target;
      if (target?.kind === "station") {
        this.enlarged.value = this.enlarged.peek() === target.id ? null : target.id;
      } else if (target?.kind === "object" && this.me.may_command) {
        // Clicks on one signal go round: train route, shunting route, none.
        const kinds = this.kindsFrom(target.id);
        const shunting =
          kinds[choice?.start === target.id ? kinds.indexOf(choice.shunting) + 1 : 0];
        if (shunting !== undefined) this.choosing.value = { start: target.id, shunting };
      }
    });
  }

  /** Whether each kind of route from a signal is a shunting one, train routes first. */
  kindsFrom(signal: string): boolean[] {
    return [...new Set(this.district.catalogue.routesFrom(signal).map(isShunting))].sort();
  }

  openMenu(target: Target, x: number, y: number): void {
    batch(() => {
      this.clear();
      this.selected.value = target;
      this.menu.value = { target, commands: commandsFor(target, this.district), x, y };
    });
  }

  escape(): void {
    if (!this.selected.peek() && !this.setback.peek()) this.enlarged.value = null;
    this.click(null);
  }

  /** Sends at once or not at all: nothing here queues or repeats a command. */
  async send(command: Command): Promise<void> {
    const { stream, picture, path } = this.district;
    this.clear();
    if (!stream.isLive) {
      this.setback.value = { command, refusals: [], own: "offline" };
      return;
    }
    try {
      // A request that sits in a frozen link must not be carried out after we have given up on it.
      const { now, speed } = this.district;
      const notAfter = new Date(now.peek() + ANSWER_MS * Math.max(speed.peek(), 1)).toISOString();
      const record = await post<CommandRecord>(`${path}/commands?not_after=${notAfter}`, command, {
        headers: { "Idempotency-Key": randomKey() },
        signal: AbortSignal.timeout(ANSWER_MS),
      });
      this.awaited.add(record.id);
      // The stream may have been quicker than this answer, and then it knows better.
      if (!picture.commands.peek().some(({ id }) => id === record.id)) picture.record([record]);
      this.reportFailures();
    } catch (error) {
      this.setback.value = setbackFrom(error, command);
      if (error instanceof ApiError && error.problem.id)
        this.district.learnOutcome(error.problem.id);
    }
  }

  private clear(): void {
    this.choosing.value = this.menu.value = this.offered.value = this.setback.value = null;
  }

  /** The field has the last word, and may refuse what the centre let through. */
  private reportFailures(): void {
    for (const record of this.district.picture.commands.peek()) {
      if (isInFlight(record) || !this.awaited.delete(record.id) || record.status === "done")
        continue;
      const own = record.status === "timed_out" ? "no_effect" : undefined;
      this.setback.value = { command: record.command, refusals: record.refusals, own };
    }
  }
}

function setbackFrom(error: unknown, command: Command): Setback {
  if (!(error instanceof ApiError)) return { command, refusals: [], own: "unanswered" };
  const { refusals } = error.problem;
  if (refusals?.length) return { command, refusals };
  if (error.status === 403) return { command, refusals: [], own: "forbidden" };
  return { command, refusals: [], detail: error.message };
}
