import { batch, computed, type Signal, signal } from "@preact/signals";
import type {
  Alarm,
  Block,
  Changes,
  CommandRecord,
  Duty,
  Mark,
  Post,
  RegisteredOrder,
  Revised,
  Schemas,
  Snapshot,
  StandingRoute,
  StationState,
  Train,
  Values,
} from "../api/types";

const FINISHED_KEPT = 40;

export function isInFlight(command: CommandRecord): boolean {
  return command.status === "sent" || command.status === "accepted";
}

/** In flight, stacked or awaiting confirmation: more news of it will come. */
export function isOpen(command: CommandRecord): boolean {
  return (
    isInFlight(command) ||
    command.status === "stacked" ||
    command.status === "awaiting_confirmation"
  );
}

const PRIORITIES: Alarm["priority"][] = ["high", "medium", "low"];

/** An acknowledgement does not move a row, so the next one stays under the pointer. */
function byUrgency(a: Alarm, b: Alarm): number {
  const rank = PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority);
  return rank || Date.parse(b.raised) - Date.parse(a.raised) || a.id.localeCompare(b.id);
}

/** What the centre last said. Each object has its own signal, so a change redraws only itself. */
export class Picture {
  readonly trains = signal<Record<string, Train>>({});
  readonly routes = signal<Record<string, StandingRoute>>({});
  readonly posts = signal<Record<string, Post>>({});
  readonly stations = signal<Record<string, StationState>>({});
  /** By object. */
  readonly blocks = signal<Record<string, Block>>({});
  readonly duty = signal<Duty>({});
  /** In force or still to come. */
  readonly marks = signal<Record<string, Mark>>({});
  /** Those that await an acknowledgement, by number. */
  readonly orders = signal<Record<string, RegisteredOrder>>({});
  /** By line track, where it leads to a neighbouring district. */
  readonly approaches = signal<Record<string, Schemas["ApproachView"]>>({});
  /** Each counts up when copies of that record must be asked for again. */
  readonly revised: Record<Revised, Signal<number>> = {
    graph: signal(0),
    timetable: signal(0),
    marks: signal(0),
    orders: signal(0),
    handovers: signal(0),
  };
  private readonly alarmsById = signal<Record<string, Alarm>>({});
  /** Shelved ones too; by priority, then newest first. */
  readonly alarms = computed(() => Object.values(this.alarmsById.value).sort(byUrgency));
  /** The open ones and the last few that people gave, newest first. */
  readonly commands = signal<CommandRecord[]>([]);
  private readonly objects = new Map<string, Signal<Values>>();

  /** Reading it inside a component subscribes that component. */
  values(id: string): Values {
    return this.object(id).value;
  }

  apply(message: Snapshot | Changes): void {
    batch(() => (message.type === "snapshot" ? this.replace(message) : this.change(message)));
  }

  /** After a jump in time, commands that had finished may not yet have been given. */
  forgetCommands(): void {
    this.commands.value = [];
  }

  record(commands: CommandRecord[]): void {
    const known = new Map(this.commands.peek().map((command) => [command.id, command]));
    for (const command of commands) known.set(command.id, command);
    const all = [...known.values()].sort((a, b) => Date.parse(b.time) - Date.parse(a.time));
    // Automatic route setting would push a person's commands out of the list within minutes.
    // So would acknowledgements, which the alarms show themselves.
    const isRoutine = (c: CommandRecord) => !c.author || c.command.type === "acknowledge_alarm";
    const finished = all.filter((c) => !isOpen(c) && !(c.status === "done" && isRoutine(c)));
    this.commands.value = [...all.filter(isOpen), ...finished.slice(0, FINISHED_KEPT)];
  }

  private object(id: string): Signal<Values> {
    const found = this.objects.get(id) ?? signal<Values>({});
    this.objects.set(id, found);
    return found;
  }

  private replace(snapshot: Snapshot): void {
    for (const id of new Set([...this.objects.keys(), ...Object.keys(snapshot.objects)])) {
      this.object(id).value = snapshot.objects[id] ?? {};
    }
    this.trains.value = Object.fromEntries(snapshot.trains.map((train) => [train.id, train]));
    this.routes.value = snapshot.routes;
    this.posts.value = snapshot.posts;
    this.stations.value = snapshot.stations;
    this.blocks.value = snapshot.blocks;
    this.alarmsById.value = snapshot.alarms;
    this.duty.value = snapshot.duty;
    this.marks.value = snapshot.marks;
    this.orders.value = snapshot.orders;
    this.approaches.value = snapshot.approaches ?? {};
    for (const count of Object.values(this.revised)) count.value = count.peek() + 1;
    this.commands.value = this.commands.peek().filter((command) => !isOpen(command));
    this.record(Object.values(snapshot.commands));
  }

  private change(changes: Changes): void {
    for (const [id, values] of Object.entries(changes.objects)) this.object(id).value = values;
    merge(this.trains, changes.trains);
    merge(this.routes, changes.routes);
    merge(this.posts, changes.posts);
    merge(this.stations, changes.stations);
    merge(this.blocks, changes.blocks);
    merge(this.alarmsById, changes.alarms);
    merge(this.marks, changes.marks);
    merge(this.orders, changes.orders);
    merge(this.approaches, changes.approaches);
    for (const [what, count] of Object.entries(this.revised)) {
      if (changes.revised?.[what as Revised]) count.value = count.peek() + 1;
    }
    if (changes.duty) this.duty.value = { ...this.duty.peek(), ...changes.duty };
    if (changes.commands) this.record(Object.values(changes.commands));
  }
}

function merge<T>(into: Signal<Record<string, T>>, changes?: Record<string, T | null>): void {
  if (!changes) return;
  const entries = Object.entries({ ...into.peek(), ...changes });
  into.value = Object.fromEntries(entries.filter((entry): entry is [string, T] => !!entry[1]));
}
