import type { Category } from "../../api/types";
import { useControls } from "../../controls/context";
import { planWords } from "../../plan/words";
import { words } from "../../preferences";
import { pencilOf } from "../editing/pencil";
import { SERVICE_COLOURS, type Service } from "../marks/describe";
import { MOMENT_KINDS, PERIOD_KINDS } from "../marks/forms";
import { DASHES, WEIGHT } from "../paint-threads";
import { graphWords } from "../words";
import { Letters, MarkSample, Sample } from "./samples";

const LINE = "M0 7h32";
const RING = (
  <g fill="none" stroke-width={1.5}>
    <circle cx={16} cy={7} r={6} />
    <path d="M16 3.5v4.5m0 1v1.5" />
  </g>
);

export function Legend() {
  const say = graphWords.value;
  const { legend } = say;
  const threads = [
    ...(Object.keys(WEIGHT) as Category[]).map((category) => ({
      name: words.value.categories[category],
      colour: category,
      picture: <path d={LINE} stroke-width={WEIGHT[category]} />,
    })),
    ...(["dashed", "dash_dot"] as const).map((stroke) => ({
      name: legend[stroke],
      colour: "freight",
      picture: <path d={LINE} stroke-dasharray={DASHES[stroke].join(" ")} />,
    })),
    { name: legend.double, colour: "freight", picture: <path d="M0 5.5h32M0 8.5h32" /> },
    { name: legend.planned, colour: "freight", picture: <path d={LINE} opacity={0.35} /> },
  ];
  const signs = [
    { name: legend.digit, colour: "freight", picture: <Letters text="8" /> },
    { name: legend.lost, colour: "warning", picture: <Letters text="+3" /> },
    { name: legend.gained, colour: "text-quiet", picture: <Letters text="−1" /> },
    {
      name: legend.corrected,
      colour: "route",
      picture: <circle cx={16} cy={7} r={3.5} stroke="var(--casing)" />,
    },
    {
      name: legend.original,
      colour: "text-soft",
      picture: <circle cx={16} cy={7} r={3} fill="none" />,
    },
    { name: legend.tooClose, colour: "occupied", picture: RING },
    { name: legend.tooFast, colour: "warning", picture: RING },
  ];
  const ahead = planWords.value.legend;
  const dots = <path d={LINE} stroke-width={2} stroke-linecap="round" stroke-dasharray="0.1 4.4" />;
  const forecast = [
    { name: ahead.forecast, colour: "freight", picture: dots },
    {
      name: ahead.proposed,
      colour: "freight",
      picture: (
        <g>
          <path d={LINE} stroke="var(--route)" stroke-width={6} opacity={0.35} />
          {dots}
        </g>
      ),
    },
    { name: ahead.conflict, colour: "warning", picture: <path d="m2 7 4-4 3 3h21v2H9l-3 3z" /> },
    {
      name: ahead.moved,
      colour: "route",
      picture: <circle cx={16} cy={7} r={5.5} fill="none" stroke-width={2} />,
    },
    { name: ahead.pin, colour: "accent", picture: <path d="m16 13-3.5-6a4 4 0 1 1 7 0z" /> },
  ];
  const rows = (entries: typeof signs) =>
    entries.map(({ name, colour, picture }) => (
      <li key={name}>
        <Sample colour={colour}>{picture}</Sample>
        {name}
      </li>
    ));
  return (
    <div class="graph-legend">
      <ul>{rows(threads)}</ul>
      <ul>
        {[...PERIOD_KINDS, ...MOMENT_KINDS].map((kind) => (
          <li key={kind}>
            <MarkSample kind={kind} />
            {legend.kinds[kind]}
          </li>
        ))}
      </ul>
      <ul>
        {rows(
          Object.entries(say.services).map(([service, [letter, name]]) => ({
            name,
            colour: SERVICE_COLOURS[service as Service],
            picture: <Letters text={letter} />,
          })),
        )}
      </ul>
      <ul>{rows([...signs, ...forecast])}</ul>
      <footer>
        <p>{legend.suffixes}</p>
        {pencilOf(useControls()).mayCorrect && <p>{[...legend.how, ahead.how].join(" ")}</p>}
      </footer>
    </div>
  );
}
