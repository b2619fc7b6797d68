import { useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import { useDistrict } from "../controls/context";
import { language } from "../preferences";
import { Exports } from "./exports";
import { Feed } from "./feed";
import { FilterBar } from "./filter-bar";
import { Holds } from "./holds";
import { Records } from "./records";
import { type Filters, filtersInAddress, linkTo, putInAddress } from "./search";
import { journalWords } from "./words";
import "./journal.css";

const FOLLOW_MS = 1500;

export function JournalPage() {
  const district = useDistrict();
  const say = journalWords.value;
  const chosen = useSignal(filtersInAddress());
  const follows = useSignal(true);
  const holding = useSignal(false);
  const filters = chosen.value;
  const feed = useMemo(() => new Feed(district, filters), [district, filters]);
  const authors = useMemo(() => new Set<string>(), []);
  for (const { author } of feed.records.value) if (author) authors.add(author);

  useEffect(() => {
    feed.readEarlier();
    const wanted = () => follows.peek() && !filters.to && !document.hidden;
    const timer = setInterval(() => wanted() && feed.readNew(), FOLLOW_MS);
    return () => {
      feed.close();
      clearInterval(timer);
    };
  }, [feed, filters, follows]);

  const change = (changed: Filters) => {
    putInAddress(changed);
    chosen.value = changed;
  };
  const toggle = (flag: typeof follows) => () => {
    flag.value = !flag.value;
  };
  return (
    <section class="journal-page">
      <header>
        <h2>{say.title}</h2>
        <button
          type="button"
          title={say.followHint}
          disabled={!!filters.to}
          aria-pressed={follows.value && !filters.to}
          onClick={toggle(follows)}
        >
          {say.follow}
        </button>
        <div>
          <Exports filters={filters} />
          <button type="button" onClick={toggle(holding)}>
            {say.holds.open}…
          </button>
          <a href={linkTo("/replay", { at: filters.from || filters.to, station: filters.station })}>
            {say.replay}
          </a>
        </div>
      </header>
      <FilterBar filters={filters} authors={[...authors].sort()} change={change} />
      <div class="journal-sheet">
        <Records records={feed.records.value} />
        <Foot feed={feed} filters={filters} />
      </div>
      {holding.value && (
        <Holds
          filters={filters}
          close={() => {
            holding.value = false;
          }}
        />
      )}
    </section>
  );
}

function Foot({ feed, filters }: { feed: Feed; filters: Filters }) {
  const { zone } = useDistrict();
  const say = journalWords.value;
  const reached = Date.parse(feed.reached.value ?? "");
  const more = (name: string) => (
    <button type="button" onClick={() => feed.readEarlier()}>
      {name}
    </button>
  );
  if (Date.parse(filters.from ?? "") > Date.parse(filters.to ?? ""))
    return <em role="alert">{say.backwards}</em>;
  if (feed.failure.value)
    return (
      <em role="alert">
        {feed.failure.value} {more(say.retry)}
      </em>
    );
  if (feed.searching.value) {
    const place = reached ? `${zone.day(reached, language.value)} ${zone.minutes(reached)}` : "";
    return <p role="status">{say.searching(place)}</p>;
  }
  if (!feed.exhausted.value) return <p>{more(say.earlier)}</p>;
  return <p role="status">{feed.records.value.length ? say.noMore : say.nothing}</p>;
}
