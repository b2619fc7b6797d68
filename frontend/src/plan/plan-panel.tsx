/** The autodispatcher in the side panel. */

import { useControls } from "../controls/context";
import { language, sentence } from "../preferences";
import { type Advice, adviceOf } from "./advice";
import { reportDelay } from "./delay-form";
import { eventsAt, threadOf } from "./forecast";
import { Offer } from "./offer";
import { describePin, keyOf, trainsOf, without } from "./pins";
import type { Mode, Pin } from "./types";
import { planWords } from "./words";
import "./plan.css";

export function PlanPanel() {
  const controls = useControls();
  const [advice, say] = [adviceOf(controls), planWords.value];
  if (controls.district.isReplay) return null;
  const [view, isOld] = [advice.view.value, advice.isOld.value];
  const offer = advice.trial.value ?? (isOld ? null : view?.proposal);
  const status = view?.mode === "off" ? say.modeHints.off : view && say.statuses[view.status];
  const selected = controls.district.picture.trains.value[controls.selected.value?.id ?? ""];
  return (
    <section class="plan-panel" aria-label={say.title}>
      <h2>
        {say.title}
        <Modes advice={advice} />
      </h2>
      <p class={`status ${view?.status}`}>
        <span role="status">
          {advice.busy.value === "trying" ? say.trying : (status ?? say.awaited)}
        </span>
        {advice.mayTry && (
          <button type="button" class="plain" onClick={() => reportDelay(selected?.number)}>
            {say.delay.open}…
          </button>
        )}
      </p>
      <Troubles advice={advice} />
      {offer && <Offer key={offer.id} advice={advice} offer={offer} />}
      <div class={isOld ? "scrolls old" : "scrolls"}>
        <Pins advice={advice} />
        <Conflicts advice={advice} />
      </div>
    </section>
  );
}

function Modes({ advice }: { advice: Advice }) {
  const say = planWords.value;
  return (
    <span class="modes">
      {(Object.keys(say.modes) as Mode[]).map((mode) => (
        <button
          key={mode}
          type="button"
          class="plain"
          title={advice.mayDecide ? say.modeHints[mode] : say.onDutyOnly}
          aria-pressed={mode === advice.mode.value}
          disabled={!advice.mayDecide}
          onClick={() => mode === advice.mode.peek() || advice.setMode(mode)}
        >
          {say.modes[mode]}
        </button>
      ))}
    </span>
  );
}

function Troubles({ advice }: { advice: Advice }) {
  const [say, { zone }] = [planWords.value, advice.controls.district];
  const [forecast, view] = [advice.forecast.value, advice.view.value];
  const failure = language.value === "ru" ? view?.failure_ru : view?.failure;
  const troubles = [
    advice.fault.value,
    failure && `${say.failure}: ${failure}`,
    forecast && advice.isOld.value && say.old(zone.minutes(Date.parse(forecast.time))),
    !forecast && advice.unanswered.value && say.unanswered,
  ];
  return (
    <>
      {troubles.filter(Boolean).map((text) => (
        <p key={text} class="trouble" role="alert">
          {text}
        </p>
      ))}
    </>
  );
}

function Pins({ advice }: { advice: Advice }) {
  const [say, pins, { district }] = [planWords.value, advice.pins.value, advice.controls];
  const forecast = advice.trial.value?.forecast ?? advice.forecast.value;
  if (!pins.length) return null;
  const show = (pin: Pin) => {
    const station = pin.type === "possession" ? undefined : pin.station;
    const events = eventsAt(threadOf(forecast, trainsOf(pin)[0]), station);
    const times = pin.type === "possession" ? [pin.start, pin.end] : events.map((e) => e.time);
    const [start = district.now.peek(), end = start] = times.map(Date.parse);
    advice.show({ trains: trainsOf(pin), station, start, end });
  };
  return (
    <>
      <h3>{say.pins}</h3>
      <ol class="pins">
        {pins.map((pin) => (
          <li key={keyOf(pin)}>
            <button type="button" class="plain" onClick={() => show(pin)}>
              {describePin(pin, forecast, district)}
            </button>
            {advice.mayTry && (
              <button
                type="button"
                class="plain unpin"
                title={say.unpin}
                aria-label={say.unpin}
                onClick={() => advice.tryOut(without(pins, pin))}
              >
                ×
              </button>
            )}
          </li>
        ))}
      </ol>
    </>
  );
}

function Conflicts({ advice }: { advice: Advice }) {
  const conflicts = advice.forecast.value?.conflicts ?? [];
  if (!conflicts.length) return null;
  return (
    <>
      <h3>
        {planWords.value.conflicts} <small>{conflicts.length}</small>
      </h3>
      <ol class="conflicts">
        {conflicts.map((conflict, index) => {
          const { train, other, station } = conflict;
          const [start, end] = [Date.parse(conflict.start), Date.parse(conflict.end)];
          const trains = other ? [train, other] : [train];
          return (
            <li key={index}>
              <button
                type="button"
                class="plain"
                onClick={() => advice.show({ trains, station, start, end })}
              >
                {sentence(conflict)}
              </button>
            </li>
          );
        })}
      </ol>
    </>
  );
}
