/** Beyond a boundary: the trains that the neighbouring district is sending. */

import type { Panel } from "../api/types";
import { useDistrict } from "../controls/context";
import { approachWords, type ComingTrain, numberOf, together } from "../district/approaches";
import type { Catalogue } from "../district/catalogue";
import type { Scene } from "./scene";
import { shortened } from "./tags";
import type { Shelved } from "./wrap";
import "./approaches.css";

const WIDTH = 204;
const GAP = 14;
const LINE = 15;
const LINES = 4;
const PAD = 7;

/** Gives each line to a neighbour room beyond its end. */
export function withAprons(strips: Panel[][], tracks: string[], catalogue: Catalogue): Shelved[][] {
  if (!tracks.length) return strips;
  const widened = (panel: Panel): Shelved => {
    const own = tracks.filter((id) => panel.arrows.some((arrow) => arrow.id === id));
    const track = catalogue.objects.get(own[0] ?? "");
    if (!track) return panel;
    const side = !!track.start === (panel.odd_runs === "right") ? "right" : "left";
    const apron = { side, width: WIDTH + GAP, tracks: own } as const;
    return { ...panel, width: panel.width + apron.width, apron };
  };
  return strips.map((strip) => strip.map(widened));
}

export function ApproachPlate({ at, side, tracks }: Scene["aprons"][number]) {
  const { picture } = useDistrict();
  const say = approachWords.value;
  const approach = together(tracks.map((track) => picture.approaches.value[track]));
  if (!approach) return null;
  const { name, doubt, trains } = approach;
  const room = LINES - (doubt ? 2 : 0);
  const shown = trains.slice(0, trains.length > room ? room - 1 : room);
  const notes = [
    trains.length > shown.length && say.more(trains.length - shown.length),
    doubt ? say.unknown : !trains.length && say.none,
    doubt && say.doubts[doubt],
  ].filter((note) => !!note);
  const height = (1 + shown.length + notes.length) * LINE + PAD;
  const y = (line: number) => PAD / 2 + (line + 0.5) * LINE;
  const left = side === "right" ? at[0] + GAP : at[0] - GAP - WIDTH;
  return (
    <g
      class={doubt ? "approach doubtful" : "approach"}
      transform={`translate(${left} ${at[1] - height / 2})`}
    >
      <title>{say.title(name)}</title>
      <rect class="frame" width={WIDTH} height={height} rx={3} />
      <text class="district" x={PAD} y={y(0)}>
        {side === "right" ? `‹ ${shortened(name, 30)}` : `${shortened(name, 30)} ›`}
      </text>
      {shown.map((train, index) => (
        <Coming key={train.id} train={train} y={y(index + 1)} />
      ))}
      {notes.map((note, index) => (
        <text key={note} class="note" x={PAD} y={y(shown.length + index + 1)}>
          {note}
        </text>
      ))}
    </g>
  );
}

function Coming({ train, y }: { train: ComingTrain; y: number }) {
  const { zone } = useDistrict();
  const say = approachWords.value;
  const number = numberOf(train);
  const width = Math.max(36, number.length * 7.3 + 6);
  const late = train.delay && train.delay > 0 ? `+${train.delay} ` : "";
  const time = train.lost ? "—" : zone.minutes(Date.parse(train.expected));
  const letters = Math.floor((WIDTH - width - 52 - late.length * 5.5) / 5.7);
  return (
    <g class={`coming ${train.category}`} transform={`translate(${PAD} ${y})`}>
      <title>{`${number}: ${say.place(train)}, ${say.atBoundary} ${time}`}</title>
      <rect y={-6.2} width={width} height={12.4} rx={2} />
      <text class="number" x={width / 2}>
        {number}
      </text>
      <text x={width + 5}>{shortened(say.place(train), letters)}</text>
      <text class="time" x={WIDTH - 2 * PAD}>
        <tspan>{late}</tspan>
        {time}
      </text>
    </g>
  );
}
