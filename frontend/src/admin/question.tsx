import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ApiError } from "../api/http";
import { adminWords } from "./words";

interface Props {
  title: string;
  /** The words on the button that goes ahead. */
  action: string;
  grave?: boolean;
  /** There is nothing to cancel, and a stray Esc would lose what is shown. */
  insistent?: boolean;
  /** The question stays open, with the reason, if this fails. */
  onSubmit: (form: FormData) => Promise<unknown>;
  onCancel: () => void;
  children: ComponentChildren;
}

/** A form in a modal dialog. */
export function Question({ title, action, grave, insistent, onSubmit, onCancel, children }: Props) {
  const say = adminWords.value;
  const dialog = useRef<HTMLDialogElement>(null);
  const [failure, setFailure] = useState("");
  const [busy, setBusy] = useState(false);
  useLayoutEffect(() => dialog.current?.showModal(), []);

  const submit = async (event: SubmitEvent) => {
    event.preventDefault();
    setFailure("");
    setBusy(true);
    try {
      await onSubmit(new FormData(event.currentTarget as HTMLFormElement));
    } catch (error) {
      setFailure(error instanceof ApiError ? say.refused(error.message) : say.unanswered);
      setBusy(false);
    }
  };

  return (
    <dialog
      class="question"
      ref={dialog}
      aria-label={title}
      onCancel={(event) => (insistent || busy) && event.preventDefault()}
      onClose={onCancel}
    >
      <form onSubmit={submit}>
        <h2>{title}</h2>
        {children}
        {failure && (
          <p class="failure" role="alert">
            {failure}
          </p>
        )}
        <footer>
          {!insistent && (
            <button type="button" disabled={busy} onClick={onCancel}>
              {say.cancel}
            </button>
          )}
          <button type="submit" class={grave ? "grave" : "primary"} disabled={busy}>
            {action}
          </button>
        </footer>
      </form>
    </dialog>
  );
}
