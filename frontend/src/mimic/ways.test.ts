import { expect, test } from "vitest";
import { pathOf, strokesAlong } from "./ways";

const toe = {
  points: [
    [0, 0],
    [5, 0],
  ],
  blade: {},
};
const plus = {
  points: [
    [5, 0],
    [9, 0],
  ],
  blade: { s: "plus" },
};
const minus = {
  points: [
    [5, 0],
    [8, 4],
  ],
  blade: { s: "minus" },
};
const ways = [
  { needs: { s: "plus" }, strokes: [0, 1] },
  { needs: { s: "minus" }, strokes: [0, 2] },
];
const section = { strokes: [toe, plus, minus], ways };

test("a section is lit the way that its switch lies, as one line", () => {
  expect(pathOf(strokesAlong(section, () => "minus"))).toBe("M0,0L5,0L8,4");
});

test("with its switch undetected, a train may be on any leg", () => {
  expect(strokesAlong(section, () => "undetected")).toEqual([toe, plus, minus]);
});
