import { expect, test } from "vitest";
import { instantOf } from "../district/wall-clock";
import { Zone } from "../district/zone";
import { toText } from "./moment-input";

test.each([
  ["Europe/Moscow", "2026-03-02T00:10", "2026-03-01T21:10"],
  ["Europe/Riga", "2026-03-29T02:30", "2026-03-29T00:30"],
  ["Europe/Riga", "2026-03-29T04:30", "2026-03-29T01:30"],
  ["Europe/Riga", "2026-10-25T03:30", "2026-10-25T00:30"],
  ["Europe/Riga", "2026-10-25T04:30", "2026-10-25T02:30"],
])("in %s the clocks show %s at %s UTC", (zone, reading, instant) => {
  expect(toText(instantOf(Date.parse(`${reading}Z`), new Zone(zone)))).toBe(`${instant}:00.000Z`);
});
