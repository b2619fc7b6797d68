import { expect, test } from "vitest";
import { courseOf, executedVisits, headOf } from "./course";
import { DistanceAxis, stationsDownwards } from "./distance";

const stations = [0, 10, 40].map((km, n) => ({ id: "abc"[n], km, tracks: ["I", "3"] }));
const axis = new DistanceAxis(stations, new Set(), 400);
const visits = (...events) =>
  executedVisits({
    events: events.map(([station, kind, time]) => ({
      station,
      kind,
      track: "3",
      time: new Date(time).toISOString(),
    })),
  });
const stopAtB = (from, to) =>
  visits([from, "pass", 1], ["b", "arrival", 2], ["b", "departure", 3], [to, "pass", 4]);

test("stations are spaced by distance, but never closer than their names", () => {
  expect([...axis.bands.values()].map(({ top }) => top)).toEqual([0, 100, 400]);
  const close = new DistanceAxis(
    [0, 0.1, 100].map((km) => ({ id: km, km })),
    new Set(),
    400,
  );
  expect([...close.bands.values()].map(({ top }) => Math.round(top))).toEqual([0, 18, 400]);
});

test("odd trains descend where they run against the kilometres", () => {
  const line = { stations, objects: [{ start: "c", end: "b" }] };
  expect(stationsDownwards(line).map(({ id }) => id)).toEqual(["c", "b", "a"]);
});

test("minutes stand in the obtuse angles", () => {
  const atB = (course) =>
    course.digits.filter(({ y }) => y === 100).map(({ above, right }) => [above, right]);
  expect(atB(courseOf(stopAtB("a", "c"), axis, true))).toEqual([
    [true, true],
    [false, false],
  ]);
  expect(atB(courseOf(stopAtB("c", "a"), axis, false))).toEqual([
    [false, true],
    [true, false],
  ]);
});

test("in an opened station a train stands on its own track", () => {
  const opened = new DistanceAxis(stations, new Set(["b"]), 400);
  const { top, bottom, lanes } = opened.bands.get("b");
  const points = courseOf(stopAtB("a", "c"), opened, true).points.filter(
    ([time]) => time === 2 || time === 3,
  );
  expect(points.map(([, y]) => y)).toEqual([top, lanes.get("3"), lanes.get("3"), bottom]);
  expect(opened.height).toBeCloseTo(400);
});

test("a thread's head follows a running train, waits with a standing one, and leaves a lost one", () => {
  const head = (seen, train) => headOf(seen, courseOf(seen, axis, true), train, axis);
  expect(head(visits(["b", "pass", 1]), { km: 25 })).toBe(250);
  expect(head(visits(["b", "arrival", 1]), { km: 10 })).toBe(100);
  expect(head(visits(["b", "pass", 1]), { km: 25, lost: true })).toBeNull();
});
