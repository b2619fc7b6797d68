/** The selected object, station or train, in the side panel. */

import { CommandList } from "../controls/command-list";
import { useControls, useDistrict } from "../controls/context";
import { describeDelay, describeState, placeOfTrain } from "../controls/describe";
import { Heading } from "../controls/heading";
import { commandsFor } from "../controls/offers";
import { Equipment } from "../equipment/equipment";
import { TrainCard } from "../graph/card/train-card";
import { adviceOf } from "../plan/advice";
import { planWords } from "../plan/words";
import { sentence, words } from "../preferences";
import { Fact } from "./fact";
import { StationFacts } from "./station-facts";

export function Details() {
  const { selected, district } = useControls();
  const target = selected.value;
  if (!target) return null;
  const gone = target.kind === "train" && !district.picture.trains.value[target.id];
  const commands = commandsFor(target, district).filter(({ type }) => type !== "set_route");
  const Facts = { object: ObjectFacts, station: StationFacts, train: TrainFacts }[target.kind];
  return (
    <section class="details">
      <Heading target={target} />
      <Facts id={target.id} />
      {!gone && !district.isReplay && <CommandList target={target} commands={commands} />}
    </section>
  );
}

function ObjectFacts({ id }: { id: string }) {
  const { catalogue, picture, lockedBy, zone } = useDistrict();
  const say = words.value;
  const object = catalogue.objects.get(id);
  if (!object) return null;
  const route =
    lockedBy.value.get(id) ??
    catalogue.routesFrom(id).find((each) => picture.routes.value[each.id]);
  const block = picture.blocks.value[id];
  const amount = (value: number | undefined, unit: string) =>
    !!value && `${Math.round(value)} ${unit}`;
  return (
    <>
      <dl>
        <Fact name={say.facts.state}>{describeState(object, picture.values(id), say)}</Fact>
        <Fact name={say.facts.route}>{route?.name}</Fact>
        <Fact name={say.facts.length}>{amount(object.length, say.metres)}</Fact>
        <Fact name={say.facts.system}>{object.system && say.systems[object.system]}</Fact>
        <Fact name={say.facts.warning}>{amount(object.warning_time, say.seconds)}</Fact>
        <Fact name={say.facts.approach}>{amount(object.approach_length, say.metres)}</Fact>
      </dl>
      {block && (
        <div class="note">
          <b>{say.facts.blocked}</b>
          <p>{block.reason}</p>
          <small>
            {zone.minutes(Date.parse(block.time))} · {block.by}
          </small>
        </div>
      )}
      <Equipment id={id} />
    </>
  );
}

function TrainFacts({ id }: { id: string }) {
  const { catalogue, picture } = useDistrict();
  const say = words.value;
  const train = picture.trains.value[id];
  const { forecast, isOld } = adviceOf(useControls());
  const ahead = isOld.value ? undefined : forecast.value?.trains.find((each) => each.train === id);
  return (
    <>
      {train ? (
        <dl>
          <Fact name={say.facts.category}>{say.categories[train.category]}</Fact>
          <Fact name={say.facts.direction}>
            {train.direction && say.directions[train.direction]}
          </Fact>
          <Fact name={say.facts.place}>{placeOfTrain(train, catalogue)}</Fact>
          <Fact name={say.facts.delay}>
            {train.delay !== null && describeDelay(train.delay, say)}
          </Fact>
          <Fact name={planWords.value.forecast}>
            {ahead &&
              ahead.delay !== null &&
              planWords.value.atTheEnd(describeDelay(ahead.delay, say))}
          </Fact>
        </dl>
      ) : (
        <p class="quiet">{say.train.gone}</p>
      )}
      {train?.provisional && <p class="note">{say.train.provisional}</p>}
      {train?.propelled && <p class="note">{say.train.propelled}</p>}
      {train?.lost && <p class="note">{say.train.lost}</p>}
      {!!train?.waiting.length && (
        <div class="note">
          <b>{say.train.waiting}</b>
          {[...new Set(train.waiting.map(sentence))].map((reason) => (
            <p key={reason}>{reason}</p>
          ))}
        </div>
      )}
      <TrainCard id={id} />
    </>
  );
}
