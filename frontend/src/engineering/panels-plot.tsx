import { useMemo, useState } from "preact/hooks";
import { Figure, Readout } from "./figure";
import { type Layout, layOut, readAt, STRIP, wholeOf } from "./layout";
import { heading } from "./numbers";
import { Caption, PanelDrawing } from "./panel";
import { inside, LETTER, spaced, ticksOf } from "./scales";
import type { Panels, Point } from "./types";
import { designWords } from "./words";

const SIGNS = {
  signal: "M0,0V-7M-3.5,-10.5a3.5,3.5 0 1 0 7,0a3.5,3.5 0 1 0 -7,0",
  station: "M0,0V-5M-5,-5h10v-7h-10z",
  crossing: "M0,0V-8M-5,-13L5,-4M5,-13L-5,-4",
  plain: "M0,0V-12",
};

export function PanelsPlot({ plot }: { plot: Panels }) {
  const say = designWords.value;
  const whole = useMemo(() => wholeOf(plot), [plot]);
  // A view outlives a new calculation, unless that has changed what there is to see.
  const [chosen, choose] = useState<{ part: Point; of: string }>();
  const part = chosen?.of === whole.join() ? chosen.part : (plot.window ?? whole);
  const [low, high] = inside(part, whole);
  const show = (part: Point) => choose({ part, of: whole.join() });
  const half = ((high - low) / 2) * (plot.x.reverse ? -1 : 1);
  const quarter = (high - low) / 4;
  const button = (label: string, sign: string, part: Point) => (
    <button type="button" class="plain" title={label} aria-label={label} onClick={() => show(part)}>
      {sign}
    </button>
  );
  const tools = (
    <nav>
      {high - low < (whole[1] - whole[0]) * 0.999 ? (
        <>
          {button(say.earlier, "‹", [low - half, high - half])}
          {button(say.later, "›", [low + half, high + half])}
          {button(say.whole, say.whole, whole)}
        </>
      ) : (
        <small>{say.zoomHint}</small>
      )}
      {button(say.closer, "+", [low + quarter, high - quarter])}
    </nav>
  );
  return (
    <Figure title={plot.title} tools={tools}>
      {(width) => <Drawing plot={plot} low={low} high={high} width={width} show={show} />}
    </Figure>
  );
}

function Drawing(props: {
  plot: Panels;
  low: number;
  high: number;
  width: number;
  show(part: Point): void;
}) {
  const { plot, low, high, width } = props;
  const [pointer, setPointer] = useState<Point>();
  const [pressed, setPressed] = useState<number>();
  const layout = useMemo(() => layOut(plot, [low, high], width), [plot, low, high, width]);
  const picture = useMemo(() => <Picture plot={plot} layout={layout} />, [plot, layout]);
  const { x, left, right, top, bottom, foot } = layout;
  const placeOf = (event: PointerEvent): Point => {
    const box = (event.currentTarget as Element).getBoundingClientRect();
    return [Math.min(Math.max(event.clientX - box.left, left), right), event.clientY - box.top];
  };
  const release = (event: PointerEvent) => {
    const [at] = placeOf(event);
    setPressed(undefined);
    if (pressed === undefined || Math.abs(at - pressed) < 12) return;
    props.show([x.invert(at), x.invert(pressed)].sort((a, b) => a - b) as Point);
  };
  const found = pointer && readAt(plot, layout, pointer);
  return (
    <>
      <svg
        role="img"
        class="panels"
        aria-label={plot.title}
        viewBox={`0 0 ${width} ${foot + 36}`}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setPressed(placeOf(event)[0]);
        }}
        onPointerUp={release}
        onPointerCancel={() => setPressed(undefined)}
        onPointerMove={(event) => setPointer(placeOf(event))}
        onPointerLeave={() => setPointer(undefined)}
      >
        {picture}
        {found && (
          <g class="cursor">
            <path d={`M${pointer[0]},${top}V${bottom}`} />
            {pressed !== undefined && (
              <path class="chosen" d={`M${pressed},${top}H${pointer[0]}V${bottom}H${pressed}Z`} />
            )}
            {found.dots.map((dot, index) => (
              <circle key={index} class={`tone-${dot.tone}`} cx={pointer[0]} cy={dot.top} r={3.5} />
            ))}
          </g>
        )}
      </svg>
      {found && <Readout x={pointer[0]} y={pointer[1]} width={width} readings={found.readings} />}
    </>
  );
}

function Picture({ plot, layout }: { plot: Panels; layout: Layout }) {
  const { x, left, right, top, bottom, foot, placed } = layout;
  const place = ({ at }: { at: number }) => x(at);
  const size = ({ label }: { label: string }) => label.length * LETTER + 6;
  const ticks = ticksOf(plot.x, x, (right - left) / 90);
  const landmarks = plot.landmarks.filter(({ at }) => left - 1 <= x(at) && x(at) <= right + 1);
  const named = spaced(landmarks, place, size);
  const clipped = (at: number) => Math.min(Math.max(x(at), left), right);
  return (
    <g>
      {placed.map((each) => (
        <PanelDrawing key={each.top} placed={each} layout={layout} along={ticks.map(place)} />
      ))}
      {plot.spans.map(({ start, end, label, flag }, index) => {
        const from = Math.min(clipped(start), clipped(end));
        const width = Math.abs(clipped(end) - clipped(start));
        return (
          <g key={index} class={`span tone-${flag ?? "muted"}`}>
            {flag &&
              flag !== "good" &&
              placed.map(({ top, bottom }) => (
                <rect key={top} class="wash" x={from} y={top} width={width} height={bottom - top} />
              ))}
            <rect x={from + 1} y={bottom + 4} width={Math.max(0, width - 2)} height={STRIP - 4} />
            <text x={from + width / 2} y={bottom + 17} text-anchor="middle">
              {size({ label }) < width && label}
            </text>
          </g>
        );
      })}
      {landmarks.map((mark, index) => (
        <g
          key={index}
          class={`landmark tone-${mark.tone}`}
          transform={`translate(${place(mark)} ${top})`}
        >
          <path
            class="drop"
            d={placed.map((each) => `M0,${each.top - top}V${each.bottom - top}`).join("")}
          />
          <path d={SIGNS[mark.sign]} />
          <text
            x={
              Math.max(size(mark) / 2 - place(mark), 0) +
              Math.min(right + 26 - size(mark) / 2 - place(mark), 0)
            }
            y={-20}
            text-anchor="middle"
          >
            {named.includes(mark) && mark.label}
          </text>
        </g>
      ))}
      {placed.map((each) => (
        <Caption key={each.top} placed={each} />
      ))}
      {spaced(ticks, place, size).map((tick) => (
        <text key={tick.at} x={place(tick)} y={foot + 15} text-anchor="middle">
          {tick.label}
        </text>
      ))}
      <text x={right} y={foot + 32} text-anchor="end">
        {heading(plot.x)}
      </text>
    </g>
  );
}
