import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Floating } from "../floating";

interface Props {
  name: string;
  /** On the button, instead of the name. */
  caption?: ComponentChildren;
  children: ComponentChildren;
}

/** A button of the toolbar with a panel under it. */
export function Dropdown({ name, caption, children }: Props) {
  const [button, setButton] = useState<HTMLElement | null>(null);
  const corner = button?.getBoundingClientRect();
  const close = () => {
    button?.focus();
    setButton(null);
  };
  return (
    <>
      <button
        type="button"
        class="plain"
        title={caption ? name : undefined}
        aria-expanded={!!button}
        onClick={(event) => setButton(button ? null : event.currentTarget)}
      >
        {caption ?? name}
      </button>
      {corner && (
        <Floating x={corner.left} y={corner.bottom + 4} owner={button} label={name} close={close}>
          {children}
        </Floating>
      )}
    </>
  );
}
