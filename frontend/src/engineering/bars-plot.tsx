import { useState } from "preact/hooks";
import { Figure, Readout } from "./figure";
import { amount, heading, written } from "./numbers";
import { extentOf, LETTER, scaleOf, spaced, ticksOf } from "./scales";
import type { Bars } from "./types";

const ROW = 24;
const TONES = ["first", "second", "third", "fourth", "muted"];
const MARKS = { good: "", warning: " !", fault: " ✕" };
const toneOf = (part: number) => TONES[part % TONES.length];
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

export function BarsPlot({ plot }: { plot: Bars }) {
  const keys = plot.parts.map((name, part) => (
    <small key={name}>
      <i class={`key block tone-${toneOf(part)}`} />
      {name}
    </small>
  ));
  return (
    <Figure title={plot.title} tools={plot.parts.length > 1 && keys}>
      {(width) => <Drawing plot={plot} width={width} />}
    </Figure>
  );
}

function Drawing({ plot, width }: { plot: Bars; width: number }) {
  const [pointer, setPointer] = useState<{ row: number; x: number }>();
  const { axis, bars, limits } = plot;
  const longest = Math.max(4, ...bars.map(({ label }) => label.length));
  const left = Math.min(width * 0.4, longest * LETTER * 1.1 + 14);
  const top = limits.length ? 18 : 4;
  const bottom = top + bars.length * ROW;
  const totals = [0, ...bars.map(({ values }) => sum(values)), ...limits.map(({ at }) => at)];
  const x = scaleOf(axis, extentOf(axis, totals), [left, width - 56]);
  const pointed = pointer && bars[pointer.row];
  const named = spaced(
    limits,
    ({ at }) => x(at),
    ({ label }) => label.length * LETTER,
  );
  return (
    <>
      <svg
        role="img"
        aria-label={plot.title}
        viewBox={`0 0 ${width} ${bottom + 36}`}
        onPointerMove={({ offsetX, offsetY }) =>
          setPointer({ row: Math.floor((offsetY - top) / ROW), x: offsetX })
        }
        onPointerLeave={() => setPointer(undefined)}
      >
        {ticksOf(axis, x, (width - left) / 90).map(({ at, label }) => (
          <g key={at}>
            <path class="grid" d={`M${x(at)},${top}V${bottom}`} />
            <text x={x(at)} y={bottom + 15} text-anchor="middle">
              {label}
            </text>
          </g>
        ))}
        <text x={width} y={bottom + 32} text-anchor="end">
          {heading(axis)}
        </text>
        {limits.map((limit) => (
          <g key={limit.label} class={`limit tone-${limit.tone}`}>
            <path d={`M${x(limit.at)},${top - 3}V${bottom}`} />
            <text x={x(limit.at)} y={top - 7} text-anchor="middle">
              {named.includes(limit) && limit.label}
            </text>
          </g>
        ))}
        {bars.map(({ label, values, flag }, row) => (
          <g key={label} transform={`translate(0 ${top + row * ROW})`}>
            {row === pointer?.row && <rect class="pointed" width={width} height={ROW} />}
            <text class="name" x={left - 8} y={16} text-anchor="end">
              {label}
            </text>
            {values.map((value, part) => (
              <rect
                key={plot.parts[part]}
                class={`bar tone-${toneOf(part)}`}
                x={x(sum(values.slice(0, part)))}
                y={5}
                width={Math.max(0, x(value) - x(0) - 1)}
                height={ROW - 10}
              />
            ))}
            <text class={`total tone-${flag ?? "plain"}`} x={x(sum(values)) + 6} y={16}>
              {written(sum(values), axis.unit) + (flag ? MARKS[flag] : "")}
            </text>
          </g>
        ))}
      </svg>
      {pointed && (
        <Readout
          x={pointer.x}
          y={top + pointer.row * ROW}
          width={width}
          readings={[
            { name: pointed.label, value: amount(sum(pointed.values), axis.unit) },
            ...(pointed.values.length > 1 ? pointed.values : []).map((value, part) => ({
              tone: toneOf(part),
              name: plot.parts[part] ?? "",
              value: amount(value, axis.unit),
            })),
            ...(pointed.note ? [{ name: pointed.note }] : []),
          ]}
        />
      )}
    </>
  );
}
