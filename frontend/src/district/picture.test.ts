import { effect } from "@preact/signals";
import { expect, test } from "vitest";
import { Picture } from "./picture";

const empty = { objects: {}, trains: [], routes: {}, commands: {}, posts: {}, stations: {} };
const snapshot = (parts) => ({ type: "snapshot", ...empty, ...parts });
const changes = (parts) => ({ type: "changes", objects: {}, ...parts });
const command = (n, status) => ({
  id: `c${n}`,
  status,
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
