import { useDistrict } from "../controls/context";
import { instantOf } from "../district/wall-clock";

export const toText = (time: number) => new Date(time).toISOString();

interface Props {
  label: string;
  value?: string;
  required?: boolean;
  /** With "" once it is emptied. */
  change(moment: string): void;
  onFocus?(): void;
}

/** A date and a time by the line's clocks, wherever the browser is. */
export function MomentInput({ label, value, change, ...rest }: Props) {
  const { zone } = useDistrict();
  const time = Date.parse(value ?? "");
  const shown = Number.isNaN(time) ? "" : toText(zone.local(time)).slice(0, 19);
  const read = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    // A year is typed through 0002, 0020 and 0202.
    if (input.validity.rangeUnderflow || input.validity.badInput) return;
    change(input.value && toText(instantOf(input.valueAsNumber, zone)));
  };
  return (
    <input
      type="datetime-local"
      step={1}
      min="1971-01-01T00:00"
      max="8999-01-01T00:00"
      aria-label={label}
      onChange={read}
      // Not `value`: a redraw would wipe a date that is half typed.
      ref={(input) => {
        if (input && input.dataset.shown !== shown) {
          input.dataset.shown = shown;
          if (document.activeElement !== input) input.value = shown;
        }
      }}
      onBlur={({ currentTarget }) => {
        currentTarget.value = shown;
      }}
      {...rest}
    />
  );
}
