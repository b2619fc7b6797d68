import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const MARGIN = 8;

interface Props {
  /** The corner that it would like, on the screen. */
  x: number;
  y: number;
  /** What opened it. A press there is that element's own affair. */
  owner?: Element | null;
  label: string;
  close(): void;
  children: ComponentChildren;
}

/** A panel over everything, kept on the screen. Esc or a press outside closes it. */
export function Floating({ x, y, owner, label, close, children }: Props) {
  const box = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    box.current?.showPopover();
    if (!(document.activeElement instanceof HTMLInputElement)) box.current?.focus();
  }, []);

  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    const left = Math.min(x, innerWidth - element.offsetWidth - MARGIN);
    const top = Math.min(y, innerHeight - element.offsetHeight - MARGIN);
    element.style.translate = `${Math.round(Math.max(0, left))}px ${Math.round(Math.max(0, top))}px`;
    const dismiss = ({ target }: PointerEvent) => {
      if (![element, owner].some((each) => each?.contains(target as Node))) close();
    };
    addEventListener("pointerdown", dismiss, true);
    return () => removeEventListener("pointerdown", dismiss, true);
  });

  const press = (event: KeyboardEvent) => {
    // Keys typed here are not for the desk behind.
    event.stopPropagation();
    if (event.key === "Escape") close();
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    const stops = [...(box.current?.querySelectorAll<HTMLElement>("button, a") ?? [])];
    const at = stops.indexOf(event.target as HTMLElement);
    stops.at((at < 0 ? Math.min(by, 0) : at + by) % stops.length)?.focus();
  };

  return (
    <div
      class="menu graph-menu"
      ref={box}
      popover="manual"
      role="dialog"
      aria-label={label}
      tabIndex={-1}
      onKeyDown={press}
      onContextMenu={(event) => event.preventDefault()}
    >
      {children}
    </div>
  );
}
