/** What the clicks after a route's signal can mean. */

import type { Command, Route } from "../api/types";
import type { Catalogue } from "../district/catalogue";

/** A route, or a reception joined to the departure beyond it. `commandToSet` sends either. */
export type Passage = Route & { through?: { reception: string; departure: string } };

export const isShunting = (route: Route) => route.kind === "shunting";

export function commandToSet(passage: Passage): Command {
  return passage.through
    ? { type: "set_through_route", ...passage.through }
    : { type: "set_route", route: passage.id };
}

/** The route that a last click on each object would set. Of two for one object, the later wins. */
function byButton(routes: Passage[]): Map<string, Passage> {
  const buttons = new Map<string, Passage>();
  for (const route of routes) for (const button of route.buttons) buttons.set(button, route);
  // An object may be one route's end and only stand beside another's.
  for (const route of routes) buttons.set(route.end, route);
  buttons.delete(routes[0]?.start ?? "");
  return buttons;
}

/** The ends of one signal's routes: main and through ones, or the variants over `via`. */
export function endsOf(routes: Route[], via: string[], catalogue: Catalogue): Map<string, Passage> {
  if (via.length) {
    const detour = (route: Route) => variantSwitches(route, routes).length;
    return byButton(variantsOver(via, routes).sort((a, b) => detour(b) - detour(a)));
  }
  const main = routes.filter((route) => !route.variant);
  const through = main.flatMap((route) => throughRoutes(route, catalogue));
  through.sort((a, b) => reversed(b).length - reversed(a).length);
  const exits = [...byWayOut(through, catalogue), ...byWayOut(main, catalogue)];
  return new Map([...exits, ...byButton(through), ...byButton(main)]);
}

/** The last section in its own station of a route that ends in a joined one. */
export function wayOut(route: Route, { objects }: Catalogue): string | undefined {
  const stationOf = (id: string) => objects.get(id)?.station;
  const [here, there] = [stationOf(route.start), stationOf(route.end)];
  if (!there || there === here) return undefined;
  return route.sections.findLast((id) => stationOf(id) === here);
}

/** A way out stands for a route only if no other takes it. */
function byWayOut(routes: Passage[], catalogue: Catalogue): [string, Passage][] {
  return routes.flatMap((route): [string, Passage][] => {
    const exit = wayOut(route, catalogue);
    const shared = routes.some((r) => r.end !== route.end && r.sections.includes(exit ?? ""));
    return exit && !shared ? [[exit, route]] : [];
  });
}

/** The switches that can be clicked next, as a panel's variant buttons are pressed. */
export function variantButtons(routes: Route[], via: string[]): string[] {
  const all = variantsOver(via, routes).flatMap((route) => variantSwitches(route, routes));
  return [...new Set(all)].filter((id) => !via.includes(id));
}

/** What lights up for a route. Its other buttons work too, but lighting them all is noise. */
export function litEnds(route: Route): string[] {
  return route.line_track ? route.buttons.slice(0, 2) : [route.end];
}

function reversed(route: Route): string[] {
  return Object.keys(route.switches).filter((id) => route.switches[id] === "minus");
}

function variantsOver(via: string[], routes: Route[]): Route[] {
  return routes.filter(
    (route) => route.variant && via.every((id) => variantSwitches(route, routes).includes(id)),
  );
}

/** Where a variant turns off and its main route does not; failing that, wherever they differ. */
function variantSwitches(variant: Route, routes: Route[]): string[] {
  const main = routes.find((route) => !route.variant && route.end === variant.end);
  const differs = (id: string) => main?.switches[id] !== variant.switches[id];
  const turns = reversed(variant).filter(differs);
  return turns.length ? turns : Object.keys(variant.switches).filter(differs);
}

function throughRoutes(reception: Route, catalogue: Catalogue): Passage[] {
  if (reception.kind !== "reception") return [];
  // The exit signals at both ends of the track are its buttons; the near one's routes are hostile.
  return reception.buttons
    .flatMap((signal) => catalogue.routesFrom(signal))
    .filter((route) => route.kind === "departure" && !route.variant)
    .filter((route) => route.approach === reception.sections.at(-1))
    .filter((route) => !reception.hostile.includes(route.id))
    .map((departure) => ({
      ...departure,
      id: reception.id,
      start: reception.start,
      sections: [...reception.sections, ...departure.sections],
      switches: { ...reception.switches, ...departure.switches },
      through: { reception: reception.id, departure: departure.id },
    }));
}
