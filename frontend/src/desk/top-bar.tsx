import { AlarmCount, AlarmSound } from "../alarms/annunciator";
import { leaveForSignIn, post } from "../api/http";
import type { DistrictEntry } from "../api/types";
import { useControls, useDistrict } from "../controls/context";
import { linkWords } from "../links/words";
import { PaperInHand } from "../orders/paper-dialog";
import { language, sidePanelOpen, words } from "../preferences";
import { Duty } from "../shift/duty";
import { PendingCount } from "../shift/pending";
import { Pages } from "./pages";
import { Icon, LanguageAndTheme } from "./switches";
import "../links/entrance.css";

export function TopBar({ districts }: { districts: DistrictEntry[] }) {
  const { district, me } = useControls();
  const say = words.value;
  const query = (id: string) =>
    districts.length > 1 ? `?${new URLSearchParams({ district: id })}` : "";
  const signOut = () =>
    post("/sign-out").then(
      () => leaveForSignIn(),
      () => district.stream.drop(),
    );
  const whoAmI = `${me.name}, ${say.roles[me.role] ?? me.role}`;
  const togglePanel = () => {
    sidePanelOpen.value = !sidePanelOpen.value;
  };
  return (
    <>
      <header class="top-bar desk-bar">
        <div>
          <img src="/favicon.svg" alt={say.product} width={24} height={24} />
          {districts.length > 1 ? (
            <select
              aria-label={say.district}
              value={district.line.id}
              onChange={(event) => location.assign(query(event.currentTarget.value))}
            >
              {districts.map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
            </select>
          ) : (
            <h1 title={district.line.name}>{district.line.name}</h1>
          )}
          <Pages me={me} query={query(district.line.id)} />
        </div>
        <Clock />
        <div>
          <Duty />
          <PendingCount />
          <AlarmCount />
          <AlarmSound />
          <LinkHealth query={query(district.line.id)} />
          <span class="who" title={whoAmI}>
            {me.name}
          </span>
          <LanguageAndTheme />
          <button
            type="button"
            class="plain"
            title={say.side.toggle}
            aria-label={say.side.toggle}
            aria-expanded={sidePanelOpen.value}
            onClick={togglePanel}
          >
            <Icon name="panel" />
          </button>
          <button
            type="button"
            class="plain"
            title={`${say.signOut}: ${whoAmI}`}
            aria-label={say.signOut}
            onClick={signOut}
          >
            <Icon name="exit" />
          </button>
        </div>
      </header>
      <PaperInHand />
    </>
  );
}

function Clock() {
  const { now, zone, speed } = useDistrict();
  return (
    <div class="clock" title={zone.name}>
      <time>{zone.seconds(now.value)}</time>
      <small>{zone.day(now.value, language.value)}</small>
      {speed.value !== 1 && (
        <small>{speed.value ? `×${speed.value}` : words.value.exercise.paused}</small>
      )}
    </div>
  );
}

/** It leads to the maintainer's page, and there to the first post that is not sound. */
function LinkHealth({ query }: { query: string }) {
  const { stream, picture } = useDistrict();
  const say = words.value.link;
  const link = stream.link.value;
  const posts = Object.entries(picture.posts.value);
  const amiss = posts.filter(([, each]) => !each.online || !each.in_service).map(([id]) => id);
  const online = posts.length - amiss.length;
  const search = new URLSearchParams(query);
  if (amiss[0]) search.set("post", amiss[0]);
  const sound = link === "live" && online === posts.length;
  return (
    <a
      href={search.size ? `/links?${search}` : "/links"}
      aria-current={location.pathname === "/links" ? "page" : undefined}
      class={`link-health ${sound ? "sound" : "faulty"}`}
      title={`${say.posts(online, posts.length)}. ${linkWords.value.title}`}
    >
      {link === "live" ? say.postsInShort(online, posts.length) : say[link]}
    </a>
  );
}

export function LostBanner() {
  const { stream, zone, now } = useDistrict();
  const say = words.value.link;
  if (stream.link.value !== "lost") return null;
  return (
    <div class="lost-banner" role="alert">
      <strong>{say.lost}</strong>
      <span>{say.banner(zone.seconds(now.value))}</span>
      <span>{say.reconnecting}</span>
    </div>
  );
}
