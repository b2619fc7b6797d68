/** Power supply and measurements. What a post does not report is left out. */

import { useDistrict } from "../controls/context";
import { Fact } from "../desk/fact";
import { figure, words } from "../preferences";
import { type Measured, TrendPlot } from "./trend";

export function Equipment({ id }: { id: string }) {
  const values = useDistrict().picture.values(id);
  const say = words.value.equipment;
  const { unknown } = words.value;
  const measured = (["battery", "current"] as const).find((name) => name in values);
  const state = (name: string, sound: boolean | null | undefined, good: string, bad: string) => (
    <Fact name={name} amiss={sound === false}>
      {sound !== undefined && (sound === null ? unknown : sound ? good : bad)}
    </Fact>
  );
  const reading = (name: Measured) => {
    const value = values[name];
    return value == null ? unknown : `${figure(value)} ${say.units[name]}`;
  };
  const { feeder_1, feeder_2, fuse_blown } = values;
  return (
    <>
      <dl>
        {state(`${say.feeder} 1`, feeder_1, say.live, say.dead)}
        {state(`${say.feeder} 2`, feeder_2, say.live, say.dead)}
        {state(say.fuses, fuse_blown == null ? fuse_blown : !fuse_blown, say.intact, say.blown)}
        {measured && <Fact name={say[measured]}>{reading(measured)}</Fact>}
      </dl>
      {measured && <TrendPlot key={id} object={id} name={measured} />}
    </>
  );
}
