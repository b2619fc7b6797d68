import type { Route } from "../api/types";

export const isShunting = (route: Route) => route.kind === "shunting";

/** The main route that a second click on each object would set. */
export function routesByButton(routes: Route[]): Map<string, Route> {
  const main = routes.filter((route) => !route.variant);
  const buttons = new Map<string, Route>();
  for (const route of main) for (const button of route.buttons) buttons.set(button, route);
  // An object may be one route's end and only stand beside another's.
  for (const route of main) buttons.set(route.end, route);
  buttons.delete(routes[0]?.start ?? "");
  return buttons;
}

/** What lights up for a route. Its other buttons work too, but lighting them all is noise. */
export function litEnds(route: Route): string[] {
  return route.kind === "departure" ? route.buttons.slice(0, 2) : [route.end];
}
