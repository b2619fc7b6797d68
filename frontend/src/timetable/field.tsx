import type { ComponentProps } from "preact";

type Props = { label: string; value: string; set(value: string): void } & Pick<
  ComponentProps<"input">,
  "required" | "pattern" | "maxLength" | "autofocus" | "disabled" | "inputMode"
>;

export function Field({ label, set, ...input }: Props) {
  return (
    <label class="field">
      <span>{label}</span>
      <input {...input} autocomplete="off" onInput={(event) => set(event.currentTarget.value)} />
    </label>
  );
}
