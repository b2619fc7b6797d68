import { scaleLinear } from "d3-scale";
import { useDistrict } from "../controls/context";
import { HOUR, MINUTE } from "../district/zone";
import { Key, Plot } from "./plot";
import type { Report } from "./types";
import { reportWords } from "./words";

const HEIGHT = 170;
const FLOOR = HEIGHT - 24;
const LABEL = { width: 34, height: 11 };

/** Each train at the time when it finished, from how late it came to how late it left. */
export function LatenessPlot({ report }: { report: Report }) {
  const { zone } = useDistrict();
  const say = reportWords.value;
  const [start, end] = [Date.parse(report.start), Date.parse(report.end)];
  const trains = report.trains.flatMap(({ late_in, late_out, ...train }) =>
    late_in === null || late_out === null ? [] : [{ ...train, late_in, late_out }],
  );
  const worst = Math.max(10, ...trains.flatMap((train) => [train.late_in, train.late_out]));
  const y = scaleLinear([0, worst], [FLOOR, 16]).nice(4);
  const hours: number[] = [];
  for (let time = start; time <= end; time += MINUTE) {
    if (zone.local(time) % HOUR === 0) hours.push(time);
  }
  const legend = [
    <Key key="in" swatch="ring" name={say.comingIn} />,
    <Key key="out" swatch="dot" name={say.goingOut} />,
  ];
  return (
    <Plot title={say.lateness} height={HEIGHT} legend={legend} whole>
      {(width) => {
        const x = scaleLinear([start, end], [34, width - 18]);
        const every = Math.ceil((hours.length * 42) / width);
        const labelled: [number, number][] = [];
        const isClear = (at: number, top: number) =>
          labelled.every(
            ([a, b]) => Math.abs(a - at) > LABEL.width || Math.abs(b - top) > LABEL.height,
          ) && labelled.push([at, top]) > 0;
        return (
          <>
            {y.ticks(4).map((minutes) => (
              <g key={minutes} transform={`translate(0 ${y(minutes)})`}>
                <line x1={x(start)} x2={x(end)} class="rule" />
                <text x={x(start) - 8} y={4} text-anchor="end">
                  {minutes}
                </text>
              </g>
            ))}
            {hours
              .filter((_, index) => index % every === 0)
              .map((time) => (
                <text key={time} x={x(time)} y={HEIGHT - 4} text-anchor="middle">
                  {zone.minutes(time)}
                </text>
              ))}
            {trains.map(({ id, number, category, arrived, late_in, late_out }) => {
              const at = x(Date.parse(arrived));
              const most = Math.max(late_in, late_out);
              const isLate = most > (report.tolerances[category] ?? 0);
              return (
                <g key={id} class={`train ${category}`} transform={`translate(${at} 0)`}>
                  <title>{`${number}: ${late_in} → ${late_out} ${say.minutes}`}</title>
                  <line y1={y(late_in)} y2={y(late_out)} />
                  <circle cy={y(late_in)} r={2.5} class="ring" />
                  <circle cy={y(late_out)} r={3.5} />
                  {isLate && isClear(at, y(most)) && (
                    <text y={y(most) - 7} text-anchor="middle">
                      {number}
                    </text>
                  )}
                </g>
              );
            })}
          </>
        );
      }}
    </Plot>
  );
}
