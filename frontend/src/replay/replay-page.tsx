import { computed, type ReadonlySignal, untracked, useSignalEffect } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Me } from "../api/types";
import { ControlsContext, useControls, useDistrict } from "../controls/context";
import { Controls } from "../controls/controls";
import { Workplace } from "../desk/desk";
import { Icon, LanguageAndTheme } from "../desk/switches";
import { MINUTE } from "../district/zone";
import { MomentInput, toText } from "../journal/moment-input";
import { dateOf } from "../journal/records";
import { linkTo, putInAddress } from "../journal/search";
import { journalWords } from "../journal/words";
import { language, sidePanelOpen, words } from "../preferences";
import { Events } from "./events";
import { Player } from "./player";
import { Transport } from "./transport";
import { replayWords } from "./words";
import "./replay.css";

const USUALLY_BACK = 10 * MINUTE;

/** Whoever has signed in is only a viewer of the past, so no screen offers them a command. */
export async function openReplay(id: string, me: Me) {
  const query = new URLSearchParams(location.search);
  const player = new Player(`/districts/${encodeURIComponent(id)}`);
  // A `+` in an address that was typed by hand arrives as a space.
  const time = Date.parse(query.get("at")?.replace(/ (\d\d:\d\d)$/, "+$1") ?? "");
  const record = Number(query.get("record"));
  if (record) await player.seek({ record });
  if (time && !player.isLoaded) await player.seek({ at: toText(time) });
  if (!player.isLoaded) {
    await player.seek({});
    if (player.isLoaded) await player.skip(-USUALLY_BACK);
  }
  if (player.failure.peek()) throw new Error(player.failure.peek());
  const viewer: Me = { ...me, role: "viewer", may_command: false, training: false };
  return { player, controls: new Controls(player.district, viewer) };
}

/** Each edition of the line has its own controls. A station stays enlarged if it is still there. */
function controlsOf(player: Player, first: Controls): ReadonlySignal<Controls> {
  const made = new Map([[first.district, first]]);
  let last = first;
  return computed(() => {
    const { district } = player;
    return untracked(() => {
      const controls = made.get(district) ?? new Controls(district, first.me);
      made.set(district, controls);
      const station = district.line.stations.find(({ id }) => id === last.enlarged.value);
      controls.enlarged.value = station?.id ?? null;
      last = controls;
      return controls;
    });
  });
}

export function ReplayPage({ player }: { player: Player }) {
  const first = useControls();
  const [controls, events] = useMemo(() => {
    const controls = controlsOf(player, first);
    const enlarged = computed(() => controls.value.enlarged.value);
    return [controls, new Events(player, enlarged)] as const;
  }, [player, first]);

  useSignalEffect(() => {
    // Browsers limit how often the address may change, so it waits for the picture to rest.
    if (player.playing.value) return;
    void player.span.value;
    const place = { at: toText(player.district.time), record: player.record.value?.toString() };
    const timer = setTimeout(() => putInAddress(place), 300);
    return () => clearTimeout(timer);
  });

  return (
    <ControlsContext.Provider value={controls.value}>
      <div class="desk live replay">
        <ReplayBar player={player} />
        <Workplace key={player.district} title={replayWords.value.title} />
        <Transport player={player} events={events} />
        <GapBanner player={player} />
      </div>
    </ControlsContext.Provider>
  );
}

function ReplayBar({ player }: { player: Player }) {
  const { line, zone, now } = useDistrict();
  const say = replayWords.value;
  const panel = words.value.side.toggle;
  const togglePanel = () => {
    sidePanelOpen.value = !sidePanelOpen.value;
  };
  return (
    <header class="replay-bar">
      <div>
        <strong>{say.title}</strong>
        <h1>{line.name}</h1>
        <p>{say.notLive}</p>
      </div>
      <div class="clock" title={zone.name}>
        <time>{zone.seconds(now.value)}</time>
        {dateOf(toText(now.value), zone)}
      </div>
      <div>
        <MomentInput
          label={say.moment}
          value={toText(now.value)}
          onFocus={() => player.pause()}
          change={(at) => at && player.seek({ at })}
        />
        <a href={linkTo("/journal", { to: toText(now.value + 999) })}>{journalWords.value.title}</a>
        <LanguageAndTheme />
        <button
          type="button"
          class="plain"
          title={panel}
          aria-label={panel}
          aria-expanded={sidePanelOpen.value}
          onClick={togglePanel}
        >
          <Icon name="panel" />
        </button>
        <a class="leave" href={linkTo("/")}>
          {say.toDesk}
        </a>
      </div>
    </header>
  );
}

function GapBanner({ player }: { player: Player }) {
  const { zone } = useDistrict();
  const say = replayWords.value.gap;
  const gap = player.gap.value;
  if (!gap) return null;
  const moment = (text: string) =>
    `${zone.day(Date.parse(text), language.value)} ${zone.seconds(Date.parse(text))}`;
  return (
    <div class="gap-banner" role="alert">
      <strong>{say[gap.cause]}</strong>
      {say.period(moment(gap.start), moment(gap.end))}
      <button type="button" onClick={() => player.seek({ at: gap.end })}>
        {say.skip}
      </button>
    </div>
  );
}
