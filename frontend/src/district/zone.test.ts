import { expect, test } from "vitest";
import { ticks } from "../graph/paint-grid";
import { duration, HOUR, Zone } from "./zone";

test("times and days are the line's", () => {
  const time = Date.parse("2026-03-01T20:30:05Z");
  expect(new Zone("Asia/Vladivostok").seconds(time)).toBe("06:30:05");
  expect(new Zone("Asia/Vladivostok").day(time, "en")).toBe("Mar 2");
  expect(new Zone("America/St_Johns").minutes(time)).toBe("17:00");
  expect(new Zone("UTC").minutes(time)).toBe("20:30");
});

test("the graph's hours follow a change of the clocks", () => {
  const from = Date.parse("2026-03-28T23:55:00Z");
  const hours = [...ticks(from, from + 2.5 * HOUR, new Zone("Europe/Riga"))].map(
    ([, ofDay]) => ofDay / HOUR,
  );
  expect(hours.filter(Number.isInteger)).toEqual([2, 4, 5]);
});

test("an age reads as a clock does", () => {
  expect([-5, 65_000, 3_725_000].map(duration)).toEqual(["0:00", "1:05", "1:02:05"]);
});
