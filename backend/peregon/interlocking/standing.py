"""The routes that stand in the field, worked out from telesignals."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from peregon.interlocking.picture import Picture
from peregon.line.model import Line
from peregon.line.routes.route import Route
from peregon.protocol.values import SHUNTING_ASPECTS


@dataclass(frozen=True, slots=True)
class Claim:
    """A route, and those of its sections that it still holds."""

    route: Route
    held: frozenset[str]
    presumed: bool = False  # locked sections suggest it, but it was never seen to be set

    @classmethod
    def whole(cls, route: Route) -> "Claim":
        return cls(route, frozenset(route.sections))

    def holds_switch(self, switch: str) -> bool:
        return not self.held.isdisjoint(self.route.held_by.get(switch, ()))

    def keeps_out(self, route: Route) -> bool:
        return not self.held.isdisjoint(self.route.hostile.get(route.id, ()))

    def is_entered(self, picture: Picture) -> bool:
        return len(self.held) < len(self.route.sections) or any(
            picture.occupied(section) for section in self.route.sections_to_prove_free
        )


class StandingRoutes:
    def __init__(self, line: Line, picture: Picture) -> None:
        self._line, self._picture = line, picture
        # The stations of one interlocking all have the same claims.
        claims: dict[tuple[str, ...], dict[str, Claim]] = {a: {} for a in line.area_of.values()}
        self.at = {station: claims[area] for station, area in line.area_of.items()}
        self._presumed: dict[tuple[str, ...], list[Claim]] = {area: [] for area in claims}
        self._locked: dict[tuple[str, ...], set[str]] = {area: set() for area in claims}

    def get(self, route: Route) -> Claim | None:
        return self.at[route.station].get(route.id)

    def from_signal(self, signal: str) -> Claim | None:
        """The route that still holds the first section beyond this signal."""
        for claim in self.at.get(self._line.signals[signal].station or "", {}).values():
            if claim.route.start == signal and claim.route.sections[0] in claim.held:
                return claim
        return None

    def presumed(self, station: str) -> list[Claim]:
        return self._presumed[self._line.area_of[station]]

    def observe(self, station: str, changed: Iterable[str], being_set: Iterable[Route]) -> None:
        """Bring a station up to date after a frame."""
        area = self._line.area_of[station]
        picture, locked = self._picture, self._locked[area]
        for section in changed:
            if section in self._line.sections:
                (locked.add if picture.locked(section) else locked.discard)(section)
        proven = {route.id: route for route in self._signalled(station)}
        claims = {route.id: Claim.whole(route) for route in proven.values()}
        for claim in self.at[station].values():
            if claim.route.id not in claims and (rest := self._remainder(claim, proven.values())):
                claims[claim.route.id] = rest
        for route in being_set:
            if locked.issuperset(route.sections_to_prove_free or route.sections) and (
                picture.lies_for(route.positions.items())
            ):
                claims.setdefault(route.id, Claim.whole(route))
        self.at |= dict.fromkeys(area, claims)
        unexplained = locked.difference(*(claim.held for claim in claims.values()))
        self._presumed[area] = list(self._explain(station, unexplained)) if unexplained else []

    def _signalled(self, station: str) -> Iterator[Route]:
        """An open signal and the lie of the switches name exactly one route."""
        for signal in self._line.signals_around[station]:
            aspect = self._picture.aspect(signal)
            if self._picture.is_open(signal):
                for route in self._line.routes_from[signal]:
                    if route.is_shunting == (aspect in SHUNTING_ASPECTS) and (
                        self._picture.lies_for(route.switches.items())
                    ):
                        yield route
                        break

    def _remainder(self, claim: Claim, proven: Iterable[Route]) -> Claim | None:
        """A section stays held until it is reported unlocked; silence releases nothing."""
        route, picture = claim.route, self._picture
        rest = Claim(route, frozenset(s for s in claim.held if picture.locked(s) is not False))
        # While its post was silent the route may have given way to another.
        replaced = any(rest.keeps_out(other) for other in proven) or any(
            picture.position(switch) not in (position, None)
            for switch, position in route.switches.items()
            if rest.holds_switch(switch)
        )
        return rest if rest.held and not replaced else None

    def _explain(self, station: str, locked: set[str]) -> Iterator[Claim]:
        """Every route that may be behind these locks: its flank switches are locked with them."""
        for signal in self._line.signals_around[station]:
            for route in self._line.routes_from[signal]:
                claim = Claim(route, frozenset(locked.intersection(route.sections)), presumed=True)
                if claim.held and all(
                    self._picture.position(switch) in (position, None)
                    for switch, position in route.switches.items()
                    if claim.holds_switch(switch)
                ):
                    yield claim
