import { language } from "../preferences";
import type { Problem } from "./types";

export const API = "/api/v1";

const PATIENCE_MS = 30_000;
/** A standby takes a district over within 15 s. */
export const TAKEOVER_MS = 20_000;
const RETRY_MS = 1000;

/** A proxy, or a centre that forwards, lost the answer. The request may have been carried out. */
class NoAnswer extends Error {}

/** The centre answered, and said no. Any other error means that no answer came. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly problem: Partial<Problem>,
    readonly isPassing = false,
  ) {
    super((language.peek() === "ru" && problem.detail_ru) || problem.detail || `HTTP ${status}`);
  }
}

/** Waits out a change of centres. Only reads do: a write goes at once or not at all. */
export async function get<T>(path: string): Promise<T> {
  const until = Date.now() + TAKEOVER_MS;
  for (;;) {
    try {
      return await request<T>(path, { signal: AbortSignal.timeout(PATIENCE_MS) });
    } catch (error) {
      const isPassing = error instanceof ApiError ? error.isPassing : error instanceof NoAnswer;
      if (!isPassing || Date.now() >= until) throw error;
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
  }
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
  const problem: Partial<Problem> = await response.json().catch(() => ({}));
  const isFromProxy = !problem.status && (response.status === 502 || response.status === 503);
  if (isFromProxy || response.status === 504) throw new NoAnswer(`HTTP ${response.status}`);
  const isPassing = response.status === 503 && response.headers.has("Retry-After");
  throw new ApiError(response.status, problem, isPassing);
}

/** `crypto.randomUUID` exists only on https and on localhost. */
export function randomKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
