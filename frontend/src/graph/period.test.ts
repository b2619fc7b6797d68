import { expect, test } from "vitest";
import { momentOf } from "../district/wall-clock";
import { HOUR, Zone } from "../district/zone";
import { answersOf } from "./editing/form";
import { boundsOf, periodIn, REPORTING, stepped } from "./period";

const moscow = new Zone("Europe/Moscow");
const line = { shifts: ["08:00", "20:00"], day_ends: "18:00" };
const day = "2026-03-01";
const inUtc = (shift) =>
  boundsOf({ day, shift }, line, moscow).map((time) => new Date(time).toISOString().slice(5, 16));

test("days and shifts are the line's", () => {
  expect(inUtc("")).toEqual(["02-28T21:00", "03-01T21:00"]);
  expect(inUtc(REPORTING)).toEqual(["02-28T15:00", "03-01T15:00"]);
  expect(inUtc("20:00")).toEqual(["03-01T17:00", "03-02T05:00"]);
});

test("the day that the clocks go forward has 23 hours", () => {
  const [from, to] = boundsOf({ day: "2026-03-29", shift: "" }, line, new Zone("Europe/Riga"));
  expect((to - from) / HOUR).toBe(23);
});

test("the shift before the morning's is last night's", () => {
  const night = { day: "2026-02-28", shift: "20:00" };
  expect(stepped({ day, shift: "08:00" }, -1, line)).toEqual(night);
  expect(stepped(night, 1, line)).toEqual({ day, shift: "08:00" });
});

test("an address with an impossible day shows the present", () => {
  const read = (query) => periodIn(new URLSearchParams(query), line);
  expect(["day=2026-02-30", "day=2026-13-01", "day=x", ""].map(read)).toEqual(Array(4).fill(null));
  expect(read(`day=${day}&shift=9`)).toEqual({ day, shift: "" });
});

test("times are read as people type them", () => {
  const read = (clock) => momentOf(day, clock, moscow);
  const wanted = Date.parse("2026-03-01T04:25:00+03:00");
  expect(["4:25", "04.25", "425", " 0425", "4:25:00"].map(read)).toEqual(Array(5).fill(wanted));
  expect(["24:00", "4.5", "4:61", "soon"].map(read)).toEqual(Array(4).fill(Number.NaN));
});

test("a form takes a decimal comma, leaves blanks out, and names what it cannot read", () => {
  const fields = [
    { name: "from_km", type: "decimal" },
    { name: "speed", type: "number", min: 5, max: 400 },
    { name: "end", type: "time" },
  ];
  const read = (typed) => answersOf(fields, typed, moscow, 0);
  expect(read({ from_km: "12,5", speed: "" })).toEqual({ answers: { from_km: 12.5 } });
  expect(["2", "25.5", "x"].map((speed) => read({ speed }).unread.name)).toEqual(
    Array(3).fill("speed"),
  );
});
