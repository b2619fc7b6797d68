import { expect, test } from "vitest";
import { HOUR, Zone } from "../district/zone";
import { Calendar } from "./periods";

const line = { shifts: ["20:00", "8:00"], day_ends: "18:00" };
const moscow = new Calendar(line, new Zone("Europe/Moscow"));
const texts = (span: number[]) => span.map((time) => new Date(time).toISOString().slice(5, 16));

test("the small hours belong to the shift of the evening before", () => {
  const choice = moscow.at(Date.parse("2026-03-02T01:00+03:00"), false);
  expect(choice).toEqual({ day: "2026-03-01", shift: "20:00" });
  expect(texts(moscow.span(choice))).toEqual(["03-01T17:00", "03-02T05:00"]);
  expect(moscow.step(choice, 1)).toEqual({ day: "2026-03-02", shift: "08:00" });
});

test("the evening belongs to the next reporting day", () => {
  const choice = moscow.at(Date.parse("2026-03-02T19:00+03:00"), true);
  expect(choice).toEqual({ day: "2026-03-03", shift: null });
  expect(texts(moscow.span(choice))).toEqual(["03-02T15:00", "03-03T15:00"]);
});

test("a clock change makes a night shift shorter or longer", () => {
  const riga = new Calendar(line, new Zone("Europe/Riga"));
  const hours = ["2026-03-28", "2026-10-24"].map((day) => {
    const [from, to] = riga.span({ day, shift: "20:00" });
    return (to - from) / HOUR;
  });
  expect(hours).toEqual([11, 13]);
});

test("a senseless address gives the present shift", () => {
  const now = Date.parse("2026-03-02T09:00+03:00");
  for (const search of ["", "?day=2026-02-30", "?day=2026-03-01&shift=09:00"]) {
    expect(moscow.read(search, now)).toEqual({ day: "2026-03-02", shift: "08:00" });
  }
});
