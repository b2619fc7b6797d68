import { expect, test } from "vitest";
import { groupsOf, noteChanges, placeOf } from "./bits";

const bit = (group: number, bit: number) => {
  return { group, bit, name: `${group}.${bit}`, object: null, meaning: "", inverted: false };
};

test("bits lie in groups of eight, whatever the order of the table", () => {
  const rows = groupsOf([bit(5, 8), bit(2, 1)]).map(([n, row]) => [
    n,
    row.map((b) => b?.name ?? ""),
  ]);
  expect(rows).toEqual([
    [2, ["2.1", "", "", "", "", "", "", ""]],
    [5, ["", "", "", "", "", "", "", "5.8"]],
  ]);
  expect(placeOf(bit(5, 8))).toBe(39);
});

test("a change is noticed for five seconds, and a link that comes up changes nothing", () => {
  const changed = noteChanges(new Map(), "01-0", "101-1", 1000);
  expect([...changed.keys()]).toEqual([0, 1]);
  expect(noteChanges(changed, "10", "10", 5999).size).toBe(2);
  expect([...noteChanges(changed, "10", "11", 6000)]).toEqual([[1, 6000]]);
});
