import { batch, computed, effect, signal } from "@preact/signals";
import { ApiError, post, randomKey } from "../api/http";
import type { Alarm, Command, CommandRecord, Me, Refusal, Route } from "../api/types";
import type { District } from "../district/district";
import { isOpen } from "../district/picture";
import { commandToSet, endsOf, isShunting, type Passage, variantButtons } from "./ends";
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
  /** The first click of a route has been made, and perhaps some on a variant's switches. */
  readonly choosing = signal<{ start: string; shunting: boolean; via?: string[] } | null>(null);
  /** The command that `<CommandDialog>` is asking about. */
  readonly asking = signal<Command | null>(null);
  /** A route that a menu or the command line is offering. */
  readonly offered = signal<Route | null>(null);

  private readonly choices = computed(() => {
    const choice = this.choosing.value;
    const routes = choice ? this.district.catalogue.routesFrom(choice.start) : [];
    return routes.filter((route) => isShunting(route) === choice?.shunting);
  });
  readonly ends = computed(() =>
    endsOf(this.choices.value, this.choosing.value?.via ?? [], this.district.catalogue),
  );
  readonly variants = computed(() =>
    variantButtons(this.choices.value, this.choosing.value?.via ?? []),
  );
  readonly preview = computed<Passage | null>(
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
    if (choice && target && this.variants.peek().includes(target.id)) {
      this.choosing.value = { ...choice, via: [...(choice.via ?? []), target.id] };
      return;
    }
    batch(() => {
      this.clear();
      if (route) return void this.send(commandToSet(route));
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
      this.menu.value = { target, commands: commandsFor(target, this.district, this.me), x, y };
    });
  }

  /** Selects it, and enlarges the station where it can be seen. */
  reveal(target: Target): void {
    const { catalogue, picture } = this.district;
    const head = picture.trains.peek()[target.id]?.sections.at(-1);
    const beside = catalogue.stationsBeside((target.kind === "train" && head) || target.id);
    batch(() => {
      this.clear();
      this.selected.value = target;
      if (!beside.includes(this.enlarged.peek() ?? "")) this.enlarged.value = beside[0] ?? null;
    });
  }

  escape(): void {
    if (!this.selected.peek() && !this.setback.peek()) this.enlarged.value = null;
    this.click(null);
  }

  /** Sends a command, or opens the dialog if it lacks its reason or takes something away. */
  async send(command: Command): Promise<void> {
    const { holder } = this.district.picture.duty.peek();
    const asks =
      ("reason" in command && !command.reason) ||
      (command.type === "take_duty" && holder && holder !== this.me.name) ||
      (command.type === "set_post_service" && !command.in_service);
    if (!asks) return this.dispatch(command);
    this.clear();
    this.asking.value = command;
  }

  /** Sends with no questions. */
  async dispatch(command: Command): Promise<void> {
    this.clear();
    await this.deliver(command, "/commands", command);
  }

  /** A route that is half chosen stays so. */
  async acknowledge(alarms: Alarm[]): Promise<void> {
    for (const { id } of alarms) {
      const command: Command = { type: "acknowledge_alarm", alarm: id };
      if (!(await this.deliver(command, "/commands", command))) return;
    }
  }

  /** Decides on a command that is stacked or awaits confirmation. */
  async settle({ id, command }: CommandRecord, verdict: "confirm" | "withdraw"): Promise<void> {
    this.clear();
    // A withdrawal ends as a refusal, which is no news to the one who asked for it.
    if (verdict === "withdraw") this.awaited.delete(id);
    await this.deliver(command, `/commands/${id}/${verdict}`, {}, verdict === "confirm");
  }

  /** At once or not at all: nothing here queues or repeats a command. */
  private async deliver(command: Command, to: string, body: object, follow = true) {
    const { stream, picture, path, now, speed } = this.district;
    if (!stream.isLive) {
      this.setback.value = { command, refusals: [], own: "offline" };
      return false;
    }
    try {
      // A request that sits in a frozen link must not be carried out after we have given up on it.
      const notAfter = new Date(now.peek() + ANSWER_MS * Math.max(speed.peek(), 1)).toISOString();
      const record = await post<CommandRecord>(`${path}${to}?not_after=${notAfter}`, body, {
        headers: { "Idempotency-Key": randomKey() },
        signal: AbortSignal.timeout(ANSWER_MS),
      });
      if (follow && record.status !== "done") this.awaited.add(record.id);
      // The stream may have been quicker than this answer, and then it knows better.
      if (!picture.commands.peek().some(({ id }) => id === record.id)) picture.record([record]);
      this.reportFailures();
      return true;
    } catch (error) {
      this.setback.value = setbackFrom(error, command);
      if (error instanceof ApiError && error.problem.id)
        this.district.learnOutcome(error.problem.id);
      return false;
    }
  }

  private clear(): void {
    this.choosing.value = this.menu.value = this.offered.value = this.setback.value = null;
    this.asking.value = null;
  }

  /** The field has the last word, and may refuse what the centre let through. */
  private reportFailures(): void {
    for (const record of this.district.picture.commands.peek()) {
      if (isOpen(record) || !this.awaited.delete(record.id) || record.status === "done") continue;
      const own = record.status === "timed_out" && record.sent ? "no_effect" : undefined;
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
