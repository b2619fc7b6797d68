import { useSignalEffect } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import { AlarmList } from "../alarms/alarm-list";
import { AlarmSound } from "../alarms/annunciator";
import type { Me, Station } from "../api/types";
import { CommandDialog } from "../controls/command-dialog";
import { ControlsContext, useDistrict } from "../controls/context";
import { LostBanner } from "../desk/top-bar";
import type { District } from "../district/district";
import { Mimic } from "../mimic/mimic";
import { PaperInHand } from "../orders/paper-dialog";
import { words } from "../preferences";
import { TrainingFrame } from "../shift/training-frame";
import { SignedIn } from "../sign-in/signed-in";
import { NeighbourApproaches } from "./approaches";
import { Control, Departures } from "./control";
import { tap } from "./finger";
import { Keys } from "./keys";
import { NextTrains } from "./next-trains";
import { OrdersToAcknowledge, StationMarks } from "./orders";
import { StationCommands } from "./station-commands";
import { TabletControls } from "./tablet-controls";
import { tabletWords } from "./words";
import "./tablet.css";
import "./keys.css";
import "./lists.css";

/** The station in the address, or this person's only one, or else a choice. */
export function TabletPage({ district, me }: { district: District; me: Me }) {
  const { stations } = district.line;
  const own = stations.filter(({ id }) => !me.stations.length || me.stations.includes(id));
  const asked = new URLSearchParams(location.search).get("station");
  const station = stations.find(({ id }) => id === asked) ?? (own.length === 1 ? own[0] : null);
  if (!station) return <StationPicker stations={own.length ? own : stations} />;
  return <Tablet district={district} me={me} station={station} mayChoose={own.length > 1} />;
}

function addressOf(station: string | null): string {
  const query = new URLSearchParams(location.search);
  if (station) query.set("station", station);
  else query.delete("station");
  return `/tablet?${query}`;
}

function StationPicker({ stations }: { stations: Station[] }) {
  return (
    <main class="station-picker">
      <h1>{tabletWords.value.chooseStation}</h1>
      {stations.map(({ id, name }) => (
        <a key={id} href={addressOf(id)}>
          {name}
        </a>
      ))}
    </main>
  );
}

interface Props {
  district: District;
  me: Me;
  station: Station;
  mayChoose: boolean;
}

function Tablet({ district, me, station, mayChoose }: Props) {
  const { stream } = district;
  const controls = useMemo(
    () => new TabletControls(district, me, station),
    [district, me, station],
  );

  // The watchdog's timer stands still during sleep, and would leave an old picture looking live.
  useEffect(() => {
    const wake = () => {
      if (!document.hidden && stream.link.peek() === "live" && !stream.isLive) stream.drop();
    };
    document.addEventListener("visibilitychange", wake);
    return () => document.removeEventListener("visibilitychange", wake);
  }, [stream]);
  useSignalEffect(() => {
    document.title = `${station.name} · ${words.value.product}`;
  });

  return (
    <ControlsContext.Provider value={controls}>
      <div class={`tablet ${stream.link.value}`}>
        <header class="top-bar">
          <div>
            <h1>{station.name}</h1>
            {mayChoose && <a href={addressOf(null)}>{tabletWords.value.otherStation}</a>}
          </div>
          <Clock />
          <div>
            <AlarmSound station={station.id} />
            <SignedIn me={me} onUnreachable={() => stream.drop()} />
          </div>
        </header>
        <LostBanner />
        <Control controls={controls} />
        <div class="papers">
          <OrdersToAcknowledge station={station} />
          <StationMarks station={station} />
          <NeighbourApproaches station={station} />
        </div>
        <main>
          <div class="under-finger" onClickCapture={(event) => tap(event, controls)}>
            <Mimic station={station.id} bare />
          </div>
          <Departures controls={controls} />
        </main>
        <div class="console">
          <Keys controls={controls} />
          <StationCommands controls={controls} />
        </div>
        <aside>
          <NextTrains station={station} />
          <AlarmList station={station.id} />
        </aside>
        <CommandDialog />
        <PaperInHand />
        <TrainingFrame />
      </div>
    </ControlsContext.Provider>
  );
}

function Clock() {
  const { now, zone, speed } = useDistrict();
  return (
    <div class="clock">
      <time>{zone.seconds(now.value)}</time>
      {speed.value !== 1 && (
        <span class="quiet">{speed.value ? `×${speed.value}` : words.value.exercise.paused}</span>
      )}
    </div>
  );
}
