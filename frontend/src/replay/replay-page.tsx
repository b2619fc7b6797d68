import type { ComponentChild } from "preact";
import type { DistrictEntry, Me } from "../api/types";

export async function openReplay(
  _id: string,
  _me: Me,
  _all: DistrictEntry[],
): Promise<ComponentChild> {
  return <section class="replay-page" />;
}
