"""Keeps a plan to the intervals and allowances that the line file states.

An interval lies between events at a station's axis, and where those fall within an operation
depends on whether the train waits. So the solver is given each interval roughly, as a token that
the two trains hold in turn, and `keep_intervals` then makes its answer exact.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import ceil, inf

from peregon.graph.itinerary import Leg
from peregon.graph.spacing import Gap, Presence, arrival_gaps, gaps_between, trips_in_turn
from peregon.line.intervals import Allowances
from peregon.line.model import Line
from peregon.line.objects import Direction
from peregon.planning.forecast import stays_of
from peregon.planning.model import Model
from peregon.planning.past import Past
from peregon.planning.reading import DRIVER, Passed, paths_of
from peregon.planning.solver.problem import RESTART_RATE, Solution
from peregon.planning.solver.tables import Tables
from peregon.planning.solver.timing import retime
from peregon.planning.stages import SHORTEST_STOP, Part
from peregon.planning.traffic import Journey, Way

_MOST_PASSES = 100  # each carries a wait one train further
_NEAR_ENOUGH = 0.5  # seconds
_LONG_AGO = 7200.0  # for an arrival that nobody saw


@dataclass(slots=True)
class Spaced:
    solution: Solution
    held_by: dict[Part, int] = field(default_factory=dict)  # the train that it is put back for
    not_before: dict[Part, float] = field(default_factory=dict)  # when a signal may clear


def keep_intervals(solution: Solution, model: Model) -> Spaced:
    """The same order, with each train put back until every stated interval has passed."""
    spaced, line = Spaced(solution), model.line
    if not (line.intervals or line.allowances != Allowances()) or not solution.events:
        return spaced
    tables = Tables(model.problem)
    for _ in range(_MOST_PASSES):
        later = list(_put_back(spaced, model))
        for train, part, time in later:
            operation = tables.first[train] + model.courses[train].parts.index(part)
            tables.lb[operation] = max(tables.lb[operation], ceil(time - model.now))
        if not later or not (timed := retime(tables.events(solution), tables)):
            break
        spaced.solution = tables.solution(timed.cost, timed.events)
    return spaced


def _put_back(spaced: Spaced, model: Model) -> Iterator[tuple[int, Part, float]]:
    """Trains, each with a part and the time before which it must not begin."""
    paths, line = paths_of(spaced.solution, model), model.line
    journeys = [course.journey for course in model.courses]
    trains = [_presences(n, journeys[n], path, line) for n, path in enumerate(paths)]
    moves = [_open_moves(path, journey) for path, journey in zip(paths, journeys, strict=True)]
    for stay in (stay for stays in trains for stay in stays):
        leaving = moves[stay.train].get((stay.station, True))
        if leaving and stay.departure - leaving.start > _NEAR_ENOUGH:  # to stand its minute
            yield stay.train, leaving.part, stay.departure
    gaps = [gap for pair in trips_in_turn(trains) for gap in gaps_between(*pair)]
    spaced.not_before.clear()
    for gap in (*gaps, *arrival_gaps(trains, line)):
        second, least = gap.second, gap.stated(line)
        move = moves[second.train].get((second.station, gap.leaves))
        if not (least and move):
            continue
        due = gap.since + 60 * least
        lead = (0 if second.stops else DRIVER) if gap.leaves else second.arrival - move.start
        spaced.not_before[move.part] = max(spaced.not_before.get(move.part, 0), due - lead)
        if due - gap.until > _NEAR_ENOUGH:
            spaced.held_by[move.part] = gap.first.train
            yield second.train, move.part, move.start + _wait(due - gap.until, gap, move)


def _wait(short: float, gap: Gap, move: Passed) -> float:
    """How much later a move must begin for its event to come `short` seconds later."""
    if not gap.leaves:  # a check at the entry signal costs its restart too
        return max(short - move.part.restart, short / (1 + RESTART_RATE))
    # A train that only slows loses half of the time before the axis.
    return short if gap.second.stops else min(2 * short, max(short, SHORTEST_STOP))


def _open_moves(path: list[Passed], journey: Journey) -> dict[tuple[str | None, bool], Passed]:
    """By station, and whether it leaves. A signal that has cleared is not put back."""
    given = journey.place.routes if journey.place else ()
    return {
        (passed.part.station, passed.part.kind == "departure"): passed
        for passed in reversed(path)
        if passed.part.route and passed.part.route.id not in given
    }


def _presences(train: int, journey: Journey, path: list[Passed], line: Line) -> list[Presence]:
    """Its stations behind, as they were recorded, and those ahead, as they are forecast."""

    def leg(way: Way | None) -> Leg | None:
        return Leg(line.line_tracks[way[0]], way[1]) if way else None

    def towards(past: Past) -> Leg | None:
        if not (track := line.line_tracks.get(past.came_by or "")):
            return None
        return Leg(track, Direction.ODD if track.end == past.station else Direction.EVEN)

    stays = list(stays_of(path))
    known = {past.station: past for past in journey.past}
    ahead = {stay.call.station for stay in stays}
    # The line that it is on, or is about to enter. Neither, while it is within a station.
    has_left = journey.calls and journey.calls[0].station not in ahead
    came = leg(journey.entry or (journey.calls[0].onward if has_left else None))
    behind = [past for past in journey.past if past.station not in ahead]
    if not came and stays and (here := known.get(stays[0].call.station)):
        came = towards(here)
    found: list[Presence] = []
    for past, onward in zip(behind, [*map(towards, behind[1:]), came], strict=False):
        if not (
            past.departure and onward and onward.track.sender(onward.direction) == past.station
        ):
            found.clear()  # the trail is broken
            continue
        arrival = past.arrival or past.departure - _LONG_AGO
        times = arrival, past.departure, past.arrival or past.departure
        found.append(Presence(train, past.station, towards(past), onward, *times))
    turns = (passed.start for passed in path if passed.part.rest)
    for stay, turn in zip(stays, turns, strict=True):
        onward, recorded = leg(stay.call.onward), known.get(stay.call.station)
        arrival = min(recorded.arrival or inf, stay.arrival) if recorded else stay.arrival
        times = arrival, stay.departure, min(turn, arrival)
        found.append(Presence(train, stay.call.station, came, onward, *times))
        came = onward
    return found
