/** What neighbouring districts say is coming. */

import { computed } from "@preact/signals";
import type { Schemas } from "../api/types";
import { language } from "../preferences";

export type Approach = Schemas["ApproachView"];
export type ComingTrain = Approach["trains"][number];

/** Both tracks of a double line as one. What is in doubt on either is in doubt. */
export function together(tracks: (Approach | undefined)[]): Approach | undefined {
  const known = tracks.filter((track) => !!track);
  if (!known[0]) return undefined;
  const trains = known.flatMap((track) => track.trains);
  if (known.filter((track) => track.trains.length).length > 1)
    trains.sort((a, b) => Date.parse(a.expected) - Date.parse(b.expected));
  return { ...known[0], doubt: known.find(({ doubt }) => doubt)?.doubt ?? null, trains };
}

export function numberOf({ number, provisional, lost }: ComingTrain): string {
  return provisional || lost ? `${number}?` : number;
}

const ru = {
  title: (name: string) => `Подход с участка ${name}`,
  none: "поездов на подходе нет",
  unknown: "подход неизвестен",
  doubts: {
    silent: "сосед не отвечает",
    posts: "у соседа нет ТС",
    mismatch: "файлы линий не согласованы",
  },
  more: (count: number) => `и ещё ${count}`,
  atBoundary: "на границе в",
  place: ({ stage, station, blocks }: ComingTrain) =>
    ({
      approaching: `к ст. ${station}`,
      at_station: `ст. ${station}`,
      on_line: `${blocks} б/у до границы`,
      crossed: "прошёл границу",
    })[stage],
};

const en: typeof ru = {
  title: (name) => `Approach from ${name}`,
  none: "no train is coming",
  unknown: "approach unknown",
  doubts: {
    silent: "the neighbour is silent",
    posts: "its posts are silent",
    mismatch: "the line files disagree",
  },
  more: (count) => `and ${count} more`,
  atBoundary: "at the boundary at",
  place: ({ stage, station, blocks }) =>
    ({
      approaching: `before ${station}`,
      at_station: `at ${station}`,
      on_line: `${blocks} ${blocks === 1 ? "block" : "blocks"} away`,
      crossed: "has crossed",
    })[stage],
};

export const approachWords = computed(() => ({ ru, en })[language.value]);
