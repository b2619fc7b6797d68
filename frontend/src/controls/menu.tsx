import { useLayoutEffect, useRef } from "preact/hooks";
import { words } from "../preferences";
import { CommandDialog } from "./command-dialog";
import { CommandList } from "./command-list";
import { useControls } from "./context";
import { Heading } from "./heading";

const MARGIN = 8;

/** An object's menu, and the dialog that some of its commands open. */
export function Menu() {
  return (
    <>
      <ObjectMenu />
      <CommandDialog />
    </>
  );
}

function ObjectMenu() {
  const controls = useControls();
  const menu = controls.menu.value;
  const box = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const element = box.current;
    if (!menu || !element) return;
    // Beside the pointer, so that the button's release cannot land on a command.
    const left = Math.min(menu.x + MARGIN, innerWidth - element.offsetWidth - MARGIN);
    const top = Math.min(menu.y + 2 * MARGIN, innerHeight - element.offsetHeight - MARGIN);
    element.style.translate = `${Math.max(0, left)}px ${Math.max(0, top)}px`;
    (element.querySelector("input") ?? element).focus();
    const dismiss = (event: PointerEvent) => {
      if (element.contains(event.target as Node)) return;
      controls.menu.value = controls.offered.value = null;
    };
    addEventListener("pointerdown", dismiss, true);
    return () => removeEventListener("pointerdown", dismiss, true);
  }, [menu, controls]);

  const step = (event: KeyboardEvent) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const buttons = [...(box.current?.querySelectorAll("button") ?? [])];
    if (!by) return;
    event.preventDefault();
    const at = buttons.indexOf(document.activeElement as HTMLButtonElement);
    buttons.at((at < 0 ? Math.min(by, 0) : at + by) % buttons.length)?.focus();
  };

  return (
    menu && (
      <div
        class="menu"
        ref={box}
        role="dialog"
        tabIndex={-1}
        onKeyDown={step}
        onContextMenu={(event) => event.preventDefault()}
      >
        <Heading target={menu.target} />
        <CommandList target={menu.target} commands={menu.commands} />
        {menu.target.kind !== "train" && !menu.commands.length && (
          <p class="quiet">{words.value.commands.none}</p>
        )}
      </div>
    )
  );
}
