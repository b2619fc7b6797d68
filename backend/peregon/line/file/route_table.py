"""Derives a station's routes under the guards and exclusions that its line file gives."""

from collections.abc import Mapping

from peregon.line.file.items import BadItem, switch_position
from peregon.line.file.schema import ExclusionEntry, GuardEntry, StationEntry
from peregon.line.file.site import Site
from peregon.line.file.tree import Place
from peregon.line.names import NameNotFound, find
from peregon.line.objects import Position, Signal
from peregon.line.routes.derive import shunting_routes, train_routes
from peregon.line.routes.flank import GuardRule
from peregon.line.routes.hostility import mark_hostile_routes
from peregon.line.routes.paths import TooManyPaths
from peregon.line.routes.route import Route


def read_guards(
    entry: StationEntry, station: str, switch_ids: Mapping[str, str], at: Place, site: Site
) -> list[GuardRule]:
    sections = {s.name: s.id for s in site.line.sections.values() if s.station == station}

    def position(text: str) -> tuple[str, Position]:
        name, lying = switch_position(text)
        return switch_ids[find(name, switch_ids, "switch")], lying

    def rule(guard: GuardEntry) -> GuardRule:
        if not (guard.lock or guard.free):
            raise BadItem("a guard needs a switch to 'lock' or a section to prove 'free'")
        return GuardRule(
            *position(guard.over),
            lock=position(guard.lock) if guard.lock else None,
            free=sections[find(guard.free, sections, "section")] if guard.free else None,
            unless=position(guard.unless) if guard.unless else None,
        )

    rules = []
    for index, guard in enumerate(entry.guards):
        try:
            rules.append(rule(guard))
        except (BadItem, NameNotFound) as error:
            site.faults.add((*at, "guards", index), str(error))
    return rules


def derive_routes(
    entry: StationEntry, station: str, rules: list[GuardRule], at: Place, site: Site
) -> None:
    line = site.line
    signals = [signal for signal in line.signals.values() if signal.station == station]
    routes: list[Route] = []
    try:
        for signal in signals:
            routes += train_routes(signal, line, rules)
        tracks = {route.end for route in routes if route.ends_on_track}
        for signal in signals:
            routes += shunting_routes(signal, line, rules, tracks)
    except TooManyPaths:
        cause = f"too many paths lead from signal {signal.name}; divide them with further signals"
        site.faults.add(site.places[signal.id], cause)
        return
    starts = {route.start for route in routes}
    for signal in signals:
        if signal.id not in starts:
            cause = f"no route leads from signal {signal.name}; does it face the right way?"
            site.faults.add(site.places[signal.id], cause)
    for index, exclusion in enumerate(entry.exclude):
        try:
            excluded = _excluded(exclusion, routes, signals, site)
            routes = [route for route in routes if route not in excluded]
        except NameNotFound as error:
            site.faults.add((*at, "exclude", index), str(error))
    for route in routes:
        # Names may repeat where a line file gives its own ids.
        while route.id in line.routes:
            route.id += "'"
        line.routes[route.id] = route
    mark_hostile_routes(routes, line)


def _excluded(
    exclusion: ExclusionEntry, routes: list[Route], signals: list[Signal], site: Site
) -> list[Route]:
    by_name = {signal.name: signal.id for signal in signals}
    start = by_name[find(exclusion.start, by_name, "signal")]
    named = site.line.signals | site.line.sections
    ends: dict[str, list[Route]] = {}
    for route in routes:
        kind = "shunting" if route.is_shunting else "train"
        if route.start == start and exclusion.kind in (None, kind):
            for button in route.buttons:
                if button in named and named[button].station:
                    ends.setdefault(named[button].name, []).append(route)
    return ends[find(exclusion.to, ends, f"route from {exclusion.start} to")]
