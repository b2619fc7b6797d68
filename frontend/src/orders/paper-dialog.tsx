import { signal } from "@preact/signals";
import type { ComponentChild, ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { orderWords } from "./words";
import "./paper-dialog.css";

/** A dialog may come up under the pointer, so the second half of a double click must miss. */
const ARMING_MS = 500;

const inHand = signal<ComponentChild>(null);

export function openPaper(dialog: ComponentChild): void {
  inHand.value = dialog;
}

export function closePaper(): void {
  inHand.value = null;
}

/** Where `openPaper` puts its dialog, so that it outlives the row that opened it. */
export function PaperInHand() {
  return <>{inHand.value}</>;
}

interface Props {
  title: string;
  kind?: string;
  pen: { busy: boolean; failure: string };
  /** The words on the button that signs. Without them the paper is only read. */
  action?: string | false;
  ready?: boolean;
  onSubmit?: () => void;
  leave?: string;
  /** Further buttons. */
  others?: ComponentChildren;
  /** What stays in sight above the buttons while the rest scrolls. */
  pinned?: ComponentChildren;
  children: ComponentChildren;
}

export function PaperDialog({ title, kind = "", pen, action, ready = true, ...rest }: Props) {
  const say = orderWords.value;
  const box = useRef<HTMLDialogElement>(null);
  const [armed, arm] = useState(false);
  useLayoutEffect(() => box.current?.showModal(), []);
  useEffect(() => {
    const timer = setTimeout(() => arm(true), ARMING_MS);
    return () => clearTimeout(timer);
  }, []);
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    rest.onSubmit?.();
  };
  return (
    <dialog
      ref={box}
      class={`paper-dialog ${kind}`}
      aria-label={title}
      onCancel={(event) => pen.busy && event.preventDefault()}
      onClose={closePaper}
      // Keys typed here are not for the desk behind.
      onKeyDown={(event) => event.stopPropagation()}
    >
      <form onSubmit={submit}>
        <h2>{title}</h2>
        <div class="leaf">{rest.children}</div>
        {rest.pinned}
        {pen.failure && (
          <p class="failure" role="alert">
            {pen.failure}
          </p>
        )}
        <footer>
          <button type="button" disabled={pen.busy} onClick={closePaper}>
            {rest.leave ?? (action ? say.back : say.close)}
          </button>
          <fieldset disabled={!armed || pen.busy}>
            {rest.others}
            {action && (
              <button type="submit" class="primary" disabled={!ready}>
                {action}
              </button>
            )}
          </fieldset>
        </footer>
      </form>
    </dialog>
  );
}
