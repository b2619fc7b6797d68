import type { Bit } from "./types";

export const GROUP = 8;
const NOTICED_MS = 5000;

export const placeOf = ({ group, bit }: Bit) => (group - 1) * GROUP + bit - 1;

/** Each group that is in use, with a gap for each of its spare bits. */
export function groupsOf(bits: Bit[]): [number, (Bit | undefined)[]][] {
  const groups = new Map<number, (Bit | undefined)[]>();
  for (const bit of bits) {
    const row = groups.get(bit.group) ?? Array(GROUP).fill(undefined);
    row[bit.bit - 1] = bit;
    groups.set(bit.group, row);
  }
  return [...groups].sort(([a], [b]) => a - b);
}

/** When each bit changed, for those that did lately. Becoming known or unknown is no change. */
export function noteChanges(
  changed: ReadonlyMap<number, number>,
  before: string,
  after: string,
  now: number,
): Map<number, number> {
  const lately = new Map([...changed].filter(([, time]) => now - time < NOTICED_MS));
  for (const [place, digit] of [...after].entries()) {
    if (["01", "10"].includes(before[place] + digit)) lately.set(place, now);
  }
  return lately;
}
