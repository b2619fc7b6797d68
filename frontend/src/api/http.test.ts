import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ApiError, get, post, TAKEOVER_MS } from "./http";

vi.mock("../preferences", () => ({ language: { peek: () => "en" } }));

/** The last status is repeated for ever. */
function answering(...statuses: number[]) {
  const fetch = vi.fn(async () => {
    const status = statuses.length > 1 ? statuses.shift() : statuses[0];
    if (status === 502) return new Response(null, { status }); // as a proxy answers
    return Response.json({ status }, { status, headers: { "Retry-After": "1" } });
  });
  vi.stubGlobal("fetch", fetch);
  return fetch;
}

async function outcomeOf(request: Promise<unknown>): Promise<unknown> {
  const outcome = request.catch((error) => error);
  await vi.advanceTimersByTimeAsync(TAKEOVER_MS + 1000);
  return outcome;
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("a read waits out a takeover", async () => {
  answering(502, 503, 503, 200);
  expect(await outcomeOf(get("/state"))).toEqual({ status: 200 });
});

test("a read gives up when no centre takes over", async () => {
  answering(503);
  expect(await outcomeOf(get("/state"))).toBeInstanceOf(ApiError);
});

test.each([
  [502, false],
  [503, true],
  [504, false],
])("a write that meets %i is sent once, and is a refusal: %s", async (status, isRefusal) => {
  const fetch = answering(status, 202);
  const outcome = await outcomeOf(post("/commands"));
  expect(outcome).toBeInstanceOf(Error);
  expect(outcome instanceof ApiError).toBe(isRefusal);
  expect(fetch).toHaveBeenCalledTimes(1);
});
