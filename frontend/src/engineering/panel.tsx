import type { Layout, Placed } from "./layout";
import { heading } from "./numbers";
import { LETTER, pathOf, spaced, ticksOf } from "./scales";
import type { Point, Series } from "./types";

export function PanelDrawing(props: { placed: Placed; layout: Layout; along: number[] }) {
  const { panel, top, bottom, y } = props.placed;
  const { x, left, right } = props.layout;
  const ticks = ticksOf(panel.y, y, (bottom - top) / 38);
  const named = spaced(
    ticks,
    ({ at }) => y(at),
    () => 12,
  );
  const frame = { x: left, y: top, width: right - left, height: bottom - top };
  const [low = 0, high = 0] = y.domain();
  const ground = y(Math.min(Math.max(0, low), high));
  return (
    <g>
      <rect class="paper" {...frame} />
      <path class="grid" d={props.along.map((at) => `M${at},${top}V${bottom}`).join("")} />
      {ticks.map((tick) => (
        <g key={tick.at}>
          <path
            class={tick.at || panel.y.ticks.length ? "grid" : "grid strong"}
            d={`M${left},${y(tick.at)}H${right}`}
          />
          <text x={left - 7} y={y(tick.at) + 4} text-anchor="end">
            {named.includes(tick) && tick.label}
          </text>
        </g>
      ))}
      {/* An inner svg clips what it holds. */}
      <svg {...frame} viewBox={Object.values(frame).join(" ")} aria-hidden="true">
        {panel.series.map((series, index) => {
          const path = pathOf(series, x, y);
          const first = x(series.points[0]?.[0] ?? 0);
          return (
            <g key={index} class={`series ${series.shape} tone-${series.tone}`}>
              {series.shape === "area" && path && (
                <path class="wash" d={`${path}V${ground}H${first}Z`} />
              )}
              <path class={series.dashed ? "dashed" : ""} d={path} />
              {series.shape === "thread" && <ThreadName series={series} {...props} />}
            </g>
          );
        })}
        {panel.limits.map(({ at, label, tone }) => (
          <g key={label} class={`limit tone-${tone}`}>
            <path d={`M${left},${y(at)}H${right}`} />
            <text x={right - 6} y={y(at) + (y(at) - top < 16 ? 13 : -5)} text-anchor="end">
              {label}
            </text>
          </g>
        ))}
        {panel.spots.map((spot, index) => (
          <circle
            key={index}
            class={`spot tone-${spot.tone}`}
            cx={x(spot.x)}
            cy={y(spot.y)}
            r={6}
          />
        ))}
      </svg>
    </g>
  );
}

/** The axis's name, and a key to the series. */
export function Caption({ placed: { panel, caption } }: { placed: Placed }) {
  const keyed = panel.series.filter(({ shape, name }) => shape !== "thread" && name);
  const keys = [...new Map(keyed.map((series) => [series.name, series])).values()];
  return (
    <text class="caption" y={caption}>
      <tspan class="name">{heading(panel.y)}</tspan>
      {keys.length > 1 &&
        keys.flatMap(({ name, tone, dashed }) => [
          <tspan key={`${name}-key`} class={`stroke tone-${tone}`} dx={18}>
            {dashed ? "– –" : "——"}
          </tspan>,
          <tspan key={name} dx={5}>
            {name}
          </tspan>,
        ])}
    </text>
  );
}

/** Along the first stretch in view that is long enough for it. */
function ThreadName(props: { series: Series; placed: Placed; layout: Layout }) {
  const { series, placed, layout } = props;
  const points = series.points.map(([a, b]): Point => [layout.x(a), placed.y(b)]);
  for (let index = 1; index < points.length; index++) {
    const [[x0, y0], [x1, y1]] = [points[index - 1], points[index]] as [Point, Point];
    const fits = Math.hypot(x1 - x0, y1 - y0) > series.name.length * LETTER;
    if (!fits || y0 === y1 || x0 < layout.left || x1 > layout.right) continue;
    const angle = (Math.atan((y1 - y0) / (x1 - x0)) * 180) / Math.PI;
    const place = `translate(${(x0 + x1) / 2} ${(y0 + y1) / 2}) rotate(${angle})`;
    return (
      <text transform={place} y={-3} text-anchor="middle">
        {series.name}
      </text>
    );
  }
  return null;
}
