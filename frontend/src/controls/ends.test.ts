import { expect, test } from "vitest";
import { Catalogue } from "../district/catalogue";
import { commandToSet, endsOf, variantButtons } from "./ends";

const route = (id, start, end, parts) => ({
  id,
  start,
  end,
  buttons: [end],
  variant: false,
  hostile: [],
  sections: [],
  switches: {},
  ...parts,
});
const reception = (id, track, exits, switches, parts = {}) =>
  route(id, "Н", track, {
    kind: "reception",
    buttons: [track, ...exits],
    sections: ["1СП", track],
    switches,
    ...parts,
  });
const departure = (id, start, approach, end, switches) =>
  route(id, start, end, { kind: "departure", approach, switches });

const routes = [
  reception("loop", "3П", ["Н3"], { 1: "minus" }),
  reception("main", "IП", ["Ч1", "Н1"], { 1: "plus" }, { hostile: ["back"] }),
  reception("long", "IП", [], { 1: "minus", 5: "minus", 7: "minus" }, { variant: true }),
  reception("short", "IП", [], { 1: "minus", 5: "minus" }, { variant: true }),
  departure("back", "Ч1", "IП", "west", { 1: "plus" }),
  departure("on", "Н1", "IП", "east", { 2: "plus" }),
  departure("from loop", "Н3", "3П", "east", { 2: "minus" }),
];
const catalogue = new Catalogue({ stations: [], objects: [] }, routes);
const fromEntry = catalogue.routesFrom("Н");

test("the far end of a station is the straightest through route, and the near end is none", () => {
  const ends = endsOf(fromEntry, [], catalogue);
  expect(commandToSet(ends.get("east"))).toEqual({
    type: "set_through_route",
    reception: "main",
    departure: "on",
  });
  expect(commandToSet(ends.get("IП"))).toEqual({ type: "set_route", route: "main" });
  expect(ends.has("west")).toBe(false);
});

test("each variant is reached by clicking switches, the shortest detour first", () => {
  expect(variantButtons(fromEntry, [])).toEqual(["1", "5", "7"]);
  expect(endsOf(fromEntry, ["5"], catalogue).get("IП").id).toBe("short");
  expect(endsOf(fromEntry, ["5", "7"], catalogue).get("IП").id).toBe("long");
  expect(endsOf(fromEntry, ["5"], catalogue).has("3П")).toBe(false);
});

test("a route into a joined station is also set by its way out, unless another shares that", () => {
  const stations = { S1: "a", X: "a", Y: "a", S2: "b", S3: "b", S4: "b", Z: "b" };
  const objects = Object.entries(stations).map(([id, station]) => ({ id, station, name: id }));
  const onward = [
    route("alone", "S1", "S2", { sections: ["X", "Z"] }),
    route("left", "S1", "S3", { sections: ["Y", "Z"] }),
    route("right", "S1", "S4", { sections: ["Y", "Z"] }),
  ];
  const ends = endsOf(onward, [], new Catalogue({ stations: [], objects }, onward));
  expect([...ends.keys()].sort()).toEqual(["S2", "S3", "S4", "X"]);
  expect(ends.get("X").id).toBe("alone");
});
