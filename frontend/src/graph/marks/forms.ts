/** The forms that enter, end and strike out marks. */

import type { Mark } from "../../api/types";
import type { District } from "../../district/district";
import { kmOfHeight } from "../distance";
import type { Field, Form, Option, Pointed } from "../editing/form";
import { stationField, trainField } from "../editing/form";
import type { Pencil } from "../editing/pencil";
import { graphWords } from "../words";
import { labelOf } from "./describe";

type Kind = Mark["kind"];

export const PERIOD_KINDS: Kind[] = [
  "possession",
  "closure",
  "restriction",
  "isolation",
  "stabled",
];
export const MOMENT_KINDS: Kind[] = ["wagons", "delay", "note"];

const count = (name: Field["name"], min: number, max: number, required = false): Field => ({
  name,
  type: "number",
  min,
  max,
  required,
});

export function objectField(kind: Kind, { level }: Pointed, { line, catalogue }: District): Field {
  const lines = kind === "stabled" ? [] : line.objects.filter((o) => o.kind === "line_track");
  const options: Option[] = [
    ...lines.map(({ id, name }) => ({ value: id, label: name, group: graphWords.value.lines })),
    ...line.stations.flatMap(({ id, name, tracks }) => {
      const sections = line.objects.filter((o) => o.kind === "section" && o.station === id);
      return [...new Set([...tracks, ...sections.map((section) => section.id)])].map((value) => ({
        value,
        label: `${name}, ${catalogue.name(value)}`,
        group: name,
      }));
    }),
  ];
  const [upper, lower] = (level?.link ?? []).map((band) => band.station.id);
  const between = lines.filter(({ start, end }) => start === upper && end === lower);
  const tracks = level?.track
    ? [level.track]
    : catalogue.stations.get(level?.station ?? "")?.tracks;
  const here = between.length ? between.map(({ id }) => id) : (tracks ?? []);
  // Where the sheet cannot tell one track from another, they come first and none is chosen.
  return {
    name: "object",
    type: "choice",
    options: options.map((each) =>
      here.includes(each.value) ? { ...each, group: undefined } : each,
    ),
    value: here.length === 1 ? here[0] : undefined,
    required: true,
    wide: true,
  };
}

function ownFields(kind: Kind, at: Pointed, district: District): Field[] {
  const say = graphWords.value;
  const options = Object.entries(say.services).map(([value, names]) => ({
    value,
    label: names.join(" — "),
  }));
  const link = at.level?.link;
  const [from, to] = (link && at.heights ? at.heights.map((y) => kmOfHeight(link, y)) : []).sort(
    (a = 0, b = 0) => a - b,
  );
  const ways = [
    { value: "true", label: say.mark.attached },
    { value: "false", label: say.mark.detached },
  ];
  const fields: Partial<Record<Kind, Field[]>> = {
    possession: [
      { name: "service", type: "choice", options, value: "track", required: true, wide: true },
    ],
    restriction: [
      { ...count("speed", 5, 400, true), wide: true },
      { name: "from_km", type: "decimal", value: from?.toFixed(1) },
      { name: "to_km", type: "decimal", value: to?.toFixed(1) },
    ],
    stabled: [count("wagons", 1, 200, true), count("shoes", 0, 200)],
    wagons: [
      { name: "attached", type: "choice", options: ways, value: "true", required: true },
      count("loaded", 0, 200),
      count("empty", 0, 200),
    ],
    delay: [
      count("minutes", 1, 2880),
      { name: "service", type: "choice", options },
      { ...trainField({ time: at.time }, district), name: "caused_by", required: false },
    ],
  };
  return fields[kind] ?? [];
}

export function addMark(kind: Kind, at: Pointed, pencil: Pencil): Form {
  const { district } = pencil.controls;
  const say = graphWords.value;
  const place: Field[] = PERIOD_KINDS.includes(kind)
    ? [
        objectField(kind, at, district),
        { name: "start", type: "time", at: at.time, blank: say.blanks.now },
        { name: "end", type: "time", at: at.until, near: at.time, blank: say.blanks.open },
      ]
    : [
        stationField(at, district),
        { name: "time", type: "time", at: at.time, blank: say.blanks.now },
        { ...trainField(at, district), required: kind !== "note", wide: kind === "note" },
      ];
  const text: Field = { name: "text", type: "text", max: 2000, required: kind === "note" };
  return {
    title: say.kinds[kind],
    hint: say.hints[kind],
    fields: () => [...place, ...ownFields(kind, at, district), { ...text, wide: true }],
    fault({ start, end, from_km, to_km, loaded, empty, service, caused_by, train }) {
      const begins = start ? Date.parse(`${start}`) : district.now.peek();
      if (end && Date.parse(`${end}`) <= begins) return say.faults.endsFirst;
      if ((from_km === undefined) !== (to_km === undefined)) return say.faults.bothKm;
      if (kind === "wagons" && !loaded && !empty) return say.faults.noWagons;
      if (kind === "delay" && !service && !caused_by) return say.faults.noCause;
      return caused_by && caused_by === train ? say.faults.ownCause : undefined;
    },
    async send(answers) {
      const attached = kind === "wagons" ? answers.attached === "true" : undefined;
      await pencil.write("/marks", { ...answers, kind, attached });
    },
  };
}

function about(mark: Mark, { controls: { district } }: Pencil) {
  const stations = mark.stations.map((id) => district.catalogue.name(id)).join(" — ");
  const what = `${graphWords.value.kinds[mark.kind]}, ${stations}`;
  return { subject: `${what}: ${labelOf(mark, district).slice(0, 80)}`, fields: () => [] };
}

export function endMark(mark: Mark, pencil: Pencil): Form {
  const say = graphWords.value.mark;
  const reopens = mark.kind === "closure" || mark.kind === "possession";
  return {
    ...about(mark, pencil),
    title: say.end,
    action: say.end,
    hint: reopens ? say.reopens : say.endsNow,
    send: async () => void (await pencil.write(`/marks/${mark.id}/end`, {})),
  };
}

export function strikeMark(mark: Mark, pencil: Pencil): Form {
  const say = graphWords.value.mark;
  const reopens = mark.in_force && (mark.kind === "closure" || mark.kind === "possession");
  return {
    ...about(mark, pencil),
    title: say.strike,
    action: say.strike,
    hint: reopens ? `${say.struck} ${say.reopens}` : say.struck,
    send: () => pencil.erase(`/marks/${mark.id}`),
  };
}
