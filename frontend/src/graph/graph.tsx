import { effect, signal } from "@preact/signals";
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { useControls, useDistrict } from "../controls/context";
import type { District } from "../district/district";
import { language, planShown, theme, words } from "../preferences";
import { useSize } from "../use-size";
import { paintGrid, paintRuler } from "./paint-grid";
import { paintThreads } from "./paint-threads";
import { FONT } from "./sheet";
import { GraphView, NOW_AT, USUAL_HOURS } from "./view";
import "./graph.css";

const SPANS = [2, USUAL_HOURS, 12];

export function Graph() {
  const controls = useControls();
  const { district } = controls;
  const say = words.value.graph;
  const view = useMemo(() => new GraphView(controls), [controls]);
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(box);

  const behaviour = useMemo(
    () =>
      zoom<HTMLCanvasElement, unknown>()
        .scaleExtent([USUAL_HOURS / 30, USUAL_HOURS / 0.5])
        .clickDistance(4)
        .on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
          const before = view.transform.peek();
          if (sourceEvent && before.k === transform.k) view.scroll(before.y - transform.y);
          view.transform.value = transform;
          view.holdIfAway();
        }),
    [view],
  );

  useEffect(() => {
    view.size.value = size;
  }, [view, size]);

  useEffect(() => {
    const element = canvas.current;
    if (!element) return;
    select(element).call(behaviour).on("dblclick.zoom", null);
    return keepPainted(element, view, district);
  }, [view, behaviour, district]);

  const showNow = (scale: number) => {
    view.heldAt.value = null;
    const transform = zoomIdentity.translate(size.width * NOW_AT * (1 - scale), 0).scale(scale);
    if (canvas.current) select(canvas.current).call(behaviour.transform, transform);
  };
  const trainAt = (event: MouseEvent) => view.trainAt(event.offsetX, event.offsetY);
  const click = (event: MouseEvent) => {
    const id = trainAt(event);
    controls.click(id ? { kind: "train", id } : null);
  };
  const point = (event: MouseEvent) =>
    canvas.current?.classList.toggle("on-thread", !!trainAt(event));
  const togglePlan = () => {
    planShown.value = !planShown.value;
  };

  return (
    <section class="graph" aria-label={say.label}>
      <StationNames view={view} />
      <div class="graph-tools">
        {view.heldAt.value === null ? (
          SPANS.map((hours) => (
            <button
              key={hours}
              type="button"
              class="plain"
              onClick={() => showNow(USUAL_HOURS / hours)}
            >
              {hours}&thinsp;{say.hours}
            </button>
          ))
        ) : (
          <button type="button" class="plain away" onClick={() => showNow(view.transform.peek().k)}>
            <HeldDay view={view} /> · {say.now}
          </button>
        )}
        <button type="button" class="plain" aria-pressed={planShown.value} onClick={togglePlan}>
          {say.plan}
        </button>
      </div>
      <div class="graph-sheet" ref={box}>
        <canvas ref={canvas} onClick={click} onPointerMove={point} />
      </div>
    </section>
  );
}

function HeldDay({ view }: { view: GraphView }) {
  return useDistrict().zone.day(view.x.value.invert(0), language.value);
}

function StationNames({ view }: { view: GraphView }) {
  const { catalogue } = useDistrict();
  const at = (y: number) => ({ top: `${view.top.value + y}px` });
  return (
    <div class="graph-stations">
      {[...view.axis.value.bands.values()].map(({ station, top, lanes }) => (
        <div key={station.id}>
          <button
            type="button"
            class="plain"
            style={at(top)}
            aria-expanded={lanes.size > 0}
            onClick={() => view.toggle(station.id)}
          >
            <span>{station.name}</span>
            <small>{station.km.toLocaleString(language.value, { minimumFractionDigits: 1 })}</small>
          </button>
          {[...lanes].map(([track, y]) => (
            <small key={track} class="lane" style={at(y)}>
              {catalogue.name(track)}
            </small>
          ))}
        </div>
      ))}
    </div>
  );
}

/** Paints at most once a frame, whenever anything on the sheet changes. Returns what stops it. */
function keepPainted(canvas: HTMLCanvasElement, view: GraphView, district: District): () => void {
  const pen = canvas.getContext("2d");
  const fontLoaded = signal(false);
  document.fonts.load(`12px ${FONT}`, "1Я").then(() => {
    fontLoaded.value = true;
  });
  return effect(() => {
    const { width, height } = view.size.value;
    if (!pen || !width || !height) return;
    const [x, strands] = [view.x.value, view.strands.value];
    if (district.stream.link.value === "live") district.threads.cover(x.invert(0), x.invert(width));
    const style = getComputedStyle(canvas);
    const colours = new Map<string, string>();
    const colour = (name: string) => {
      const found = colours.get(name) ?? style.getPropertyValue(`--${name}`);
      colours.set(name, found);
      return found;
    };
    const sheet = {
      pen,
      width,
      height,
      x,
      colour,
      top: view.top.value,
      axis: view.axis.value,
      zone: district.zone,
      now: district.now.value,
      language: language.value,
    };
    // Read only so that a change of either paints again.
    void [theme.value, fontLoaded.value];
    const frame = requestAnimationFrame(() => {
      const [across, down] = [
        Math.round(width * devicePixelRatio),
        Math.round(height * devicePixelRatio),
      ];
      if (canvas.width !== across || canvas.height !== down)
        [canvas.width, canvas.height] = [across, down];
      pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
      paintGrid(sheet);
      paintThreads(sheet, strands);
      paintRuler(sheet);
    });
    return () => cancelAnimationFrame(frame);
  });
}
