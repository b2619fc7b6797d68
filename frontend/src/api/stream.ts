import { signal } from "@preact/signals";
import type { Changes, Snapshot } from "./types";

/** The centre speaks at least every 2 s, so this is one missed heartbeat and some grace. */
export const SILENCE_MS = 4200;
export const RETRY_MS = 1000;

export interface Listener {
  message(message: Snapshot | Changes): void;
  /** Called for every socket that fails, so again and again during an outage. */
  dropped(): void;
}

/** The district's stream. It is `live` from a snapshot until the socket closes or falls silent. */
export class Stream {
  readonly link = signal<"connecting" | "live" | "lost">("connecting");
  private socket?: WebSocket;
  private timer?: ReturnType<typeof setTimeout>;
  private heardAt = 0;

  constructor(
    private readonly url: string,
    private readonly listener: Listener,
  ) {}

  /** Timers stand still while a computer sleeps, so the wall clock is asked too. */
  get isLive(): boolean {
    return this.link.peek() === "live" && Date.now() - this.heardAt < SILENCE_MS;
  }

  open(): void {
    this.socket = new WebSocket(this.url);
    this.socket.onclose = () => this.drop();
    this.socket.onmessage = (event) => {
      const message: Snapshot | Changes = JSON.parse(event.data);
      this.heardAt = Date.now();
      // A message that cannot be applied leaves the timer running, and so counts as silence.
      this.listener.message(message);
      this.after(SILENCE_MS, () => this.drop());
      if (message.type === "snapshot") this.link.value = "live";
    };
    // A first snapshot of a large district may take a while on a slow link.
    this.after(2 * SILENCE_MS, () => this.drop());
  }

  drop(): void {
    if (this.socket) {
      this.socket.onclose = this.socket.onmessage = null;
      this.socket.close();
    }
    this.link.value = "lost";
    this.listener.dropped();
    this.after(RETRY_MS, () => this.open());
  }

  private after(delay: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, delay);
  }
}
