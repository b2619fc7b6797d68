import { expect, test } from "vitest";
import type { Command, Line, Me, Route, Station, StationState } from "../api/types";
import { Catalogue } from "../district/catalogue";
import { authorityOf, mayGive } from "./authority";

const station = { id: "a", zone: ["a:9"], local_groups: [] } as unknown as Station;
const objects = ["a:1", "a:9", "b:1"].map((id) => ({ id, station: id[0] }));
const route = (id: string, kind: string, ...switches: string[]) => ({
  id,
  kind,
  station: "a",
  switches: Object.fromEntries(switches.map((name) => [name, "plus"])),
});
const catalogue = new Catalogue(
  { stations: [station], objects } as Line,
  [
    route("reception", "reception", "a:9"),
    route("within", "shunting", "a:9"),
    route("across", "shunting", "a:9", "a:1"),
  ] as Route[],
);

const commands: Record<string, Command> = {
  reception: { type: "set_route", route: "reception" },
  within: { type: "set_route", route: "within" },
  across: { type: "set_route", route: "across" },
  "a:1": { type: "throw_switch", switch: "a:1", position: "minus" },
  "a:9": { type: "throw_switch", switch: "a:9", position: "minus" },
  "b:1": { type: "throw_switch", switch: "b:1", position: "minus" },
  turn: { type: "change_direction", line_track: "a-b", direction: "odd" },
};

function offered(mode: StationState["mode"], role = "duty_officer", stations = ["a"]): string[] {
  const authority = authorityOf({ role, stations } as Me, station, { mode } as StationState);
  return Object.entries(commands)
    .filter(([, command]) => mayGive(command, authority, station, catalogue))
    .map(([name]) => name);
}

test.each(["autonomous", "seasonal"] as const)("%s control stops at the station's edge", (mode) => {
  expect(offered(mode)).toEqual(["reception", "within", "across", "a:1", "a:9"]);
});

test.each(["combined", "local"] as const)("%s control leaves what is within the zone", (mode) => {
  expect(offered(mode)).toEqual(["within", "a:9"]);
});

test.each(["dispatcher", "reserve", "monitoring"] as const)("%s: watching", (mode) => {
  expect(offered(mode)).toEqual([]);
});

test("another station's officer and other roles only watch", () => {
  expect(offered("seasonal", "duty_officer", ["b"])).toEqual([]);
  expect(offered("seasonal", "dispatcher", [])).toEqual([]);
});
