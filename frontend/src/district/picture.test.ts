import { effect } from "@preact/signals";
import { expect, test } from "vitest";
import { Picture } from "./picture";

const empty = {
  objects: {},
  trains: [],
  routes: {},
  commands: {},
  posts: {},
  stations: {},
  blocks: {},
  alarms: {},
  duty: {},
};
const snapshot = (parts) => ({ type: "snapshot", ...empty, ...parts });
const changes = (parts) => ({ type: "changes", objects: {}, ...parts });
const command = (n, status) => ({
  id: `c${n}`,
  status,
  command: { type: "set_route" },
  author: "a",
  time: new Date(n * 1000).toISOString(),
});

test("a change wakes only the readers of its object", () => {
  const picture = new Picture();
  const seen = [];
  effect(() => void seen.push(picture.values("a").occupied));
  picture.apply(changes({ objects: { b: { occupied: true } } }));
  picture.apply(changes({ objects: { a: { occupied: false } } }));
  expect(seen).toEqual([undefined, false]);
});

test("a new snapshot forgets whatever it does not hold", () => {
  const picture = new Picture();
  const commands = { c1: command(1, "sent") };
  picture.apply(snapshot({ objects: { a: { occupied: false } }, trains: [{ id: "t" }], commands }));
  picture.apply(snapshot({}));
  expect([picture.values("a"), picture.trains.value, picture.commands.value]).toEqual([{}, {}, []]);
});

test("days of trains and commands leave nothing behind but the last few commands", () => {
  const picture = new Picture();
  picture.apply(changes({ commands: { c0: command(0, "accepted") } }));
  for (let n = 1; n <= 1000; n++) {
    picture.apply(
      changes({ trains: { [n]: { id: n }, [n - 1]: null }, commands: { [n]: command(n, "done") } }),
    );
  }
  expect(Object.keys(picture.trains.value)).toEqual(["1000"]);
  expect(picture.commands.value.length).toBeLessThan(50);
  expect(picture.commands.value.slice(0, 2).map(({ id }) => id)).toEqual(["c0", "c1000"]);
});

test("stacked and unconfirmed commands outlast any number of finished ones", () => {
  const picture = new Picture();
  picture.record([command(0, "stacked"), command(1, "awaiting_confirmation")]);
  for (let n = 2; n < 100; n++) picture.record([command(n, "done")]);
  expect(picture.commands.value.slice(0, 2).map(({ id }) => id)).toEqual(["c1", "c0"]);
});

test("alarms stand by priority and then by age, and leave on null", () => {
  const picture = new Picture();
  const alarm = (id, priority, second) => ({ id, priority, raised: command(second).time });
  const alarms = { a: alarm("a", "low", 9), b: alarm("b", "high", 1), c: alarm("c", "high", 2) };
  picture.apply(snapshot({ alarms }));
  picture.apply(changes({ alarms: { c: null, d: alarm("d", "high", 3) } }));
  expect(picture.alarms.value.map(({ id }) => id)).toEqual(["d", "b", "a"]);
});

test("a change of duty keeps the fields that it does not name", () => {
  const picture = new Picture();
  picture.apply(snapshot({ duty: { holder: "a", integrators_suspended: true } }));
  picture.apply(changes({ duty: { holder: null } }));
  expect(picture.duty.value).toEqual({ holder: null, integrators_suspended: true });
});
