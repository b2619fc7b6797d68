import { split, words } from "../preferences";

function moveTo(share: number): void {
  split.value = Math.min(0.85, Math.max(0.2, share));
}

export function Divider() {
  const drag = (event: PointerEvent) => {
    const divider = event.currentTarget as HTMLElement;
    const desk = divider.parentElement?.getBoundingClientRect();
    const bar = divider.previousElementSibling?.clientHeight ?? 0;
    if (desk && divider.hasPointerCapture(event.pointerId))
      moveTo((event.clientY - desk.top - bar) / desk.height);
  };
  const nudge = (event: KeyboardEvent) =>
    moveTo(split.value + ({ ArrowDown: 0.02, ArrowUp: -0.02 }[event.key] ?? 0));
  return (
    <hr
      class="divider"
      tabIndex={0}
      aria-label={words.value.divider}
      aria-valuenow={Math.round(split.value * 100)}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={drag}
      onKeyDown={nudge}
    />
  );
}
