import type { Controls, Target } from "../controls/controls";

const LONG_PRESS_MS = 550;
const WANDER = 8;

function targetOf(event: Event): Target | null {
  const element = (event.target as Element).closest<SVGElement>(
    "[data-object], [data-train], [data-station]",
  );
  for (const kind of ["object", "train", "station"] as const) {
    const id = element?.dataset[kind];
    if (id) return { kind, id };
  }
  return null;
}

/** One set of listeners serves every object of a mimic. Returns what removes them. */
export function listen(mimic: SVGSVGElement, controls: Controls): () => void {
  const stop = new AbortController();
  const on = <K extends keyof SVGElementEventMap>(
    type: K,
    listener: (event: SVGElementEventMap[K]) => void,
  ) => mimic.addEventListener(type, listener, { signal: stop.signal });
  let press: { x: number; y: number; timer: number } | undefined;
  let pressOpenedMenu = false;
  const release = () => clearTimeout(press?.timer);
  const openMenu = (event: MouseEvent) => {
    const target = targetOf(event);
    if (target) controls.openMenu(target, event.clientX, event.clientY);
  };

  on("click", (event) => pressOpenedMenu || controls.click(targetOf(event)));
  on("contextmenu", (event) => {
    event.preventDefault();
    openMenu(event);
  });
  on("pointerover", (event) => {
    const target = targetOf(event);
    controls.pointedAt.value = target?.kind === "object" ? target.id : null;
  });
  on("pointerleave", () => {
    controls.pointedAt.value = null;
  });
  // Not every touch browser turns a long press into a `contextmenu` event.
  on("pointerdown", (event) => {
    release();
    pressOpenedMenu = false;
    if (event.pointerType === "mouse" || !event.isPrimary) return;
    const timer = window.setTimeout(() => {
      pressOpenedMenu = true;
      openMenu(event);
    }, LONG_PRESS_MS);
    press = { x: event.clientX, y: event.clientY, timer };
  });
  on("pointermove", (event) => {
    if (press && Math.hypot(event.clientX - press.x, event.clientY - press.y) > WANDER) release();
  });
  on("pointerup", release);
  on("pointercancel", release);
  return () => {
    release();
    stop.abort();
  };
}
