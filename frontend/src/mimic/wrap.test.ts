import { expect, test } from "vitest";
import { openingScale } from "./view";
import { stationStrip, wrap } from "./wrap";

const SCREEN = { width: 1600, height: 630 };

function strip(stations: number, newRowAt = -1) {
  return Array.from({ length: 2 * stations + 1 }, (_, n) => ({
    id: `p${n}`,
    kind: n % 2 ? "station" : "line",
    width: n % 2 ? 330 : 150,
    elastic: n % 2 === 0,
    new_row: n === newRowAt,
    top: -60,
    bottom: 100,
    shift: 0,
  }));
}

test("nine stations fit one screen at full size, in order and joined", () => {
  const { rows, scale, width, height } = wrap([strip(9)], SCREEN);
  expect(scale).toBeGreaterThan(0.95);
  expect(width * scale).toBeCloseTo(SCREEN.width);
  expect(height * scale).toBeCloseTo(SCREEN.height);
  expect(rows.flatMap((row) => row.panels.map(({ panel }) => panel))).toEqual(strip(9));
  for (const { panels } of rows) {
    for (const [index, { x, panel, stretch }] of panels.slice(0, -1).entries()) {
      expect(x + panel.width * stretch).toBeCloseTo(panels[index + 1].x);
    }
  }
});

test("a hundred stations stay readable and run off the bottom only", () => {
  const { scale, width, height } = wrap([strip(100)], SCREEN);
  expect(scale).toBeGreaterThan(0.7);
  expect(width * scale).toBeCloseTo(SCREEN.width);
  expect(height * scale).toBeGreaterThan(SCREEN.height);
});

test("a hint starts a new row", () => {
  const { rows } = wrap([strip(2, 3)], { width: 3000, height: 200 });
  expect(rows.map((row) => row.panels[0].panel.id)).toEqual(["p0", "p3"]);
});

const joined = (...ids) =>
  ids.map((id) => ({ ...strip(1)[1], id, width: id.startsWith("long") ? 1500 : 500 }));

test("joined stations break between any two, and a short branch shares a row", () => {
  const { rows } = wrap([joined("long1", "long2", "a"), joined("branch")], SCREEN);
  expect(rows.map((row) => row.panels.map(({ panel }) => panel.id))).toEqual([
    ["long1"],
    ["long2"],
    ["a", "branch"],
  ]);
});

test("an enlarged station is shown without those that are joined to it", () => {
  expect(stationStrip([joined("a", "b", "c")], "b").map(({ id }) => id)).toEqual(["b"]);
});

test("an enlarged station has both its approaches", () => {
  expect(stationStrip([strip(3)], "p3").map(({ id }) => id)).toEqual(["p2", "p3", "p4"]);
});

test("only a station too wide to be read opens on a part of itself", () => {
  const tablet = { width: 1000, height: 400 };
  const zoomed = (panels) => {
    const wrapping = wrap([panels], tablet, true);
    return openingScale(wrapping, tablet) > wrapping.scale;
  };
  expect([joined("long"), joined("a"), strip(4)].map(zoomed)).toEqual([true, false, false]);
});
