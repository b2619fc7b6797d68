import { expect, test } from "vitest";
import { rowsIn } from "./view";

const rows = Array.from({ length: 50 }, (_, n) => ({
  panels: [],
  top: 200 * n,
  bottom: 200 * (n + 1),
}));

test("only the rows in sight are drawn, with one that may overhang", () => {
  expect(rowsIn([0, 700], { rows })).toEqual([0, 4]);
  expect(rowsIn([1010, 1790], { rows })).toEqual([4, 10]);
  expect(rowsIn([9300, 10_000], { rows })).toEqual([46, 50]);
});
