import { useComputed, useSignalEffect } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import type { Station, Train } from "../api/types";
import { useDistrict } from "../controls/context";
import { useFetched } from "../controls/papers";
import { HOUR, MINUTE } from "../district/zone";
import { type Call, callsAt, type ExpectedCall, HORIZON } from "./calls";
import { approachesOf } from "./lines";
import { tabletWords } from "./words";

const MOST_SHOWN = 8;
const ASK_EVERY_MS = 15_000;
/** A train that is hours late is still to come. */
const LOOK_BACK = 4 * HOUR;

/** Undefined whenever the centre has no fresh one. */
function useForecast(station: Station): ExpectedCall[] | undefined {
  const { picture, stream } = useDistrict();
  const [round, setRound] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => document.hidden || setRound((n) => n + 1), ASK_EVERY_MS);
    return () => clearInterval(timer);
  }, []);
  // The first request starts the centre's planner, for which an empty district is in no hurry.
  const wanted =
    stream.link.value === "live" && (round || Object.keys(picture.trains.value).length);
  const path = `/arrivals?${new URLSearchParams({ station: station.id })}`;
  const { found, failure } = useFetched<ExpectedCall[]>(wanted ? path : null, round);
  return failure ? undefined : found;
}

export function NextTrains({ station }: { station: Station }) {
  const say = tabletWords.value;
  const district = useDistrict();
  const { threads, picture, catalogue, now, stream } = district;
  const minute = useComputed(() => Math.floor(now.value / MINUTE) * MINUTE);
  useSignalEffect(() => {
    if (stream.link.value === "live")
      void threads.cover(now.value - LOOK_BACK, now.value + HORIZON, picture.revised);
  });

  const approaches = approachesOf(station, district);
  const isNear = (train: Train) => {
    const head = catalogue.objects.get(train.sections.at(-1) ?? "");
    const inwards = approaches.some(
      ({ track, outwards }) => track.id === head?.line_track && train.direction !== outwards,
    );
    return inwards || head?.station === station.id;
  };
  const calls = callsAt(station, minute.value, {
    planned: threads.planned.value,
    executed: [...threads.executed.value.values()],
    trains: Object.values(picture.trains.value),
    forecast: useForecast(station),
    isNear,
  });

  return (
    <section class="next-trains">
      <table>
        <thead>
          <tr>
            <th colSpan={2}>{say.trains.title}</th>
            <th>{say.trains.track}</th>
            <th>{say.trains.arrival}</th>
            <th>{say.trains.departure}</th>
          </tr>
        </thead>
        <tbody>
          {calls.slice(0, MOST_SHOWN).map((call) => (
            <Row key={call.id} call={call} />
          ))}
        </tbody>
      </table>
      {!calls.length && <p class="quiet">{say.trains.none}</p>}
    </section>
  );
}

function Row({ call }: { call: Call }) {
  const say = tabletWords.value.trains;
  const { catalogue, zone } = useDistrict();
  const { expected, here } = call;
  const arrival = expected ? zone.minutes(expected.arrival) : "—";
  const departure = expected?.departure ? zone.minutes(expected.departure) : "—";
  return (
    <tr>
      <td>
        <b class={`number ${call.category}`}>{call.number}</b>
      </td>
      <td class="towards">
        {call.delay > 0 && <em>+{call.delay} </em>}
        {call.extra ? say.extra : call.towards && `→ ${catalogue.name(call.towards)}`}
      </td>
      <td>{call.track ? catalogue.name(call.track) : "—"}</td>
      <td>{here ? say.here : arrival}</td>
      <td>
        {expected && !here && arrival === departure ? <small>{say.passes}</small> : departure}
      </td>
    </tr>
  );
}
