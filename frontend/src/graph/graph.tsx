import { useSignalEffect } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { useControls } from "../controls/context";
import { planWords } from "../plan/words";
import { language, words } from "../preferences";
import { useSize } from "../use-size";
import { FormDialog } from "./editing/form-dialog";
import { Gestures } from "./editing/gestures";
import { pencilOf } from "./editing/pencil";
import { SheetMenu } from "./editing/sheet-menu";
import { keepPainted } from "./keep-painted";
import { panAndZoom } from "./pan";
import { boundsOf, periodIn, putInAddress } from "./period";
import { Toolbar } from "./tools/toolbar";
import { GraphView } from "./view";
import { ViolationNote } from "./violations/note";
import { graphWords } from "./words";
import "./graph.css";

/** Names further off the sheet are left out, or a pan would move a hundred of them. */
const NAMES_BEYOND = 300;

export function Graph() {
  const controls = useControls();
  const { district } = controls;
  const [view, gestures] = useMemo(() => {
    const view = new GraphView(controls);
    const period = periodIn(new URLSearchParams(location.search), district.line);
    if (period && !district.isReplay)
      view.hours.hold(...boundsOf(period, district.line, district.zone), period);
    return [view, new Gestures(view)] as const;
  }, [controls, district]);
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(box);

  useEffect(() => {
    view.size.value = size;
  }, [view, size]);

  useEffect(() => {
    const [element, { sheetShown }] = [canvas.current, pencilOf(view.controls)];
    if (!element) return;
    panAndZoom(element, view, () => !gestures.drag.peek());
    const stop = keepPainted(element, view, gestures);
    sheetShown.value = true;
    return () => {
      stop();
      sheetShown.value = false;
    };
  }, [view, gestures]);

  useSignalEffect(() => {
    if (!district.isReplay) putInAddress(view.hours.period.value);
  });

  useEffect(() => {
    const { hours, layers, ahead } = view;
    const stops = [
      ahead.advice.mode.subscribe((mode) => hours.lookAhead(!!mode && mode !== "off")),
      ahead.advice.spotlight.subscribe((spotlight) => {
        if (!spotlight) return;
        layers.forecast.value = true;
        hours.reach(spotlight.start, spotlight.end);
      }),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }, [view]);

  return (
    <section class="graph" aria-label={words.value.graph.label}>
      <Toolbar view={view} gestures={gestures} />
      <StationNames view={view} />
      <div class="graph-sheet" ref={box}>
        <canvas ref={canvas} {...gestures.listeners} />
        <OldForecast view={view} />
        {(district.threads.failing || view.violations.failing) && (
          <p role="alert">{graphWords.value.notLoaded}</p>
        )}
      </div>
      <SheetMenu gestures={gestures} />
      <ViolationNote gestures={gestures} />
      <FormDialog />
    </section>
  );
}

/** Said on the sheet too, for the side panel may be closed. */
function OldForecast({ view }: { view: GraphView }) {
  const { present, advice } = view.ahead;
  if (!present.value || !advice.isOld.value) return null;
  const made = view.controls.district.zone.minutes(Date.parse(present.value.time));
  return <p class="old-forecast">{planWords.value.old(made)}</p>;
}

function StationNames({ view }: { view: GraphView }) {
  const { catalogue } = view.controls.district;
  const at = (y: number) => ({ top: `${view.top.value + y}px` });
  const { strips, bands } = view.axis.value;
  const [from, to] = [-view.top.value - NAMES_BEYOND, view.size.value.height - view.top.value];
  const shown = [...bands.entries()].filter(
    ([, band]) => band.bottom > from && band.top < to + NAMES_BEYOND,
  );
  const anyOpen = view.opened.value.size > 0;
  const toggleAll = () => {
    view.opened.value = new Set(anyOpen ? [] : catalogue.stations.keys());
  };
  return (
    <div class="graph-stations">
      {strips.slice(1).map(({ name, bands: [first] }) => (
        <h3 key={name} style={at(first?.[1].top ?? 0)} title={name}>
          {name}
        </h3>
      ))}
      {shown.map(([index, { station, top, lanes }]) => (
        <div key={index}>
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
      <header>
        <button type="button" class="plain" aria-expanded={anyOpen} onClick={toggleAll}>
          <span>{graphWords.value.tracks}</span>
          <small>{graphWords.value.km}</small>
        </button>
      </header>
    </div>
  );
}
