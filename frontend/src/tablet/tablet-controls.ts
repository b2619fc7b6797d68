import { batch, computed, effect, signal } from "@preact/signals";
import type { Alarm, Command, CommandRecord, Me, Route, Station } from "../api/types";
import { Controls, type Target } from "../controls/controls";
import { commandToSet, isShunting } from "../controls/ends";
import { commandsFor } from "../controls/offers";
import type { District } from "../district/district";
import { authorityOf, mayGive } from "./authority";

/** A command left on the screen must not be sent by whoever picks the tablet up next. */
const PROPOSAL_MS = 60_000;

/** What the confirming tap would do. */
export interface Proposal {
  command: Command;
  /** The alarms that it acknowledges. */
  alarms?: Alarm[];
  /** The command is one that waits, and is to be taken back. */
  withdrawn?: CommandRecord;
}

/** One station's controls under a finger: every tap only proposes, until `confirm`. */
export class TabletControls extends Controls {
  readonly proposal = signal<Proposal | null>(null);
  readonly authority = computed(() =>
    authorityOf(this.me, this.station, this.district.picture.stations.value[this.station.id]),
  );

  constructor(
    district: District,
    me: Me,
    readonly station: Station,
  ) {
    super(district, me);
    // What was chosen on an old picture, or under another mode, has to be chosen again.
    effect(() => {
      const proposal = this.proposal.value;
      const command = proposal?.command ?? this.asking.value;
      if (!command) return;
      if (district.stream.link.value !== "live") this.refuse(command, "offline");
      else if (!proposal?.withdrawn && !this.mayGive(command)) this.refuse(command, "forbidden");
    });
    effect(() => {
      const timer = this.proposal.value && setTimeout(() => this.select(null), PROPOSAL_MS);
      return () => clearTimeout(timer ?? undefined);
    });
  }

  mayGive(command: Command): boolean {
    return mayGive(command, this.authority.value, this.station, this.district.catalogue);
  }

  /** The chosen object's commands, with through routes after an entry signal's own. */
  commandsFor(target: Target): Command[] {
    const through = [...new Set(this.ends.value.values())].filter((passage) => passage.through);
    const commands = commandsFor(target, this.district);
    const after = commands.findLastIndex(({ type }) => type === "set_route") + 1;
    commands.splice(after, 0, ...through.map(commandToSet));
    return commands.filter((command) => this.mayGive(command));
  }

  /** A tap on the mimic. After a route's signal, it may be that route's end. */
  override click(target: Target | null): void {
    const passage = target && this.ends.peek().get(target.id);
    const command = passage && commandToSet(passage);
    if (command && this.mayGive(command)) void this.send(command);
    else this.select(target);
  }

  /** The keys under the mimic are the menu. */
  override openMenu(target: Target): void {
    this.select(target);
  }

  override reveal(target: Target): void {
    this.select(target);
  }

  select(target: Target | null): void {
    const start = target?.id ?? "";
    const routes = this.district.catalogue
      .routesFrom(start)
      .filter(({ id }) => this.mayGive({ type: "set_route", route: id }));
    batch(() => {
      this.proposal.value = this.asking.value = this.offered.value = this.setback.value = null;
      this.selected.value = target;
      this.choosing.value = routes.length ? { start, shunting: routes.every(isShunting) } : null;
    });
  }

  override async send(command: Command): Promise<void> {
    if (!("reason" in command)) return this.propose({ command });
    if (!this.district.stream.isLive) return this.refuse(command, "offline");
    // The dialog that asks for the reason has a confirming button of its own.
    this.select(null);
    this.asking.value = command;
  }

  override async acknowledge(alarms: Alarm[]): Promise<void> {
    const [first] = alarms;
    if (first) this.propose({ command: { type: "acknowledge_alarm", alarm: first.id }, alarms });
  }

  withdraw(record: CommandRecord): void {
    this.propose({ command: record.command, withdrawn: record });
  }

  async confirm(): Promise<void> {
    const proposal = this.proposal.peek();
    if (!proposal) return;
    this.select(null);
    if (proposal.withdrawn) await this.settle(proposal.withdrawn, "withdraw");
    else if (proposal.alarms) await super.acknowledge(proposal.alarms);
    else await this.dispatch(proposal.command);
  }

  private propose(proposal: Proposal): void {
    if (!this.district.stream.isLive) {
      this.refuse(proposal.command, "offline");
      return;
    }
    batch(() => {
      this.offered.value = this.pathOf(proposal.command);
      this.choosing.value = this.setback.value = null;
      this.proposal.value = proposal;
    });
  }

  private pathOf(command: Command): Route | null {
    const { routes } = this.district.catalogue;
    if (command.type === "set_route") return routes.get(command.route ?? "") ?? null;
    if (command.type !== "set_through_route") return null;
    const found = [...this.ends.peek().values()].find(
      ({ through }) =>
        through?.reception === command.reception && through.departure === command.departure,
    );
    return found ?? null;
  }

  private refuse(command: Command, own: "offline" | "forbidden"): void {
    batch(() => {
      this.select(null);
      this.setback.value = { command, refusals: [], own };
    });
  }
}
