import { language } from "../preferences";
import type { Problem } from "./types";

export const API = "/api/v1";

const PATIENCE_MS = 30_000;

/** The centre answered, and said no. Any other error means that no answer came. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly problem: Partial<Problem>,
  ) {
    super((language.peek() === "ru" && problem.detail_ru) || problem.detail || `HTTP ${status}`);
  }
}

export function get<T>(path: string): Promise<T> {
  return request(path, { signal: AbortSignal.timeout(PATIENCE_MS) });
}

export function post<T>(path: string, body: unknown = {}, init: RequestInit = {}): Promise<T> {
  const headers = { "Content-Type": "application/json", ...init.headers };
  return request(path, { ...init, method: "POST", headers, body: JSON.stringify(body) });
}

export function change(method: "PUT" | "DELETE", path: string, body?: object): Promise<void> {
  const headers = body && { "Content-Type": "application/json" };
  const signal = AbortSignal.timeout(PATIENCE_MS);
  return request(path, { method, headers, body: body && JSON.stringify(body), signal });
}

let isLeaving = false;

/** Once only: after a sign-out every request gets a 401, and each would abort the last one's way. */
export function leaveForSignIn(query = ""): void {
  if (isLeaving) return;
  isLeaving = true;
  location.replace(`/sign-in${query}`);
}

async function request<T>(path: string, init: RequestInit): Promise<T> {
  const response = await fetch(API + path, init);
  if (response.ok) return response.status === 204 ? (undefined as T) : response.json();
  if (response.status === 401 && location.pathname !== "/sign-in") {
    leaveForSignIn(`?${new URLSearchParams({ next: location.pathname + location.search })}`);
  }
  throw new ApiError(response.status, await response.json().catch(() => ({})));
}

/** `crypto.randomUUID` exists only on https and on localhost. */
export function randomKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
