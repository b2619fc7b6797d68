import { useComputed, useSignal } from "@preact/signals";
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { useControls } from "../controls/context";
import { words } from "../preferences";
import { useSize } from "../use-size";
import { withAprons } from "./approaches";
import { listen } from "./pointer";
import { Rows } from "./rows";
import { sceneOf } from "./scene";
import { Scroller } from "./scroller";
import { openingScale, placeOf, type Sight, scrolls, stationNear } from "./view";
import { stationStrip, wrap } from "./wrap";
import "./mimic.css";
import "./lineside.css";
import "./overlays.css";

/** From this scale on, the names of blocks' signals and of minor sections are large enough. */
const DETAIL_SCALE = 1.4;
const MOST_SCALE = 5;
/** A long district is never all drawn at once: nothing could be read, and it would be slow. */
const LEAST_SCALE = 0.45;
const WHEEL_LINE = 32;

interface Props {
  station?: string | null;
  /** Without the neighbours' approaches, which the page shows itself. */
  bare?: boolean;
}

/** The whole district, or one station with its approaches, filling the parent's box. */
export function Mimic({ station, bare }: Props) {
  const controls = useControls();
  const { drawing, picture, catalogue } = controls.district;
  const borders = useComputed(() => Object.keys(picture.approaches.value).join("\n")).value;
  const strips = useMemo(
    () => withAprons(drawing.strips, bare || !borders ? [] : borders.split("\n"), catalogue),
    [drawing, borders, bare, catalogue],
  );
  const box = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const layer = useRef<SVGGElement>(null);
  const size = useSize(box);
  const sight = useSignal<Sight>([0, 0]);
  const go = useRef((_: number) => {});
  /** The station to come back to, from its enlarged view or after a change of size. */
  const place = useRef<string | null | undefined>(station);

  const wrapping = useMemo(() => {
    if (!size.width || !size.height) return null;
    const own = station ? stationStrip(strips, station) : undefined;
    return own ? wrap([own], size, true) : wrap(strips, size);
  }, [strips, station, size]);
  const scene = useMemo(() => wrapping && sceneOf(wrapping, strips), [wrapping, strips]);

  useEffect(() => (svg.current ? listen(svg.current, controls) : undefined), [controls]);

  useLayoutEffect(() => {
    if (!svg.current || !wrapping || !scene) return;
    const { scale, width, height } = wrapping;
    const isLong = !station && scrolls(wrapping, size);
    const fit = Math.min(size.width / width, size.height / height);
    const opensAt = placeOf(place.current ?? "", scene);
    const behaviour = zoom<SVGSVGElement, unknown>()
      .extent([
        [0, 0],
        [size.width, size.height],
      ])
      .scaleExtent([isLong ? Math.max(fit, LEAST_SCALE) : fit, MOST_SCALE])
      .translateExtent([
        [0, 0],
        [width, height],
      ])
      .clickDistance(5)
      .filter((event: MouseEvent) =>
        event.type === "wheel" ? !isLong || event.ctrlKey : !event.ctrlKey && !event.button,
      )
      // Set directly: a pan must not render thousands of objects again.
      .on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        layer.current?.setAttribute("transform", transform.toString());
        layer.current?.classList.toggle("detailed", transform.k >= DETAIL_SCALE);
        sight.value = [transform.invertY(0), transform.invertY(size.height)];
      });
    const board = svg.current;
    const view = select(board)
      .call(behaviour)
      .on("dblclick.zoom", null)
      .call(behaviour.transform, zoomIdentity.scale(scale));
    go.current = (y) => {
      const [x] = zoomTransform(board).invert([size.width / 2, 0]);
      view.call(behaviour.translateTo, x, y);
    };
    view.on("wheel.scroll", (event: WheelEvent) => {
      if (!isLong || event.ctrlKey) return;
      const by = -(event.deltaMode ? WHEEL_LINE : 1) / zoomTransform(board).k;
      view.call(behaviour.translateBy, by * event.deltaX, by * event.deltaY);
    });
    if (isLong && opensAt) go.current(opensAt[1]);
    const closer = station ? openingScale(wrapping, size) : scale;
    if (closer > scale) {
      view.call(behaviour.scaleTo, closer);
      view.call(behaviour.translateTo, scene.titles[0]?.at[0] ?? 0, height / 2);
    }
    // What is chosen by a key or an alarm may lie outside the part that is shown.
    let isOpening = isLong;
    const stop = controls.selected.subscribe((target) => {
      if (isOpening) return;
      const train = target?.kind === "train" && controls.district.picture.trains.peek()[target.id];
      const at = placeOf((train ? train.sections.at(-1) : target?.id) ?? "", scene);
      if (!at || target?.id === controls.pointedAt.peek()) return;
      const [x, y] = zoomTransform(board).apply(at);
      if (x < 0 || x > size.width || y < 0 || y > size.height)
        view.call(behaviour.translateTo, ...at);
    });
    isOpening = false;
    return () => {
      stop();
      const [top, bottom] = sight.peek();
      place.current = station ?? (top > 1 ? stationNear((top + bottom) / 2, scene) : null);
    };
  }, [wrapping, scene, size, station, controls, sight]);

  return (
    <div class="mimic" ref={box}>
      <svg ref={svg} aria-label={words.value.views["/mimic"]}>
        <g ref={layer}>{wrapping && <Rows wrapping={wrapping} strips={strips} sight={sight} />}</g>
      </svg>
      {wrapping && scene && !station && scrolls(wrapping, size) && (
        <Scroller scene={scene} sight={sight} go={(y) => go.current(y)} />
      )}
    </div>
  );
}
