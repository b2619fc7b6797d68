import type { Station } from "../api/types";
import { useDistrict } from "../controls/context";
import { type Approach, approachWords, numberOf, together } from "../district/approaches";
import { approachesOf } from "./lines";

/** At an end station: what each neighbouring district is sending. */
export function NeighbourApproaches({ station }: { station: Station }) {
  const district = useDistrict();
  const all = district.picture.approaches.value;
  const own = approachesOf(station, district).flatMap(({ track }) => all[track.id] ?? []);
  const neighbours = [...new Set(own.map((approach) => approach.district))];
  return (
    <>
      {neighbours.map((id) => {
        const approach = together(own.filter((each) => each.district === id));
        return approach && <Band key={id} approach={approach} />;
      })}
    </>
  );
}

function Band({ approach: { name, doubt, trains } }: { approach: Approach }) {
  const { zone } = useDistrict();
  const say = approachWords.value;
  return (
    <section class="neighbour-approach">
      <h2>{say.title(name)}</h2>
      {doubt && (
        <em>
          {say.unknown}: {say.doubts[doubt]}
        </em>
      )}
      {trains.map((train) => (
        <span key={train.id}>
          <b class={train.category}>{numberOf(train)}</b>
          {!!train.delay && train.delay > 0 && <em>+{train.delay} </em>}
          {say.place(train)}
          {!train.lost && `, ${say.atBoundary} ${zone.minutes(Date.parse(train.expected))}`}
        </span>
      ))}
      {!doubt && !trains.length && <span class="quiet">{say.none}</span>}
    </section>
  );
}
