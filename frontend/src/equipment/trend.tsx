import { useSignal } from "@preact/signals";
import { scaleLinear } from "d3-scale";
import { useEffect } from "preact/hooks";
import { get } from "../api/http";
import type { Trend } from "../api/types";
import { useDistrict } from "../controls/context";
import { HOUR } from "../district/zone";
import { figure, words } from "../preferences";
import "./trend.css";

const [WIDTH, HEIGHT] = [272, 84];
const PLOT = { left: 30, right: WIDTH - 4, top: 5, bottom: HEIGHT - 16 };
const REFRESH_MS = 5000;

export type Measured = "battery" | "current";

/** The last hours of a measurement, between its limits. */
export function TrendPlot({ object, name }: { object: string; name: Measured }) {
  const { path, stream, now, zone, picture, isReplay } = useDistrict();
  // A replay must not show readings from after the moment on screen.
  const until = isReplay ? `${new Date(now.value).toISOString().slice(0, 16)}Z` : "";
  const say = words.value.equipment;
  const trend = useSignal<Trend | "failed" | null>(null);

  useEffect(() => {
    const load = async () => {
      const query = new URLSearchParams({ object, name, ...(until && { to: until }) });
      trend.value = await get<Trend>(`${path}/measurements?${query}`).catch(
        () => "failed" as const,
      );
    };
    load();
    const timer = setInterval(() => stream.isLive && load(), REFRESH_MS);
    return () => clearInterval(timer);
  }, [path, stream, object, name, until, trend]);

  if (!trend.value) return <div class="trend" />;
  if (trend.value === "failed") return <p class="quiet">{say.noTrend}</p>;
  const { low, high } = trend.value;
  const points = trend.value.points.map(([time, value]) => ({ at: Date.parse(time), value }));
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last) return <p class="quiet">{say.noReadings}</p>;

  const end = Math.max(now.peek(), last.at);
  const start = Math.min(first.at, end - HOUR / 4);
  const least = points.reduce((found, { value }) => Math.min(found, value), low);
  const most = points.reduce((found, { value }) => Math.max(found, value), high);
  const margin = (most - least) / 10 || 1;
  const x = scaleLinear([start, end], [PLOT.left + 3, PLOT.right - 3]);
  const y = scaleLinear([least - margin, most + margin], [PLOT.bottom, PLOT.top]);
  const isOut = (value: number) => value < low || value > high;
  // A voltage holds until the next reading; a current is there only during its throw.
  const holds = name === "battery";
  const steps = points.map(({ at, value }) => `H${x(at)}V${y(value)}`).join("");
  const known = picture.values(object)[name] != null;
  const dots = (out: boolean) =>
    points
      .filter((point) => isOut(point.value) === out && (!holds || point === last))
      .map(({ at, value }) => `M${x(at)} ${y(value)}h0.01`)
      .join("");
  return (
    <svg
      class="trend"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`${say[name]}: ${say.limits(figure(low), figure(high))} ${say.units[name]}`}
    >
      <rect x={PLOT.left} y={y(high)} width={PLOT.right - PLOT.left} height={y(low) - y(high)} />
      {[low, high].map((limit) => (
        <g key={limit} class="limit">
          <path d={`M${PLOT.left} ${y(limit)}H${PLOT.right}`} />
          <text x={PLOT.left - 4} y={y(limit) + 3.5} text-anchor="end">
            {figure(limit)}
          </text>
        </g>
      ))}
      {holds && (
        <path
          class="course"
          d={`M${x(first.at)} ${y(first.value)}${steps}${known ? `H${x(end)}` : ""}`}
        />
      )}
      <path class="readings" d={dots(false)} />
      <path class="readings out" d={dots(true)} />
      <text x={PLOT.left} y={HEIGHT - 2}>
        {zone.minutes(start)}
      </text>
      <text x={PLOT.right} y={HEIGHT - 2} text-anchor="end">
        {zone.minutes(end)}
      </text>
    </svg>
  );
}
