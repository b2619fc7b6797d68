"""Derives a station's routes under the guards and exclusions that its line file gives."""

from collections.abc import Mapping
from typing import NamedTuple

from peregon.line.file.amendments import Amender
from peregon.line.file.items import BadItem, switch_position
from peregon.line.file.schema import AmendmentEntry, GuardEntry, StationEntry
from peregon.line.file.site import Site
from peregon.line.file.tree import Place
from peregon.line.names import NameNotFound, find
from peregon.line.objects import Position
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


class StationPart(NamedTuple):
    entry: StationEntry
    station: str
    rules: list[GuardRule]
    at: Place
    switch_ids: Mapping[str, str]


def derive_area(parts: list[StationPart], site: Site) -> None:
    line, stations = site.line, {part.station for part in parts}
    rules = [rule for part in parts for rule in part.rules]
    signals = [signal for signal in line.signals.values() if signal.station in stations]
    routes: list[Route] = []
    try:
        for signal in signals:
            routes += train_routes(signal, line, rules)
        tracks = {route.sections[-1] for route in routes if route.ends_on_track}
        for signal in signals:
            routes += shunting_routes(signal, line, rules, tracks)
    except TooManyPaths:
        cause = f"too many paths lead from signal {signal.name}; divide them with further signals"
        site.faults.add(site.places[signal.id], cause)
        return
    starts = {route.start for route in routes}
    for signal in signals:
        if signal.id not in starts and not line.signal_to_signal:
            cause = f"no route leads from signal {signal.name}; does it face the right way?"
            site.faults.add(site.places[signal.id], cause)
    switch_ids = {name: own for part in parts for name, own in part.switch_ids.items()}
    for part in parts:
        own = [route for route in routes if route.station == part.station]
        excluded = _apply_amendments(
            part, Amender(own, switch_ids | dict(part.switch_ids), line), site
        )
        routes = [route for route in routes if route not in excluded]
    for route in routes:
        # Names may repeat where a line file gives its own ids.
        while route.id in line.routes:
            route.id += "'"
        line.routes[route.id] = route
    mark_hostile_routes(routes, line)


def _apply_amendments(part: StationPart, amender: Amender, site: Site) -> set[Route]:
    """Returns the routes that are excluded."""
    excluded: set[Route] = set()
    for key, entries in (("exclude", part.entry.exclude), ("amend", part.entry.amend)):
        for index, entry in enumerate(entries):
            try:
                if isinstance(entry, AmendmentEntry):
                    amender.amend(entry)
                else:
                    excluded.update(amender.meant(entry))
            except (BadItem, NameNotFound) as error:
                site.faults.add((*part.at, key, index), str(error))
    return excluded
