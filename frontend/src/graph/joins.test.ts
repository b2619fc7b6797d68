import { expect, test } from "vitest";
import { Catalogue } from "../district/catalogue";
import { neighboursIn } from "../district/neighbours";
import { DistanceAxis } from "./distance";
import { Joins } from "./joins";
import { runningCourses } from "./places";

// Three stations in a row, each with one track, and a kilometre to each section.
const row = ["a:behind", "a:T", "a:1", "a:2", "b:1", "b:T", "b:2", "c:T"];
const stations = ["a", "b", "c"].map((id, index) => {
  return { id, km: index * 4, distance: index * 4, tracks: [`${id}:T`], local_groups: [] };
});
const objects = row.map((id) => ({ id, kind: "section", station: id[0], length: 1000 }));
const catalogue = new Catalogue({ stations, objects }, []);
const sections = row.map((id, index) => ({ id, on_right: row.slice(index + 1, index + 2) }));
const joins = new Joins(catalogue, neighboursIn({ strips: [[{ sections }]] }));
const axis = new DistanceAxis([{ name: "", stations }], new Set(), 800);

function head(left, section) {
  const train = { number: "1", sections: [section] };
  return runningCourses([{ station: left, departure: 1 }], train, axis, catalogue, joins).head;
}

test("between joined stations a thread's head goes by the length of the track", () => {
  const onwards = ["a:T", "a:1", "a:2", "b:1", "b:T"];
  expect(onwards.map((section) => head("a", section))).toEqual([0, 100, 200, 300, 400]);
  expect(["b:1", "a:2", "b:2"].map((section) => head("b", section))).toEqual([300, 200, 600]);
});

test("it stays at a station that the train leaves for the end of the line", () => {
  expect(head("a", "a:behind")).toBe(0);
});
