import { useDistrict } from "../controls/context";
import { duration } from "../district/zone";
import { figure } from "../preferences";
import type { Link, LinkDetail, Links } from "./types";
import { causeOf, linkWords } from "./words";

const KINDS = { websocket: "WebSocket", rest: "REST", modbus: "Modbus TCP" };

/** A post goes by its stations. One that has only a line goes by its id. */
export function usePostName(): (post: string) => string {
  const { catalogue } = useDistrict();
  return (post) =>
    catalogue
      .stationsOn(post)
      .map(({ name }) => name)
      .join(", ") || post;
}

function State({ link, now }: { link: Link; now: number }) {
  const say = linkWords.value;
  const post = useDistrict().picture.posts.value[link.post];
  const idle = post?.in_service === false;
  const state = idle ? say.outOfService : link.up ? say.up : link.heard ? say.down : say.never;
  return (
    <span class={`link-state ${link.up && !idle ? "up" : "down"}`}>
      {state} {!idle && <time>{duration(now - Date.parse(link.since))}</time>}
    </span>
  );
}

interface ListProps {
  links: Links | null;
  chosen: string;
  onChoose: (post: string) => void;
}

export function LinkList({ links, chosen, onChoose }: ListProps) {
  const say = linkWords.value;
  const nameOf = usePostName();
  return (
    <nav class="link-list" aria-label={say.title}>
      <h3>{say.title}</h3>
      {links?.links.map((link) => (
        <button
          key={link.post}
          type="button"
          class="plain"
          aria-pressed={link.post === chosen}
          onClick={() => onChoose(link.post)}
        >
          <strong>{nameOf(link.post)}</strong>
          <small>{link.kind && KINDS[link.kind]}</small>
          <State link={link} now={Date.parse(links.time)} />
          <small>{link.errors > 0 && say.errorCount(link.errors)}</small>
        </button>
      ))}
    </nav>
  );
}

export function Health({ link, now }: { link: LinkDetail; now: number }) {
  const say = linkWords.value;
  const { zone } = useDistrict();
  const clock = (time: string | null) => time && zone.seconds(Date.parse(time));
  const trip = link.up && link.round_trip_ms !== null && `${figure(link.round_trip_ms)} ${say.ms}`;
  const facts = [
    [say.state, <State key="state" link={link} now={now} />],
    [link.kind ? KINDS[link.kind] : say.address, link.address],
    [say.heard, clock(link.heard)],
    [link.polled ? say.poll : say.acknowledgement, trip],
    [say.frameCount, String(link.frames)],
    [say.commands, String(link.commands)],
    [say.reconnects, String(link.reconnects)],
    [say.errors, String(link.errors)],
    [say.lastError, link.last_error && `${clock(link.last_error_at)} ${causeOf(link.last_error)}`],
  ] as const;
  return (
    <dl class="link-facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value || "—"}</dd>
        </div>
      ))}
    </dl>
  );
}
