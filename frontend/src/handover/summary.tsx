/** What both dispatchers sign. */

import type { ComponentChildren } from "preact";
import type { Schemas } from "../api/types";
import { useDistrict } from "../controls/context";
import { placeOfTrain } from "../controls/describe";
import { dayOf, stamp } from "../district/wall-clock";
import { onTracks, placeOf, remarksOf, whatOf, whenOf, whereOf } from "../orders/marks";
import { standingOf } from "../orders/order-log";
import { sentence, words } from "../preferences";
import { handoverWords } from "./words";
import "./handover.css";

export type Handover = Schemas["ShiftHandover"];
export type ShiftSummary = Schemas["ShiftSummary"];

function Part(props: { title: string; aside?: string; children: ComponentChildren[] }) {
  const count = props.children.length;
  return (
    <section>
      <h3>
        {props.title} <b>{count || handoverWords.value.none}</b> <small>{props.aside}</small>
      </h3>
      <ul>{props.children}</ul>
    </section>
  );
}

export function Summary({ summary }: { summary: ShiftSummary }) {
  const { catalogue, zone, line } = useDistrict();
  const say = handoverWords.value;
  const day = dayOf(Date.parse(summary.time), zone);
  const when = (time: string) => stamp(time, zone, day);
  const unusual = line.stations.flatMap(({ id, name, control }) => {
    const mode = summary.stations[id]?.mode;
    return mode && mode !== control ? { name, mode } : [];
  });
  const trains = [...summary.trains].sort((a, b) =>
    a.number.localeCompare(b.number, "ru", { numeric: true }),
  );
  return (
    <div class="shift-summary">
      <p class="quiet">
        {line.name} · {say.asOf(stamp(summary.time, zone))}
      </p>
      <div>
        <Part title={say.parts.marks}>
          {onTracks(summary.marks).map((mark) => (
            <li key={mark.id}>
              <b>{whatOf(mark)}</b> {whereOf(mark, catalogue)}{" "}
              <small>{[whenOf(mark, zone, day), ...remarksOf(mark)].join(" · ")}</small>
            </li>
          ))}
        </Part>
        <Part
          title={say.parts.orders}
          aside={summary.last_order ? say.lastOrder(summary.last_order) : undefined}
        >
          {summary.orders.map((order) => {
            const { state, text } = standingOf(order, when);
            const awaited = order.stations.filter((id) => !order.acknowledged[id]);
            return (
              <li key={order.number}>
                <b>{order.number}.</b> {order.text}{" "}
                {state === "awaited" ? (
                  <em>
                    {text}: {awaited.map((id) => catalogue.name(id)).join(", ")}
                  </em>
                ) : (
                  <small>{text}</small>
                )}
              </li>
            );
          })}
        </Part>
      </div>
      <div>
        <Part title={say.parts.trains}>
          {trains.map((train) => (
            <li key={train.id}>
              <b class="train">
                {train.number}
                {(train.provisional || train.lost) && "?"}
              </b>{" "}
              {placeOfTrain(train, catalogue)}{" "}
              {!!train.delay && train.delay > 0 && <em>+{train.delay}</em>}
            </li>
          ))}
        </Part>
        <Part title={say.parts.blocks}>
          {Object.entries(summary.blocks).map(([id, { reason, by, time }]) => (
            <li key={id}>
              <b>{placeOf(id, catalogue)}</b> {reason}{" "}
              <small>
                {when(time)} · {by}
              </small>
            </li>
          ))}
        </Part>
        <Part title={say.parts.alarms}>
          {summary.alarms.map((alarm) => (
            <li key={alarm.id}>
              {sentence(alarm)}{" "}
              <small>
                {when(alarm.raised)}
                {!alarm.active && ` · ${words.value.alarms.returned}`}
                {alarm.shelved_until && ` · ${say.shelved}`}
              </small>{" "}
              {!alarm.acknowledged_by && <em>{say.unacknowledged}</em>}
            </li>
          ))}
        </Part>
        <Part title={say.parts.stations}>
          {unusual.map(({ name, mode }) => (
            <li key={name}>
              <b>{name}</b> {words.value.modeNames[mode]}
            </li>
          ))}
        </Part>
        <Part title={say.parts.posts}>
          {summary.posts_down.map((post) => (
            <li key={post}>
              {catalogue
                .stationsOn(post)
                .map(({ name }) => name)
                .join(", ") || post}
            </li>
          ))}
        </Part>
      </div>
    </div>
  );
}

/** The summary as it was signed, with the note and both signatures. */
export function SignedSummary({ handover }: { handover: Handover }) {
  const { zone } = useDistrict();
  const say = handoverWords.value;
  const { summary, note, status, to } = handover;
  const lacking = status === "offered" && to ? say.toOnly(to) : say.statuses[status];
  return (
    <>
      <Summary summary={summary} />
      {note && (
        <p class="handover-note">
          <b>{say.note}:</b> {note}
        </p>
      )}
      <dl class="signatures">
        {(["outgoing", "incoming"] as const).map((side) => (
          <div key={side}>
            <dt>{say[side]}</dt>
            <dd>
              <b>{handover[side]?.by ?? say.unsigned}</b>{" "}
              <small>{handover[side] ? stamp(handover[side].time, zone) : lacking}</small>
            </dd>
          </div>
        ))}
      </dl>
    </>
  );
}
