import { useSignal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { CommandButton } from "../controls/command-list";
import { useControls } from "../controls/context";
import { useMayWrite } from "../controls/papers";
import { isFor, Offer, Offered, useHandover } from "../handover/signing";
import { handoverWords } from "../handover/words";
import { openPaper } from "../orders/paper-dialog";
import { words } from "../preferences";
import "./shift.css";

/** Who holds the district, with the handover and a dispatcher's other commands under a click. */
export function Duty() {
  const { district, me } = useControls();
  const say = words.value.duty;
  const { holder, since, integrators_suspended: suspended } = district.picture.duty.value;
  const open = useSignal(false);
  const mayWrite = useMayWrite();
  const shift = handoverWords.value;
  const offered = district.isReplay ? null : district.picture.duty.value.handover;
  const offer = useHandover(offered).found;
  const forMe = offer && isFor(me, offer);
  const [putOff, setPutOff] = useState("");
  const readOffer = () => offered && openPaper(<Offered id={offered} />);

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

  const another = me.role === "dispatcher" && holder && holder !== me.name;
  return (
    <div class={`duty${another ? " another" : ""}`}>
      <button type="button" class="plain" aria-expanded={open.value}>
        {holder ? (
          <>
            <span class="caption">{say.holder}: </span>
            <b>{holder}</b>
          </>
        ) : (
          say.nobody
        )}
        {offered && <em>{shift.underWay}</em>}
        {suspended && <em>{say.suspended}</em>}
      </button>
      {forMe && putOff !== offer.id && !open.value && (
        <div class="menu relief" role="status">
          {shift.prompt(offer.outgoing.by)}
          <button type="button" class="primary" onClick={readOffer}>
            {shift.read}
          </button>
          <button type="button" class="plain" onClick={() => setPutOff(offer.id)}>
            {shift.later}
          </button>
        </div>
      )}
      {open.value && (
        <div class="menu">
          <p class="quiet">
            {holder && since ? say.since(district.zone.minutes(Date.parse(since))) : say.anyone}
          </p>
          <div class="command-list">
            {offered && (
              <button type="button" onClick={readOffer}>
                {forMe ? shift.read : shift.review}
              </button>
            )}
            {mayWrite && (
              <>
                {!holder && !offered && <CommandButton command={{ type: "take_duty" }} />}
                {!another && !offered && (
                  <button type="button" onClick={() => openPaper(<Offer />)}>
                    {shift.handOver}
                  </button>
                )}
                <CommandButton command={{ type: "suspend_integrators", suspended: !suspended }} />
                {(holder || offered) && (
                  <>
                    <h3>{shift.emergency}</h3>
                    <CommandButton
                      command={{ type: holder === me.name ? "leave_duty" : "take_duty" }}
                    />
                  </>
                )}
              </>
            )}
          </div>
        </div>
      )}
    </div>
  );
}
