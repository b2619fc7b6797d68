import { expect, test } from "vitest";
import { Catalogue } from "../district/catalogue";
import { coursesOf, executedVisits } from "./course";
import { DistanceAxis, kmOfHeight } from "./distance";
import { endOf, shapeOf } from "./marks/shape";
import { runningCourses } from "./places";

const station = (id, km, distance = km) => ({ id, km, distance, tracks: ["I", "3"] });
const main = { name: "main", stations: [station("a", 0), station("b", 10), station("c", 40)] };
// The branch counts its kilometres afresh.
const branch = { name: "branch", stations: [station("b", 10, 0), station("d", 8, 8)] };
const axis = new DistanceAxis([main], new Set(), 400);
const opened = new DistanceAxis([main], new Set(["b"]), 400);
const forked = new DistanceAxis([main, branch], new Set(), 528);

const lineTrack = (start, end) => {
  const [id, sections] = [start + end, [1, 2].map((n) => `${start}${end}:${n}`)];
  const blocks = sections.map((block) => ({ id: block, line_track: id, length: 1000 }));
  return [{ id, kind: "line_track", start, end, sections }, ...blocks];
};
const objects = [...lineTrack("b", "c"), ...lineTrack("b", "d"), ...lineTrack(null, "a")];
const catalogue = new Catalogue({ stations: [], objects }, []);

const iso = (time) => new Date(time).toISOString();
const thread = (...events) => ({
  events: events.map(([station, kind, time, running]) => ({
    station,
    kind,
    running,
    track: "3",
    time: iso(time),
  })),
});
const visits = (...events) => executedVisits(thread(...events));
const stopAtB = (from, to) =>
  visits([from, "pass", 1], ["b", "arrival", 2], ["b", "departure", 4], [to, "pass", 5, 3]);
const heights = (course) => [...new Set(course.points.map(([, y]) => y))];

test("stations are spaced by distance, but never closer than their names", () => {
  expect(axis.bands.map(({ top }) => top)).toEqual([0, 100, 400]);
  const stations = [0, 0.1, 100].map((km) => station(km, km));
  const close = new DistanceAxis([{ stations }], new Set(), 400);
  expect(close.bands.map(({ top }) => Math.round(top))).toEqual([0, 18, 400]);
});

test("minutes stand in the obtuse angles", () => {
  const atB = ([course]) =>
    course.digits.filter(({ y }) => y === 100).map(({ above, right }) => [above, right]);
  expect(atB(coursesOf(stopAtB("a", "c"), axis, "1"))).toEqual([
    [true, true],
    [false, false],
  ]);
  expect(atB(coursesOf(stopAtB("c", "a"), axis, "2"))).toEqual([
    [false, true],
    [true, false],
  ]);
});

test("in an opened station a train stands on its own track", () => {
  const { top, bottom, lanes } = opened.bandOf("b");
  const [{ points }] = coursesOf(stopAtB("a", "c"), opened, "1");
  const atB = points.filter(([time]) => time === 2 || time === 4);
  expect(atB.map(([, y]) => y)).toEqual([top, lanes.get("3"), lanes.get("3"), bottom]);
  expect(opened.height).toBeCloseTo(400);
});

test("a train for the branch leaves the main strip at the junction, and its lost minutes go with it", () => {
  const courses = coursesOf(stopAtB("a", "d"), forked, "1");
  expect(courses.map(heights)).toEqual([
    [0, 100],
    [448, 528],
  ]);
  expect(courses.map(({ runs }) => runs)).toEqual([
    [],
    [{ from: [4, 448], to: [5, 528], minutes: 3 }],
  ]);
  expect(coursesOf(stopAtB("d", "d"), forked, "2").map(heights)).toEqual([[528, 448]]);
  expect(coursesOf(stopAtB("a", "c"), forked, "1").map(heights)).toEqual([[0, 100, 400]]);
});

test("nothing is drawn beyond the moment on screen", () => {
  const seen = executedVisits(thread(["b", "arrival", 2], ["b", "departure", 4]), 3);
  expect(seen.map(({ arrival, departure }) => [arrival, departure])).toEqual([[2, undefined]]);
});

test("a thread's head follows a running train, waits with a standing one, and leaves a lost one", () => {
  const head = (kind, train) =>
    runningCourses(visits(["b", kind, 1]), { number: "1", ...train }, forked, catalogue).head;
  expect(head("pass", { km: 25, sections: ["bc:1"] })).toBe(250);
  expect(head("pass", { km: 2, sections: ["bd:1"] })).toBe(468);
  expect(head("arrival", { km: 10, sections: ["3"] })).toBe(100);
  expect(head("pass", { km: 25, sections: ["bc:1"], lost: true })).toBeUndefined();
});

test("a point on the sheet names its station, track or line", () => {
  const lane = opened.bandOf("b").lanes.get("3");
  expect(opened.levelAt(lane + 2)).toEqual({ station: "b", track: "3", link: undefined });
  expect(kmOfHeight(forked.levelAt(250).link, 250)).toBe(25);
  expect(forked.levelAt(430).link).toBeUndefined();
  expect(forked.levelAt(500).link.map((band) => band.station.id)).toEqual(["b", "d"]);
});

test("a mark covers its line, its kilometres, its blocks or its track", () => {
  const of = (mark, on = forked) => shapeOf({ start: iso(0), ...mark }, on, catalogue).heights;
  expect(of({ object: "bc", sections: ["bc:1", "bc:2"] })).toEqual([100, 400]);
  expect(of({ object: "bc", from_km: 30, to_km: 20 })).toEqual([200, 300]);
  expect(of({ object: "bd", from_km: 5, to_km: 6, sections: ["bd:2"] })).toEqual([488, 528]);
  expect(of({ object: "nulla", stations: ["a"] })).toEqual([-14, 0]);
  const lane = opened.bandOf("b").lanes.get("3");
  expect(of({ object: "3", stations: ["b"] }, opened)).toEqual([lane - 4, lane + 4]);
});

test("wagons stand over the middle of their train's dwell", () => {
  const mark = { kind: "wagons", stations: ["b"], start: iso(60_000) };
  const train = { visits: stopAtB("a", "c"), courses: [] };
  expect(shapeOf(mark, axis, catalogue, train).start).toBe(3);
});

test("a possession that overruns lasts until further notice", () => {
  const mark = { end: null, planned_end: iso(10) };
  expect([endOf(mark, 5), endOf(mark, 15)]).toEqual([10, Infinity]);
});
