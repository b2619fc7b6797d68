/** A finger is wider than anything on the mimic, so a tap goes to the nearest object under it. */

import type { TabletControls } from "./tablet-controls";

/** Half of the least target, 44 px. */
const REACH = 22;
const STEP = 5.5;
const SPOKES = 12;

/** The objects within reach of a point, nearest first. */
function objectsAround(x: number, y: number): string[] {
  const found = new Set<string>();
  for (let radius = 0; radius <= REACH; radius += STEP) {
    for (let spoke = 0; spoke < (radius ? SPOKES : 1); spoke++) {
      const angle = (2 * Math.PI * spoke) / SPOKES;
      const [across, down] = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      // All layers: a train's number lies over the track that it stands on.
      for (const element of document.elementsFromPoint(across, down)) {
        const id = element.closest<SVGElement>(".mimic [data-object]")?.dataset.object;
        if (id) found.add(id);
      }
    }
  }
  return [...found];
}

/** Takes a click before the mimic sees it. */
export function tap(event: MouseEvent, controls: TabletControls): void {
  event.stopPropagation();
  const near = objectsAround(event.clientX, event.clientY);
  const ends = controls.ends.peek();
  const id = near.find((each) => ends.has(each)) ?? near[0];
  controls.click(id ? { kind: "object", id } : null);
}
