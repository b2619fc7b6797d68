import { effect, signal } from "@preact/signals";
import { expect, test, vi } from "vitest";
import { Threads } from "./threads";
import { DAY, HOUR } from "./zone";

const event = (minute) => ({
  station: `s${minute}`,
  kind: "pass",
  time: `2026-03-02T07:0${minute}:00Z`,
});
const thread = (id, ...minutes) => ({ id, events: minutes.map(event) });

test("events that arrive while the graph loads are kept, and none twice", async () => {
  const threads = new Threads(async () => ({ trains: [thread("t", 1, 2)] }));
  const loading = threads.cover(0, HOUR);
  threads.extend([thread("t", 2, 3)]);
  await loading;
  expect(threads.executed.value.get("t").events).toEqual([1, 2, 3].map(event));
});

test("hours that have left the screen are forgotten, and those on it are not asked for again", async () => {
  const fetch = vi.fn(async () => ({ trains: [] }));
  const threads = new Threads(fetch);
  await threads.cover(0, HOUR);
  threads.extend([thread("old", 1)]);
  await threads.cover(HOUR, 2 * HOUR);
  expect([fetch.mock.calls.length, threads.executed.value.size]).toEqual([2, 1]);
  await threads.cover(DAY, DAY + HOUR);
  expect(threads.executed.value.size).toBe(0);
});

test("what expires or is revised while it loads is fetched again, once", async () => {
  let minute = 0;
  const fetch = async (path) => ({ trains: path.includes("graph") ? [thread("t", ++minute)] : [] });
  const threads = new Threads(fetch);
  const revised = { graph: signal(0), timetable: signal(0) };
  const stop = effect(() => void threads.cover(0, HOUR, revised));
  const settled = async () => {
    await new Promise((resolve) => setTimeout(resolve));
    return threads.executed.value.get("t").events;
  };
  threads.expire();
  threads.expire();
  expect(await settled()).toEqual([event(2)]);
  revised.graph.value++;
  expect(await settled()).toEqual([event(3)]);
  stop();
});
