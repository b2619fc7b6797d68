import { expect, test } from "vitest";
import { aligned, written } from "./numbers";
import { inside, scaleOf, spaced, ticksOf, valueAt } from "./scales";
import type { Axis, Series, Unit } from "./types";

const unit = (notation: Unit["notation"], digits = 0): Unit => ({ symbol: "", digits, notation });

test("numbers are written as the centre writes them", () => {
  expect(written(11375, unit("ordinate"))).toBe("113+75");
  expect(written(7999.6, unit("ordinate"))).toBe("80+00");
  expect(written(25.5 * 3600, unit("clock"))).toBe("01:30");
  expect(written(-0.04, unit("number", 1))).toBe("0");
  expect([35, 33.64].map(aligned([35, 33.64, null], unit("number", 1)))).toEqual(["35,0", "33,6"]);
});

test("a readout follows a line, holds a step, and is empty beyond the ends", () => {
  const points = [
    [100, 40],
    [0, 80],
  ];
  const line = { points, shape: "line" } as Series;
  expect([valueAt(line, 75), valueAt(line, 101)]).toEqual([50, undefined]);
  expect(valueAt({ ...line, shape: "step" }, 75)).toBe(40);
});

test("a clock's ticks fall on its own round times", () => {
  const axis = { unit: unit("clock"), ticks: [], reverse: false } as unknown as Axis;
  const ticks = ticksOf(axis, scaleOf(axis, [1000, 12_000], [0, 400]), 4);
  expect(ticks.map(({ label }) => label)).toEqual(["01:00", "02:00", "03:00"]);
});

test("labels never overlap, and a view never leaves its plot", () => {
  expect(spaced([50, 0, 5], Number, () => 20)).toEqual([0, 50]);
  expect(inside([90, 120], [0, 100])).toEqual([70, 100]);
});
