import { type ReadonlySignal, signal } from "@preact/signals";
import type { Train } from "../api/types";
import type { District } from "./district";

const FEW = 30;
/** For a clock that stands still. */
const AT_LATEST_MS = 1200;

/** For what is costly to draw: the moves of many trains are told once a second, with the clock. */
export function calmTrains({
  picture,
  now,
}: Pick<District, "picture" | "now">): ReadonlySignal<Record<string, Train>> {
  const calm = signal(picture.trains.peek());
  let timer: ReturnType<typeof setTimeout> | undefined;
  const catchUp = () => {
    clearTimeout(timer);
    timer = undefined;
    calm.value = picture.trains.peek();
  };
  now.subscribe(catchUp);
  picture.trains.subscribe((trains) => {
    if (Object.keys(trains).length <= FEW) catchUp();
    else timer ??= setTimeout(catchUp, AT_LATEST_MS);
  });
  return calm;
}
