import { expect, test } from "vitest";
import type { PlannedThread, Station, Thread, Train } from "../api/types";
import { MINUTE } from "../district/zone";
import { callsAt, type ExpectedCall, type Traffic } from "./calls";

const station = { id: "b", tracks: ["b:1", "b:2"] } as Station;
const time = (minute: number) => new Date(minute * MINUTE).toISOString();

function run(id: string, arrival: number, departure = arrival): PlannedThread {
  const stop = { station: "b", arrival: time(arrival), departure: time(departure), track: "b:1" };
  return { id, number: id, category: "freight", stops: [stop, { ...stop, station: "c" }] };
}

const running = (id: string, more: Partial<Train>) =>
  ({ id, number: id, run: id, sections: ["line:1"], ...more }) as Train;

function board(minute: number, traffic: Partial<Traffic>) {
  const all = { planned: [], executed: [], trains: [], isNear: () => false, ...traffic };
  return callsAt(station, minute * MINUTE, all).map(({ number, track, expected }) => [
    number,
    track,
    ...(expected ? [expected.arrival / MINUTE, Number(expected.departure) / MINUTE] : []),
  ]);
}

test("a late train is expected later, and takes its new place in the order", () => {
  const planned = [run("1", 10), run("3", 20)];
  expect(board(15, { planned, trains: [running("1", { delay: 17 })] })).toEqual([
    ["3", "b:1", 20, 20],
    ["1", "b:1", 27, 27],
  ]);
});

test("an early train keeps its booked departure, and shows the track that it really took", () => {
  const trains = [running("1", { delay: -4, sections: ["b:2"] })];
  expect(board(7, { planned: [run("1", 10, 15)], trains })).toEqual([["1", "b:2", 7, 15]]);
});

test.each([
  ["b", "pass"],
  ["c", "arrival"],
])("a train seen at %s in a %s has gone", (place, kind) => {
  const executed = [{ run: "1", events: [{ station: place, kind }] } as Thread];
  expect(board(8, { planned: [run("1", 10)], trains: [running("1", {})], executed })).toEqual([]);
});

test("a train that never came is dropped, and one outside the timetable is listed when near", () => {
  const trains = [running("9001", { run: null }), running("9002", { run: null })];
  const isNear = ({ number }: Train) => number === "9001";
  expect(board(11, { planned: [run("1", 10)], trains, isNear })).toEqual([["9001", null]]);
});

test("the forecast gives times and tracks, also of an overdue train and a distant extra one", () => {
  const told = (id: string, train: string | null, arrival: number, departure: number) =>
    ({
      id,
      train,
      track: "b:2",
      arrival: time(arrival),
      departure: time(departure),
    }) as ExpectedCall;
  const forecast = [told("1", null, 30, 36), told("9001", "9001", 25, 25)];
  const trains = [running("9001", { run: null })];
  expect(board(15, { planned: [run("1", 10), run("3", 20)], trains, forecast })).toEqual([
    ["3", "b:1", 20, 20],
    ["9001", "b:2", 25, 25],
    ["1", "b:2", 30, 36],
  ]);
});
