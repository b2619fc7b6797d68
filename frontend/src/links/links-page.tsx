/** The maintainer's page: every link's health, and one link's bits and frames. */

import { useEffect, useMemo } from "preact/hooks";
import { useDistrict } from "../controls/context";
import { Frames } from "./frames";
import { Health, LinkList, usePostName } from "./health";
import { Tables } from "./tables";
import { Watch } from "./watch";
import { linkWords } from "./words";
import "./links.css";
import "./matrix.css";

export function LinksPage() {
  const { path, line } = useDistrict();
  const say = linkWords.value;
  const nameOf = usePostName();
  const watch = useMemo(() => {
    const posts = [...line.stations, ...line.objects].map(({ post }) => post);
    const wanted = new URLSearchParams(location.search).get("post");
    return new Watch(path, posts.find((post) => post === wanted) ?? posts[0] ?? "");
  }, [path, line]);
  useEffect(() => {
    watch.poll();
    return () => watch.stop();
  }, [watch]);

  const choose = (post: string) => {
    const query = new URLSearchParams(location.search);
    query.set("post", post);
    history.replaceState(null, "", `?${query}`);
    watch.choose(post);
  };
  const [look, paused, stale] = [watch.look.value, watch.paused.value, watch.stale.value];
  const togglePause = () => {
    watch.paused.value = !paused;
  };
  return (
    <div class={`links-page${stale ? " stale" : ""}`}>
      <LinkList links={watch.links.value} chosen={watch.post.value} onChoose={choose} />
      <header>
        <h2>{nameOf(watch.post.value)}</h2>
        {stale && <em role="alert">{say.stale}</em>}
        {paused && look && <PausedAt time={look.time} />}
        <button type="button" aria-pressed={paused} onClick={togglePause}>
          {say.pause}
        </button>
      </header>
      {look && <Health link={look.link} now={look.time} />}
      {look && <Tables look={look} />}
      {look && <Frames look={look} />}
    </div>
  );
}

function PausedAt({ time }: { time: number }) {
  return <em role="status">{linkWords.value.pausedAt(useDistrict().zone.seconds(time))}</em>;
}
