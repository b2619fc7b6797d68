import { expect, test } from "vitest";
import { clockOf, minutesBetween, minutesOf } from "./clock";

test("a time is read as people type it", () => {
  expect(["4:25", "04.25", "0425", "4:75", ""].map(minutesOf)).toEqual([265, 265, 265, NaN, NaN]);
});

test("a move may cross midnight either way", () => {
  expect([minutesBetween("23:50", "0:10"), minutesBetween("0:10", "23:50")]).toEqual([20, -20]);
  expect([clockOf(1450), clockOf(-10)]).toEqual(["00:10", "23:50"]);
});
