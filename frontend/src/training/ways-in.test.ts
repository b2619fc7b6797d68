import { expect, test } from "vitest";
import { Catalogue } from "../district/catalogue";
import { findWaysIn } from "./ways-in";

test("an end of the track is known by the first signal that faces inwards", () => {
  const row = ["end", "near", "beyond"];
  const objects = [
    ...row.map((id) => ({ id, kind: "section", station: "s" })),
    { id: "line", kind: "line_track", sections: ["block"] },
  ];
  const routes = [
    { id: "out", start: "S1", kind: "transfer", approach: "near", sections: ["end"] },
    { id: "in", start: "S2", kind: "reception", approach: "near", sections: ["beyond"] },
  ];
  const catalogue = new Catalogue({ stations: [{ id: "s", local_groups: [] }], objects }, routes);
  const sections = row.map((id, index) => ({ id, on_right: row.slice(index + 1, index + 2) }));
  expect(findWaysIn(["end", "line"], catalogue, { strips: [[{ sections }]] })).toEqual([
    { id: "line", objects: ["line", "block"] },
    { id: "end", station: "s", signal: "S2", objects: ["end", "near", "S2"] },
  ]);
});
