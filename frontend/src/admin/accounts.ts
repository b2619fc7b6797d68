import { signal } from "@preact/signals";
import { change, get, post } from "../api/http";
import type { components } from "../api/schema";

export type User = components["schemas"]["UserView"];
export type Token = components["schemas"]["TokenView"];
export type Role = User["role"];

export interface Holder {
  name: string;
  role: Role;
  stations: string[];
}

const PATIENCE_MS = 15_000;
const userPath = (name: string) => `/users/${encodeURIComponent(name)}`;

/** The centre's users and tokens. Every change is followed by reading both lists again. */
export class Accounts {
  readonly users = signal<User[] | null>(null);
  readonly tokens = signal<Token[] | null>(null);
  /** The lists could not be read, and may be out of date. */
  readonly stale = signal(false);

  async load(): Promise<void> {
    try {
      [this.users.value, this.tokens.value] = await Promise.all([
        get<User[]>("/users"),
        get<Token[]>("/tokens"),
      ]);
      this.stale.value = false;
    } catch {
      this.stale.value = true;
    }
  }

  addUser(user: Holder & { password: string }): Promise<User> {
    return this.reloadAfter(post("/users", user, { signal: AbortSignal.timeout(PATIENCE_MS) }));
  }

  setPassword(name: string, password: string): Promise<void> {
    return this.reloadAfter(change("PUT", `${userPath(name)}/password`, { password }));
  }

  revokeUser(name: string): Promise<void> {
    return this.reloadAfter(change("DELETE", userPath(name)));
  }

  addToken(token: Holder & { posts: string[] }): Promise<Token> {
    return this.reloadAfter(post("/tokens", token, { signal: AbortSignal.timeout(PATIENCE_MS) }));
  }

  revokeToken(id: string): Promise<void> {
    return this.reloadAfter(change("DELETE", `/tokens/${encodeURIComponent(id)}`));
  }

  /** After a failure too: a request that got no answer may still have been carried out. */
  private reloadAfter<T>(request: Promise<T>): Promise<T> {
    return request.finally(() => void this.load());
  }
}
