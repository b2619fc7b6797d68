import { expect, test } from "vitest";
import { Catalogue } from "../district/catalogue";
import { ru } from "../words/ru";
import { allPhrases, match } from "./phrases";

const stations = ["Сосновка", "Сосновый Бор", "Тихий Лог"].map((name) => ({
  id: name,
  name,
  local_groups: [],
}));
const objects = stations.flatMap(({ id }) => [
  { id: `${id}:Н`, kind: "signal", name: "Н", role: "entry", station: id },
  { id: `${id}:1/3`, kind: "switch", name: "1/3", station: id },
]);
const routes = stations.flatMap(({ id }) =>
  ["IП", "IIП", "2П", "3П"].map((end) => ({
    id: `${id}:${end}`,
    name: `Н → ${end}`,
    start: `${id}:Н`,
    station: id,
  })),
);
const phrases = allPhrases(new Catalogue({ stations, objects }, routes), ru.commandLine);

function sent(line: string) {
  const found = match(line, phrases);
  return found.certain ? found.phrases[0].command : null;
}

test.each([
  ["Сосновка Н 3П", "Сосновка:3П"],
  ["  сосновка   н 3п ", "Сосновка:3П"],
  ["Cocновка H 3П", "Сосновка:3П"],
  ["тих н 1п", "Тихий Лог:IП"],
  ["тихий лог н 2п", "Тихий Лог:2П"],
  ["сос б н iiп", "Сосновый Бор:IIП"],
])("%s sets %s", (line, route) => {
  expect(sent(line)).toEqual({ type: "set_route", route });
});

test.each([
  "",
  "Сосновка",
  "Сосновка Н",
  "Сосновка Н 3",
  "Сосн Н 3П",
  "Сосновка Н 9П",
  "Сосновка Н 3П отм",
])("'%s' is unfinished, doubtful or wrong, and sends nothing", (line) =>
  expect(sent(line)).toBeNull(),
);

test("other commands have words too", () => {
  expect(sent("тих Н 3П отмена")).toEqual({ type: "cancel_route", route: "Тихий Лог:3П" });
  expect(sent("тих 3 −")).toEqual({
    type: "throw_switch",
    switch: "Тихий Лог:1/3",
    position: "minus",
  });
  expect(sent("тих Н перекрыть")).toEqual({ type: "close_signal", signal: "Тихий Лог:Н" });
});

test("a half-typed line offers what it may mean", () => {
  const offered = match("сосн н 3", phrases).phrases.slice(0, 2);
  expect(offered.map(({ text }) => text)).toEqual(["Сосновка Н 3П", "Сосновый Бор Н 3П"]);
});
