/** Everything that can be typed, and which of it a half-typed line may mean. */

import type { Command, Route } from "../api/types";
import type { Catalogue } from "../district/catalogue";
import type { Words } from "../words/ru";

const LATIN = "ABCEHKMOPTXYІЁ−–";
const CYRILLIC = "АВСЕНКМОРТХУIЕ--";
const ROMAN: Record<string, string> = { I: "1", II: "2", III: "3", IV: "4" };
/** A word that is missing or only begun costs this, and such a phrase is never sent. */
const UNFINISHED = 100;

export interface Phrase {
  text: string;
  command: Command;
  route?: Route;
  station: string[];
  rest: string[];
}

export interface Matches {
  phrases: Phrase[];
  /** The first phrase is typed in full, and nothing else fits as well. */
  certain: boolean;
}

/** One spelling for all names that look alike on a screen, as in the backend's `line.names`. */
export function fold(name: string): string {
  const letters = [...name.normalize("NFKC").toUpperCase()];
  return letters.map((letter) => CYRILLIC[LATIN.indexOf(letter)] ?? letter).join("");
}

const split = (text: string) => fold(text).split(/\s+/).filter(Boolean);

export function allPhrases(catalogue: Catalogue, say: Words["commandLine"]): Phrase[] {
  const phrases: Phrase[] = [];
  const add = (id: string, rest: string, command: Command, route?: Route) => {
    const station = catalogue.place(id);
    const text = `${station} ${rest}`;
    phrases.push({ text, command, route, station: split(station), rest: split(rest) });
  };
  const variants = new Map<string, number>();
  for (const route of catalogue.routes.values()) {
    const marked =
      route.kind === "shunting" && catalogue.objects.get(route.start)?.role !== "shunting";
    const name = route.name.replace(" → ", " ") + (marked ? ` ${say.shunting}` : "");
    const key = `${route.station} ${name}`;
    if (route.variant) variants.set(key, (variants.get(key) ?? 1) + 1);
    const full = route.variant ? `${name} ${say.variant}${variants.get(key)}` : name;
    add(route.id, full, { type: "set_route", route: route.id }, route);
    add(route.id, `${full} ${say.cancel}`, { type: "cancel_route", route: route.id }, route);
  }
  for (const { id, kind, name } of catalogue.objects.values()) {
    if (kind === "switch") {
      add(id, `${name} +`, { type: "throw_switch", switch: id, position: "plus" });
      add(id, `${name} -`, { type: "throw_switch", switch: id, position: "minus" });
    } else if (catalogue.routesFrom(id).length) {
      add(id, `${name} ${say.close}`, { type: "close_signal", signal: id });
      add(id, `${name} ${say.clear}`, { type: "clear_signal", signal: id });
    }
  }
  return phrases;
}

export function match(line: string, phrases: Phrase[]): Matches {
  const typed = split(line);
  const scored = (typed.length ? phrases : [])
    .map((phrase) => ({ phrase, cost: costOf(typed, phrase) }))
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost);
  const [best, second] = scored;
  return {
    phrases: scored.map(({ phrase }) => phrase),
    certain: !!best && best.cost < UNFINISHED && best.cost !== second?.cost,
  };
}

/** A station's name may be cut short, in its words and in their number. */
function costOf(typed: string[], { station, rest }: Phrase): number {
  let least = Infinity;
  for (const [index, word] of station.entries()) {
    if (!word.startsWith(typed[index] ?? " ")) break;
    const whole = typed.slice(0, index + 1).join() === station.join();
    const tail = typed.slice(index + 1);
    if (tail.length > rest.length) continue;
    least = Math.min(
      least,
      rest.reduce((cost, name, at) => cost + wordCost(tail[at], name), whole ? 0 : 10),
    );
  }
  return least;
}

function wordCost(typed: string | undefined, name: string): number {
  if (typed === undefined) return UNFINISHED + 1;
  if (typed === name) return 0;
  // A Russian keyboard has no I, so `1П` finds `IП`. Either number names a pair of switches.
  const inDigits = name.replace(/^(IV|I{1,3})/, (roman) => ROMAN[roman] ?? roman);
  if (typed === inDigits || (/^[\d/]+$/.test(name) && name.split("/").includes(typed))) return 1;
  return name.startsWith(typed) || inDigits.startsWith(typed) ? UNFINISHED : Infinity;
}
