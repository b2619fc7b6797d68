import { useDistrict } from "../controls/context";
import { isDispatched } from "../controls/station-offers";
import { Equipment } from "../equipment/equipment";
import { words } from "../preferences";
import { Fact } from "./fact";

export function StationFacts({ id }: { id: string }) {
  const { catalogue, picture, zone, line } = useDistrict();
  const say = words.value;
  const station = catalogue.stations.get(id);
  const state = picture.stations.value[id];
  if (!station || !state) return null;
  const post = picture.posts.value[station.post];
  const { mode, handover } = state;
  const names = (ids: string[]) => ids.map((each) => catalogue.name(each)).join("; ");
  const local = station.local_groups.filter(({ switches }) =>
    switches.some((each) => picture.values(each).local),
  );
  const counters = Object.entries(state.counters).filter(([, count]) => count > 0);
  return (
    <>
      <dl>
        <Fact name={say.control.post} amiss>
          {post?.in_service === false ? say.control.outOfService : !post?.online && say.link.silent}
        </Fact>
        <Fact name={say.control.mode} amiss={mode === "reserve"}>
          {say.modeNames[mode] + (state.offered ? `; ${say.control.offered}` : "")}
        </Fact>
        <Fact name={say.control.handover}>
          {handover &&
            [
              `${say.mode[handover.previous]} → ${say.mode[mode]}`,
              zone.minutes(Date.parse(handover.time)),
              handover.by ?? say.control.byTheField,
            ].join(", ")}
        </Fact>
        <Fact name={say.facts.automation}>
          {isDispatched(mode) && (state.automatic ? say.automatic : say.manual)}
        </Fact>
        <Fact name={say.control.zone}>{names(station.zone)}</Fact>
        <Fact name={say.control.local}>{local.map(({ name }) => name).join("; ")}</Fact>
        <Fact name={say.control.asked}>{names(state.asked)}</Fact>
        <Fact name={say.control.permitted}>{names(state.permitted)}</Fact>
      </dl>
      <Equipment id={id} />
      {counters.length > 0 && (
        <table class="counters">
          <caption>{say.control.counters}</caption>
          <tbody>
            {counters.map(([type, count]) => (
              <tr key={type}>
                <td>{say.counters[type] ?? type}</td>
                <td>{count}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <a href={`/tablet?${new URLSearchParams({ station: id, district: line.id })}`}>
        {say.control.tablet}
      </a>
    </>
  );
}
