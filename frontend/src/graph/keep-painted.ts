import { effect, signal } from "@preact/signals";
import type { District } from "../district/district";
import { paintForecast } from "../plan/paint";
import { language, theme } from "../preferences";
import type { Gestures } from "./editing/gestures";
import { paintCorrections, paintDrag } from "./editing/paint";
import { pencilOf } from "./editing/pencil";
import { labelOf } from "./marks/describe";
import { paintBands, paintLabels } from "./marks/paint";
import { paintGrid, paintRuler } from "./paint-grid";
import { inSight, paintThreads } from "./paint-threads";
import { FONT, type Sheet } from "./sheet";
import type { GraphView } from "./view";
import { paintViolations } from "./violations/layer";

const CROWDED = 60;

/** For an effect: keeps those hours' threads and marks here, and up to date. */
export function cover(district: District, from: number, to: number): void {
  const { threads, picture } = district;
  if (!district.isReplay && district.stream.link.value !== "live") return;
  void threads.cover(from, to, picture.revised);
  void threads.coverMarks(from, to, picture.revised);
}

function paletteOf(canvas: HTMLCanvasElement): Sheet["colour"] {
  const colours = new Map<string, string>();
  return (name) => {
    const found = colours.get(name) ?? getComputedStyle(canvas).getPropertyValue(`--${name}`);
    colours.set(name, found);
    return found;
  };
}

function fit({ pen, width, height }: Sheet): void {
  const { canvas } = pen;
  const [across, down] = [
    Math.round(width * devicePixelRatio),
    Math.round(height * devicePixelRatio),
  ];
  if (canvas.width !== across || canvas.height !== down)
    [canvas.width, canvas.height] = [across, down];
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
}

/** Paints at most once a frame, whenever anything on the sheet changes. Returns what stops it. */
export function keepPainted(canvas: HTMLCanvasElement, view: GraphView, gestures: Gestures) {
  const { district } = view.controls;
  const pen = canvas.getContext("2d");
  const fontLoaded = signal(false);
  document.fonts.load(`12px ${FONT}`, "1Я").then(() => {
    fontLoaded.value = true;
  });
  let chosen = view.chosen.peek();
  return effect(() => {
    const { width, height } = view.size.value;
    if (!pen || !width || !height) return;
    cover(district, ...view.hours.bounds.value);
    if (!district.isReplay) view.violations.cover(...view.hours.bounds.value);
    const sheet: Sheet = {
      pen,
      width,
      height,
      x: view.x.value,
      colour: paletteOf(canvas),
      top: view.top.value,
      axis: view.axis.value,
      zone: district.zone,
      now: district.now.value,
      language: language.value,
    };
    const strands = inSight(sheet, view.strands.value);
    const [shapes, drag] = [view.shapes.value, gestures.drag.value ?? gestures.menu.value?.frame];
    const forecast = view.ahead.picture.value;
    const rings = view.violations.rings.value;
    const corrections = {
      originals: view.layers.originals.value,
      former: view.former.value,
      handles: pencilOf(view.controls).mayCorrect,
    };
    // Read only so that a change of either paints again.
    void [theme.value, fontLoaded.value];
    const paint = () => {
      fit(sheet);
      paintGrid(sheet);
      const bands = paintBands(sheet, shapes);
      const figures = paintThreads(sheet, strands);
      if (forecast) paintForecast(sheet, forecast, figures);
      const labels = paintLabels(sheet, shapes, figures, (mark) => labelOf(mark, district));
      view.painted = [...bands, ...labels];
      paintCorrections(sheet, strands, corrections);
      paintViolations(sheet, rings);
      paintRuler(sheet);
      if (drag) paintDrag(sheet, drag);
    };
    // On a crowded sheet a click shows on the mimic first, and here a frame later.
    const waits = strands.length > CROWDED && view.chosen.peek() !== chosen;
    chosen = view.chosen.peek();
    let frame = requestAnimationFrame(() => {
      if (waits) frame = requestAnimationFrame(paint);
      else paint();
    });
    return () => cancelAnimationFrame(frame);
  });
}
