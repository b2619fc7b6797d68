import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { ApiError, get, post } from "../api/http";
import type { Schemas } from "../api/types";
import { useControls } from "../controls/context";
import { HOUR } from "../district/zone";
import { language, sentence, words } from "../preferences";
import { Field } from "./filter-bar";
import { MomentInput, toText } from "./moment-input";
import { dateOf } from "./records";
import { complaint, type Filters, linkTo } from "./search";
import { journalWords } from "./words";
import "../controls/command-dialog.css";

type Hold = Schemas["Hold"];

/** The periods that are held, and a form for another: at first, the one being looked at. */
export function Holds({ filters, close }: { filters: Filters; close(): void }) {
  const { district, me } = useControls();
  const { path, zone, now } = district;
  const say = journalWords.value;
  const box = useRef<HTMLDialogElement>(null);
  const holds = useSignal<Hold[] | null>(null);
  const failure = useSignal("");
  const sending = useSignal(false);
  const end = filters.to || toText(now.peek());
  const start = filters.from || toText((Date.parse(end) || now.peek()) - HOUR);
  const form = useSignal({ start, end, reason: "" });
  const set = (name: keyof typeof form.value) => (value: string) => {
    form.value = { ...form.value, [name]: value };
  };
  const fail = (error: unknown) => {
    const refusals = error instanceof ApiError && error.problem.refusals?.map(sentence).join(" ");
    failure.value = refusals || complaint(error);
  };
  const load = async () => {
    holds.value = await get<Hold[]>(`${path}/holds`);
  };
  const submit = async (event: SubmitEvent) => {
    event.preventDefault();
    const backwards = Date.parse(form.value.start) > Date.parse(form.value.end);
    failure.value = backwards ? say.backwards : "";
    if (backwards) return;
    sending.value = true;
    await post(`${path}/holds`, form.value)
      .then(() => set("reason")(""))
      .then(load)
      .catch(fail);
    sending.value = false;
  };
  useLayoutEffect(() => {
    box.current?.showModal();
    box.current?.querySelector<HTMLElement>("[name=reason]")?.focus();
    load().catch(fail);
  }, []);
  const moment = (time: string) =>
    `${zone.day(Date.parse(time), language.value)} ${zone.minutes(Date.parse(time))}`;
  const mayHold = ["dispatcher", "supervisor", "admin"].includes(me.role);
  return (
    <dialog ref={box} class="command-dialog holds" aria-label={say.holds.title} onClose={close}>
      <form onSubmit={submit}>
        <h2>{say.holds.title}</h2>
        <ol>
          {holds.value?.map((hold) => (
            <li key={hold.id}>
              <a href={linkTo("/journal", { from: hold.start, to: hold.end })}>
                {moment(hold.start)} – {moment(hold.end)}
              </a>
              <span>{hold.reason}</span>
              <small>
                {hold.placed.by} · {say.holds.until(dateOf(hold.until, zone))}
              </small>
            </li>
          ))}
          {holds.value?.length === 0 && <li class="quiet">{say.holds.none}</li>}
        </ol>
        {mayHold && (
          <>
            <div class="period">
              <Field name={say.from}>
                <MomentInput
                  required
                  label={say.from}
                  value={form.value.start}
                  change={set("start")}
                />
              </Field>
              <Field name={say.to}>
                <MomentInput required label={say.to} value={form.value.end} change={set("end")} />
              </Field>
            </div>
            <Field name={say.holds.reason}>
              <input
                name="reason"
                aria-label={say.holds.reason}
                maxLength={2000}
                autocomplete="off"
                value={form.value.reason}
                onInput={(event) => set("reason")(event.currentTarget.value)}
              />
            </Field>
            <p>{say.holds.what}</p>
          </>
        )}
        {failure.value && <em role="alert">{failure.value}</em>}
        <footer>
          <button type="button" onClick={close}>
            {words.value.close}
          </button>
          {mayHold && (
            <button
              type="submit"
              class="primary"
              disabled={sending.value || !form.value.reason.trim()}
            >
              {say.holds.place}
            </button>
          )}
        </footer>
      </form>
    </dialog>
  );
}
