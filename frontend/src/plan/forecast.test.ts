import { expect, test } from "vitest";
import { movedMeetings, partsAt, placesFor, stillAhead } from "./forecast";
import type { Forecast, ForecastThread, Meeting } from "./types";

/** Each event is "station kind minute". */
function thread(id: string, ...events: string[]): ForecastThread {
  const read = events.map((text) => {
    const [station, kind, minute] = text.split(" ");
    return { station, kind, time: new Date(Number(minute) * 60_000).toISOString(), track: "1" };
  });
  return { id, events: read } as ForecastThread;
}

const meet = (train: string, other: string, station: string) =>
  ({ train, other, station }) as Meeting;
const down = thread("1", "a pass 0", "b arrival 10", "b departure 15", "c pass 25", "d pass 35");

test.each([
  ["west", "pass", "a pass, b arrival, b departure, c pass, d pass"],
  ["b", "arrival", "b departure, c pass, d pass"],
  ["b", "pass", "c pass, d pass"],
  ["c", "arrival", "c departure, d pass"],
] as const)("after %s %s the forecast goes on with %s", (station, kind, rest) => {
  const events = stillAhead(down.events, { station, kind });
  expect(events.map((event) => `${event.station} ${event.kind}`).join(", ")).toBe(rest);
});

test("a thread parts from its former self by minutes or a new stop, and not by a moment", () => {
  const parting = (...events: string[]) => partsAt(thread("1", ...events), down, new Set());
  expect(parting("b arrival 11", "b departure 15")).toBeUndefined();
  expect(parting("b pass 10")).toBe(0);
  expect(parting("c arrival 25", "c departure 30")).toBe(25 * 60_000);
});

test("a meet is the same whichever train waits, and may move to a neighbour that both reach", () => {
  const trains = [down, thread("2", "d pass 0", "c pass 7", "b pass 14")];
  const present = { trains, meetings: [meet("1", "2", "b"), meet("1", "4", "d")] } as Forecast;
  const next = { meetings: [meet("2", "1", "c"), meet("4", "1", "d")] } as Forecast;
  expect(movedMeetings(present, next)).toEqual([
    { from: meet("1", "2", "b"), to: meet("2", "1", "c") },
  ]);
  expect(placesFor(meet("1", "2", "b"), present)).toEqual(["b", "c"]);
});
