"""Cuts a journey's stages down to what is left from where its train is now."""

from collections.abc import Iterable, Mapping

from peregon.line.model import Line
from peregon.planning.stages import FAR, ROUTE_SETTING, SHORTEST_STOP, SLOW, Part, Stage, stages_of
from peregon.planning.traffic import Journey, Traffic, Way, Whereabouts

_CREEP = 5.0  # seconds that an overdue move is still taken to need


def stages_left(traffic: Traffic, line: Line) -> dict[str, list[Stage]]:
    """By journey. Each has a first part for now, and no stage that its train has passed."""
    owners = {s: j.key for j in traffic.journeys if j.place for s in j.place.sections}
    left = {}
    for journey in traffic.journeys:
        stages, here = stages_of(journey, traffic, line), journey.place
        if here:
            own = {
                section
                for section in (*here.sections, *here.locked)
                if owners.setdefault(section, journey.key) == journey.key
            }
            left[journey.key] = _UnderWay(journey, here, traffic.now, line).cut(stages, own)
        else:
            stages[0][0][0].not_before, stages[0][0][0].restart = journey.not_before, 0
            left[journey.key] = [_only(0, {}), *stages]
    _queue_at_boundaries(traffic.journeys, left)
    return left


def _queue_at_boundaries(journeys: Iterable[Journey], stages: Mapping[str, list[Stage]]) -> None:
    """The neighbour decides the order. Each train holds a token that the next needs to come in."""
    last: dict[Way | None, str] = {}
    for journey in sorted((j for j in journeys if not j.place), key=lambda j: j.not_before):
        if ahead := last.get(journey.entry):
            token = f"behind {ahead}"
            stages[ahead][0][0][0].holds[token] = stages[journey.key][1][0][0].holds[token] = 0
        last[journey.entry] = journey.key


def _only(seconds: float, holds: Mapping[str, float]) -> Stage:
    return [[Part("line", "", None, seconds, dict(holds))]]


class _UnderWay:
    def __init__(self, journey: Journey, here: Whereabouts, now: float, line: Line) -> None:
        self._here, self._line, self._length = here, line, journey.performance.length
        self._spent = now - here.since  # in the section that its head is in
        self._held = journey.not_before - now

    def cut(self, stages: list[Stage], own: set[str]) -> list[Stage]:
        """`own` lies under it or is locked for it, and so is its own until it has passed."""
        here = self._here
        parts = stages[0][0] if stages else []
        at = next((i for i, part in enumerate(parts) if here.sections[-1] in part.sections), None)
        if at is None:  # no route explains it, so it is taken to stay
            return [_only(FAR, dict.fromkeys(here.sections, 0))]
        stages, first = [[parts[at:]], *stages[1:]], parts[at]
        tail_clears = self._tail_clears(first)
        self._shorten(first)
        ahead = [part for stage in stages if len(stage) == 1 for part in stage[0]]
        behind = own.difference(*(part.holds for part in ahead))
        first.holds = {section: first.holds.get(section, ROUTE_SETTING) for section in sorted(own)}
        for index, part in enumerate(ahead):
            for section in own.intersection(part.holds).difference(here.sections):
                for earlier in ahead[:index]:
                    earlier.holds.setdefault(section, 0)
        if tail_clears is None or not behind:
            return stages
        # Else a train that is drawing into a loop would keep the throat until it left again.
        holds = dict.fromkeys(first.holds, 0.0)
        for section in behind:
            holds[section] = tail_clears + first.holds.pop(section)
        return [_only(0, holds), *stages]

    def _tail_clears(self, part: Part) -> float | None:
        """Seconds until it is wholly in the part that its head is in; None if it will not be."""
        if len(self._here.sections) == 1:
            return 0
        room = sum(self._line.sections[section].length for section in part.sections)
        if self._length > room:
            return None
        left = self._length / max(room / part.seconds, SLOW) - self._spent
        return max(left, _CREEP) + self._held

    def _shorten(self, part: Part) -> None:
        here, spent = self._here, self._spent
        lengths = [self._line.sections[section].length for section in part.sections]
        left = part.seconds * sum(lengths[part.sections.index(here.sections[-1]) :]) / sum(lengths)
        halted = spent > left + SHORTEST_STOP or self._held > 0
        if part.rest:
            to_rest, from_rest = part.rest
            part.rest = to_rest - spent, from_rest
            part.to_axis = None if part.to_axis is None else part.to_axis - spent
            part.seconds = max(left - spent, from_rest if here.stands else _CREEP)
        else:
            part.seconds = max(left - spent, _CREEP) + halted * part.restart
        part.seconds += self._held
        part.not_before = part.restart = part.toll = 0
        part.route = None  # there is none to set any more
