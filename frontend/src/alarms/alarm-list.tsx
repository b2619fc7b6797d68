import { useSignal } from "@preact/signals";
import type { Alarm } from "../api/types";
import { useControls } from "../controls/context";
import { mayAcknowledge } from "../controls/roles";
import { Icon } from "../desk/switches";
import { sentence, words } from "../preferences";
import { alarmsAt, isCalling, isShelved, targetOfAlarm } from "./alarms";
import { AlarmIcon } from "./priority";
import "./alarm-list.css";

const SHELF_MINUTES = [15, 60, 240, 720];

/** The district's alarms, or one station's. */
export function AlarmList({ station }: { station?: string | null }) {
  const controls = useControls();
  const say = words.value.alarms;
  const all = alarmsAt(controls.district, station);
  const [listed, shelved] = [all.filter((alarm) => !isShelved(alarm)), all.filter(isShelved)];
  const calling = all.filter(isCalling);
  return (
    <section class="alarm-list">
      <h2>
        {say.title} {listed.length > 0 && <small>{listed.length}</small>}
        {calling.length > 1 && mayAcknowledge(controls.me) && (
          <button type="button" onClick={() => controls.acknowledge(calling)}>
            {say.acknowledgeAll}
          </button>
        )}
      </h2>
      <div class="scrolls">
        {listed.map((alarm) => (
          <Row key={alarm.id} alarm={alarm} />
        ))}
        {!listed.length && <p class="quiet">{say.none}</p>}
        {shelved.length > 0 && (
          <details>
            <summary>{say.shelved(shelved.length)}</summary>
            {shelved.map((alarm) => (
              <Row key={alarm.id} alarm={alarm} />
            ))}
          </details>
        )}
      </div>
    </section>
  );
}

function Row({ alarm }: { alarm: Alarm }) {
  const controls = useControls();
  const { district } = controls;
  const say = words.value.alarms;
  const shelving = useSignal(false);
  const toggleShelving = () => {
    shelving.value = !shelving.value;
  };
  const shelve = (minutes: number) => () => {
    shelving.value = false;
    controls.dispatch({ type: "shelve_alarm", alarm: alarm.id, minutes });
  };
  const show = () => {
    const target = targetOfAlarm(alarm, district);
    if (target) controls.reveal(target);
  };
  const notes = [
    district.zone.seconds(Date.parse(alarm.raised)),
    alarm.station && district.catalogue.name(alarm.station),
    !alarm.active && say.returned,
    alarm.shelved_until && say.until(district.zone.minutes(Date.parse(alarm.shelved_until))),
    alarm.acknowledged_by && `✓ ${alarm.acknowledged_by}`,
  ];
  const look = [alarm.priority, isCalling(alarm) && "calling", !alarm.active && "returned"];
  return (
    <div class={`alarm ${look.filter(Boolean).join(" ")}`} data-kind={alarm.kind}>
      <button type="button" class="plain what" onClick={show}>
        <AlarmIcon alarm={alarm} />
        <span>
          {sentence(alarm)} {alarm.count > 1 && <b class="count">×{alarm.count}</b>}
          <small>{notes.filter(Boolean).join(" · ")}</small>
        </span>
      </button>
      {mayAcknowledge(controls.me) && (
        <div class="actions">
          {isCalling(alarm) && (
            <Action icon="tick" name={say.acknowledge} act={() => controls.acknowledge([alarm])} />
          )}
          {isShelved(alarm) ? (
            <Action icon="back" name={say.unshelve} act={shelve(0)} />
          ) : (
            <Action icon="clock" name={say.shelve} act={toggleShelving} />
          )}
        </div>
      )}
      {shelving.value && (
        <div class="shelf-times">
          {SHELF_MINUTES.map((minutes) => (
            <button key={minutes} type="button" onClick={shelve(minutes)}>
              {minutes < 60
                ? `${minutes} ${words.value.minutes}`
                : `${minutes / 60} ${words.value.graph.hours}`}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

function Action(props: { icon: "tick" | "back" | "clock"; name: string; act(): void }) {
  const { icon, name, act } = props;
  return (
    <button
      type="button"
      class={icon === "tick" ? "" : "plain"}
      title={name}
      aria-label={name}
      onClick={act}
    >
      <Icon name={icon} />
    </button>
  );
}
