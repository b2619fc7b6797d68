import { useComputed, useSignal, useSignalEffect } from "@preact/signals";
import { useMemo, useRef } from "preact/hooks";
import { AlarmIcon } from "../alarms/priority";
import type { Alarm, Me } from "../api/types";
import { Zone } from "../district/zone";
import { planWords } from "../plan/words";
import { language, words } from "../preferences";
import { SignedIn } from "../sign-in/signed-in";
import { useSize } from "../use-size";
import { Strip } from "./strip";
import { type Glance, LATE, needsAttention, type Outline, type Watch } from "./watch";
import { overviewWords } from "./words";
import "./overview.css";

const PRIORITIES = ["high", "medium", "low"] as const;

export function Overview({ watch, me }: { watch: Watch; me: Me }) {
  const say = overviewWords.value;
  const gauge = useRef<HTMLSpanElement>(null);
  const { width } = useSize(gauge);
  const onlyTroubled = useSignal(false);
  const troubled = useComputed(() =>
    watch.outlines.value.filter(({ id }) => {
      const standing = watch.standing(id).value;
      return !standing || needsAttention(standing);
    }),
  );
  const count = useComputed(() => troubled.value.length).value;
  useSignalEffect(() => {
    document.title = `${overviewWords.value.title} · ${words.value.product}`;
  });
  const lostSince = watch.lostSince.value;
  const toggle = () => {
    onlyTroubled.value = !onlyTroubled.value;
  };
  return (
    <div class={lostSince ? "overview lost" : "overview"}>
      <header class="top-bar">
        <div>
          <img src="/favicon.svg" alt={words.value.product} width={24} height={24} />
          <h1>{say.title}</h1>
          <nav>
            <a href={`/${location.search}`}>{words.value.views["/"]}</a>
          </nav>
        </div>
        <div>
          <button
            type="button"
            class={count ? "attention" : "plain"}
            aria-pressed={onlyTroubled.value}
            onClick={toggle}
          >
            {say.attention(count)}
          </button>
        </div>
        <div>
          <SignedIn me={me} onUnreachable={() => {}} />
        </div>
      </header>
      {lostSince && (
        <div class="lost-banner" role="alert">
          <strong>{words.value.link.lost}</strong>
          <span>{say.stale(zoneOf(watch.outlines.value[0]).seconds(lostSince))}</span>
        </div>
      )}
      <main>
        <header class="district-row">
          <span>{say.district}</span>
          <span ref={gauge} />
          {[say.trains, say.late, say.alarms, say.posts, say.duty, say.auto].map((name) => (
            <span key={name}>{name}</span>
          ))}
        </header>
        {(onlyTroubled.value ? troubled : watch.outlines).value.map((outline) => (
          <Row key={outline.id} outline={outline} watch={watch} width={width} />
        ))}
      </main>
    </div>
  );
}

const zoneOf = (outline?: Outline) => new Zone(outline?.timezone ?? "UTC");

function Row({ outline, watch, width }: { outline: Outline; watch: Watch; width: number }) {
  const say = overviewWords.value;
  const { glance, owner, heard } = watch.standing(outline.id).value ?? {};
  const zone = useMemo(() => zoneOf(outline), [outline]);
  const span = Math.max(...outline.strips.map(({ start, end }) => end - start));
  const when = (time: number) => `${zone.day(time, language.value)} ${zone.seconds(time)}`;
  return (
    <a
      class={glance ? "district-row" : "district-row silent"}
      href={`/?${new URLSearchParams({ district: outline.id })}`}
    >
      <div>
        <h2>{outline.name}</h2>
        <small>{owner?.replace(/^\w+:\/\//, "")}</small>
      </div>
      <div class="strips">
        {width > 0 &&
          outline.strips.map((strip, index) => (
            <Strip
              key={index}
              {...{ strip, width, span }}
              trains={glance?.trains.filter((train) => train.strip === index) ?? []}
              silent={glance?.silent_stations ?? []}
            />
          ))}
      </div>
      {glance ? (
        <Figures glance={glance} />
      ) : (
        <div class="verdict">
          <strong>{say.silent}</strong>
          {heard ? say.lastHeard(when(Date.parse(heard))) : say.neverHeard}
        </div>
      )}
    </a>
  );
}

function Figures({ glance }: { glance: Glance }) {
  const say = overviewWords.value;
  const { trains, alarms, posts, posts_online, on_duty, mode } = glance;
  const delays = trains.flatMap(({ delay }) => (delay && delay >= LATE ? delay : []));
  const raised = PRIORITIES.filter((priority) => alarms[priority]);
  const none = <b class="quiet">—</b>;
  return (
    <>
      <div>
        <b>{trains.length}</b>
      </div>
      <div>
        {delays.length ? <b class="amiss">{delays.length}</b> : none}
        {delays.length > 0 && <small>{say.worst(Math.max(...delays))}</small>}
      </div>
      <div>
        <p>
          {raised.map((priority) => (
            <b key={priority}>
              <AlarmIcon alarm={{ priority, active: true, acknowledged_by: "-" } as Alarm} />
              {alarms[priority]}
            </b>
          ))}
          {!raised.length && none}
        </p>
        {alarms.unacknowledged > 0 && (
          <small class="amiss">{say.unacknowledged(alarms.unacknowledged)}</small>
        )}
      </div>
      <div>
        <b class={posts_online < posts ? "amiss" : ""}>
          {posts_online}/{posts}
        </b>
      </div>
      <div class={on_duty ? "" : "quiet"}>{on_duty ?? say.nobody}</div>
      <div class={mode === "off" ? "quiet" : ""}>{planWords.value.modes[mode]}</div>
    </>
  );
}
