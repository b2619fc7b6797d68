import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { useDistrict } from "../controls/context";
import { instantOf } from "../district/wall-clock";
import { DAY, HOUR, MINUTE } from "../district/zone";
import { KindChoice } from "../journal/filter-bar";
import { toText } from "../journal/moment-input";
import { ExactTime } from "../journal/records";
import { sentence } from "../preferences";
import type { Events } from "./events";
import type { Player } from "./player";
import { replayWords } from "./words";

const SPEEDS = [1, 2, 5, 10, 60, 300];
const ICONS = {
  back: "M8 3v10L1.5 8zM14.5 3v10L8 8z",
  previous: "M3 3h1.5v10H3zM13 3v10L5.5 8z",
  play: "M4.5 2.5v11L13.5 8z",
  pause: "M4 3h2.5v10H4zM9.5 3H12v10H9.5z",
  next: "M13 3h-1.5v10H13zM3 3v10l7.5-5z",
  forward: "M8 3v10l6.5-5zM1.5 3v10L8 8z",
};

export function Transport({ player, events }: { player: Player; events: Events }) {
  const say = replayWords.value;
  useEffect(() => {
    const press = (event: KeyboardEvent) => {
      const field = (event.target as Element).closest("input, select, textarea");
      if (field || event.ctrlKey || event.altKey || event.metaKey) return;
      const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (way && event.shiftKey) player.skip(way * MINUTE);
      else if (way) events.step(way < 0 ? "newest" : "oldest");
      else if (event.key !== " ") return;
      else if (player.playing.peek()) player.pause();
      else player.play();
      event.preventDefault();
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, [player, events]);

  const key = (name: keyof typeof ICONS, act: () => void, look = "") => (
    <button type="button" class={look} title={say[name]} aria-label={say[name]} onClick={act}>
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <path d={ICONS[name]} />
      </svg>
    </button>
  );
  return (
    <footer class="transport">
      <div class="keys-of-time">
        {key("back", () => player.skip(-MINUTE))}
        {key("previous", () => events.step("newest"))}
        {player.playing.value
          ? key("pause", () => player.pause(), "primary")
          : key("play", () => player.play(), "primary")}
        {key("next", () => events.step("oldest"))}
        {key("forward", () => player.skip(MINUTE))}
      </div>
      <Scrubber player={player} />
      <fieldset class="speeds" aria-label={say.speed}>
        {SPEEDS.map((speed) => (
          <button
            key={speed}
            type="button"
            class="plain"
            aria-pressed={speed === player.speed.value}
            onClick={() => {
              player.speed.value = speed;
            }}
          >
            ×{speed}
          </button>
        ))}
      </fieldset>
      <KindChoice
        all={say.everything}
        value={events.kind.value}
        change={(kind) => {
          events.kind.value = kind;
        }}
      />
      <Caption player={player} events={events} />
    </footer>
  );
}

/** Over the line's day, or as much of it as the journal has. */
function Scrubber({ player }: { player: Player }) {
  const { zone, now } = useDistrict();
  const dragged = useSignal<number | null>(null);
  const midnight = Math.floor(zone.local(now.value) / DAY) * DAY;
  const [begins, ends] = player.span.value.map((time) => Math.floor(time / 1000) * 1000);
  const first = Math.max(instantOf(midnight, zone), begins ?? 0);
  const last = Math.min(instantOf(midnight + DAY, zone) - 1000, ends ?? 0);
  const every = last - first > 3 * HOUR ? HOUR : 10 * MINUTE;
  const ticks = [];
  for (let at = first + every - (zone.local(first) % every); at < last; at += every) ticks.push(at);
  const drag = async ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    dragged.value = currentTarget.valueAsNumber;
    await player.seek({ at: toText(dragged.value) });
    dragged.value = null;
  };
  return (
    <div class="scrubber">
      <input
        type="range"
        aria-label={replayWords.value.scrubber}
        aria-valuetext={zone.seconds(now.value)}
        min={first}
        max={last}
        step={1000}
        value={dragged.value ?? now.value}
        onInput={drag}
        onPointerUp={(event) => event.currentTarget.blur()}
      />
      <div aria-hidden="true">
        {ticks.map((at) => (
          <small key={at} style={{ left: `${((at - first) / (last - first)) * 100}%` }}>
            {zone.minutes(at)}
          </small>
        ))}
      </div>
    </div>
  );
}

function Caption({ player, events }: { player: Player; events: Events }) {
  const { catalogue } = useDistrict();
  const say = replayWords.value;
  const [record, station, notice] = [
    events.current.value,
    events.station.value,
    events.notice.value,
  ];
  const remark =
    player.failure.value || (notice && say[notice]) || (player.caughtUp.value && say.caughtUp);
  return (
    <div class="caption">
      {record && <ExactTime time={record.time} />}
      <p class={record?.trouble ? "trouble" : ""} title={record ? sentence(record) : undefined}>
        {record && sentence(record)} {record?.author && <small>{record.author}</small>}
      </p>
      {remark && <em role="status">{remark}</em>}
      {player.superseded.value && <em class="superseded">{say.superseded}</em>}
      {station && <small>{say.only(catalogue.name(station))}</small>}
    </div>
  );
}
