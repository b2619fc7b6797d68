import { expect, test } from "vitest";
import { isDay, momentOf, periodOf, stamp } from "../district/wall-clock";
import { Zone } from "../district/zone";
import { type Blank, readBlanks, type Typed } from "./blanks";

const moscow = new Zone("Europe/Moscow");
const blank = (name: string, kind: Blank["kind"], required = false): Blank => ({
  name,
  kind,
  required,
  label: name,
  label_ru: name,
});
const blanks = [
  blank("speed", "speed", true),
  blank("from_km", "km"),
  blank("to_km", "km"),
  blank("end", "time"),
];
const read = (typed: Typed) =>
  readBlanks(
    { id: "restriction", title: "", title_ru: "", blanks },
    typed,
    moscow,
    "2026-03-01",
    Date.parse("2026-03-01T23:00+03:00"),
  );

test.each(["4:25", "04.25", "0425", "425", " 4-25 "])("%s is a time on the line", (clock) => {
  expect(momentOf("2026-03-01", clock, moscow)).toBe(Date.parse("2026-03-01T01:25Z"));
});

test("a day when the clocks change has 23 hours", () => {
  expect(periodOf("2026-03-29", new Zone("Europe/Riga"))).toBe(
    "from=2026-03-28T22:00:00.000Z&to=2026-03-29T20:59:59.999Z",
  );
  expect(["2026-02-30", "2026-13-01", "0002-01-01", ""].filter(isDay)).toEqual([]);
});

test("a time of another day carries its date", () => {
  expect(stamp("2026-03-01T21:10:00Z", moscow, "2026-03-02")).toBe("00:10");
  expect(stamp("2026-03-01T21:10:00Z", moscow, "2026-03-01")).toBe("00:10 02.03");
});

test("blanks of another template are left out, and empty ones are named", () => {
  expect(read({ speed: " 40 ", reason: "x", end: "1:00", "end day": "2026-03-02" })).toEqual({
    blanks: { speed: "40", end: "2026-03-01T22:00:00.000Z" },
    missing: [],
  });
  expect(read({ speed: " " }).missing).toEqual([blanks[0]]);
});

test.each([
  [{ speed: "4" }, "speed"],
  [{ end: "25:00" }, "time"],
  [{ end: "1:00" }, "period"],
  [{ from_km: "12,4" }, "bothKm"],
  [{ from_km: "12 км", to_km: "13" }, "km"],
])("%o is a slip", (typed, fault) => {
  expect(read(typed).fault).toBe(fault);
});
