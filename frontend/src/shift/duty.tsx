import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Command } from "../api/types";
import { CommandButton } from "../controls/command-list";
import { useControls } from "../controls/context";
import { words } from "../preferences";
import "./shift.css";

/** Who holds the district, with a dispatcher's commands for it under a click. */
export function Duty() {
  const { district, me } = useControls();
  const say = words.value.duty;
  const { holder, since, integrators_suspended: suspended } = district.picture.duty.value;
  const open = useSignal(false);

  useEffect(() => {
    const close = (event: Event) => {
      const toggles = event.type === "click" && (event.target as Element).closest(".duty > button");
      open.value = !!toggles && !open.value;
    };
    const press = (event: KeyboardEvent) => event.key === "Escape" && close(event);
    addEventListener("click", close);
    addEventListener("keydown", press);
    return () => {
      removeEventListener("click", close);
      removeEventListener("keydown", press);
    };
  }, [open]);

  const commands: Command[] = [
    { type: holder === me.name ? "leave_duty" : "take_duty" },
    { type: "suspend_integrators", suspended: !suspended },
  ];
  const another = me.role === "dispatcher" && holder && holder !== me.name;
  return (
    <div class={`duty${another ? " another" : ""}`}>
      <button type="button" class="plain" aria-expanded={open.value}>
        {holder ? (
          <>
            {say.holder}: <b>{holder}</b>
          </>
        ) : (
          say.nobody
        )}
        {suspended && <em>{say.suspended}</em>}
      </button>
      {open.value && (
        <div class="menu">
          <p class="quiet">
            {holder && since ? say.since(district.zone.minutes(Date.parse(since))) : say.anyone}
          </p>
          {me.role === "dispatcher" && (
            <div class="command-list">
              {commands.map((command) => (
                <CommandButton key={command.type} command={command} />
              ))}
            </div>
          )}
        </div>
      )}
    </div>
  );
}
