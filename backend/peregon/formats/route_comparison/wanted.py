"""A signed route in the line's own ids, and how far one of our routes is from it."""

from collections import deque
from dataclasses import dataclass

from peregon.formats.route_comparison.findings import Different, OtherDifference, SwitchDifference
from peregon.formats.route_comparison.naming import Lookup
from peregon.formats.signed_table.model import Mark, SignedRoute
from peregon.line.model import Line
from peregon.line.routes.route import Route, RouteKind


@dataclass(eq=False, slots=True)
class Wanted:
    row: SignedRoute
    start: str
    line: Line
    lookup: Lookup
    ends: set[str]
    marks: dict[str, list[tuple[str, Mark]]]

    @classmethod
    def of(cls, row: SignedRoute, start: str, line: Line, lookup: Lookup) -> "Wanted":
        station = line.signals[start].station
        ends = {end for text in row.ends for end in lookup.ends(text, station)}
        if not row.ends:  # a name may as well say where the route begins
            reached = {end for route in line.routes_from.get(start, ()) for end in _ends_of(route)}
            ends = lookup.ends(row.name, station) & reached if row.is_typed else set()
        return cls(row, start, line, lookup, ends, lookup.marks(row, station))

    @property
    def candidates(self) -> list[Route]:
        routes = self.line.routes_from.get(self.start, ())
        return [route for route in routes if self.row.shunting in (None, route.is_shunting)]

    def ends_well(self, route: Route) -> bool:
        if self.row.to_track_end:
            return route.end not in self.line.signals
        if not self.ends:  # people name a departure by the next station
            leaves = route.kind is RouteKind.DEPARTURE and route.end not in self.line.signals
            return not self.row.ends or (leaves and self.row.is_typed)
        return not self.ends.isdisjoint(_ends_of(route) if self.row.is_typed else route.buttons)

    def distance(self, route: Route) -> tuple[int, ...] | None:
        """None if it is another route altogether: neither its end nor its path is this one's."""
        switches = self._switch_differences(route)
        path = sum(not difference.is_of_flank for difference in switches)
        told = self.ends or self.row.to_track_end
        if path and not (self.ends_well(route) and (told or path <= 2)):
            return None
        if not self.ends_well(route) and not (self.row.all_running and route.switches):
            return None
        return (
            not self.ends_well(route),
            path,
            route.id != self.row.id,
            route.end not in self.ends,
            route.is_shunting,
            route.variant != bool(self.row.variant),
            len(switches),
            len(route.sections),
        )

    def differences(self, route: Route) -> Different | None:
        row, line = self.row, self.line
        found = Different(row, route, self._switch_differences(route))
        if not self.ends_well(route):
            signed = " or ".join(row.ends) or row.name or "the track's end"
            found.others.append(OtherDifference("end", signed, route.name.partition(" → ")[2]))
        if row.variant not in (None, route.variant):
            kinds = ("main", "variant") if route.variant else ("variant", "main")
            found.others.append(OtherDifference("variant", *kinds))
        fouling = [foul.section for foul in route.fouling]
        for what, text, ours in (
            ("sections", row.sections, list(route.sections)),
            ("fouling", row.fouling, fouling),
        ):
            names = " ".join(line.sections[section].name for section in ours)
            if text is None or text in (names, " ".join(ours)):
                continue
            theirs = self.lookup.sections(text, route.station)
            if theirs is None or set(theirs) != set(ours):
                found.others.append(OtherDifference(what, text, names))
                if what == "fouling":
                    found.to_free = [s for s in theirs or () if s not in ours]
        return found if found.switches or found.others else None

    def chain(self) -> list[Route]:
        """Our routes in a row that make up this one; nothing if there are none."""
        wanted = {switch: m.position for found in self.marks.values() for switch, m in found}
        if not all(self.marks.values()):
            return []
        queue: deque[tuple[str, list[Route]]] = deque([(self.start, [])])
        seen = set()
        while queue:
            signal, before = queue.popleft()
            routes = self.line.routes_from.get(signal, ())
            for route in sorted(
                routes, key=lambda r: (r.is_shunting, len(r.switches.keys() - wanted))
            ):
                if any(wanted.get(switch, at) != at for switch, at in route.switches.items()):
                    continue
                chain = [*before, route]
                left = wanted.items() - {item for part in chain for item in part.positions.items()}
                at_end = route.end in self.ends or not (self.row.ends or self.row.to_track_end)
                if not left and (at_end or (self.row.to_track_end and not route.next_signal)):
                    return chain
                if route.next_signal and (state := (route.next_signal, len(left))) not in seen:
                    seen.add(state)
                    queue.append((route.next_signal, chain))
        return []

    def _switch_differences(self, route: Route) -> list[SwitchDifference]:
        ours = {switch: Mark(at, flank=True) for switch, at in route.flank.items()}
        ours |= {switch: Mark(at) for switch, at in route.switches.items()}
        signed: dict[str, Mark] = {}
        for pair in self.marks.values():
            runs = any(switch in route.switches for switch, _ in pair)
            for switch, mark in pair:  # of a pair that moves together, a train may pass only one
                aside = mark.flank or (runs and switch not in route.switches)
                signed[switch] = Mark(mark.position, aside)
        found = [
            SwitchDifference(name, None, self.row.marks[name], None)
            for name, pair in self.marks.items()
            if not pair
        ]
        for switch in signed | ours:
            theirs, own = signed.get(switch), ours.get(switch)
            unsaid = own and not (self.row.all_flank if own.flank else self.row.all_running)
            if theirs != own and (theirs or not unsaid):
                found.append(SwitchDifference(self.line.switches[switch].name, switch, theirs, own))
        return found


def _ends_of(route: Route) -> set[str]:
    """People also name a departure by the last section that it locks."""
    return {*route.buttons, route.sections[-1]}
