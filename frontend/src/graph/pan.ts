import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomTransform } from "d3-zoom";
import { HOUR } from "../district/zone";
import type { GraphView } from "./view";

const [NARROWEST, WIDEST] = [HOUR / 2, 30 * HOUR];

/** d3 reads the gestures. Only its steps are used: the view keeps hours, which survive a resize. */
export function panAndZoom(canvas: HTMLCanvasElement, view: GraphView, isFree: () => boolean) {
  let before = zoomTransform(canvas);
  const behaviour = zoom<HTMLCanvasElement, unknown>()
    .clickDistance(4)
    .filter((event: MouseEvent) => {
      const reach = before.k * view.hours.span.peek();
      behaviour.scaleExtent([Math.min(before.k, reach / WIDEST), reach / NARROWEST]);
      return isFree() && !event.button && (!event.ctrlKey || event.type === "wheel");
    })
    .on("zoom", ({ transform }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
      const timeAt = (x: number) => view.x.peek().invert(before.applyX(transform.invertX(x)));
      if (before.k === transform.k) view.scroll(before.y - transform.y);
      view.hours.move(timeAt(0), timeAt(view.size.peek().width));
      before = transform;
    });
  select(canvas).call(behaviour).on("dblclick.zoom", null);
}
