"""A journey as a row of stages, each with its alternatives: a line's blocks, a station's tracks."""

from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from typing import Literal

from peregon.line.model import Line
from peregon.line.routes.route import Route
from peregon.planning.choices import choices_at, is_blocked
from peregon.planning.passages import Limits, Passage, speed_on, time_passage
from peregon.planning.tokens import departure_tokens, reception_tokens, with_allowances
from peregon.planning.traffic import Booked, Journey, Traffic, Way
from peregon.protocol.plan import DeparturePin
from peregon.traction.profile import profile_over
from peregon.traction.running import passing_times

ROUTE_SETTING = 20  # seconds from a section clearing to the next signal: release, switches, driver
SHORTEST_STOP = 60
FAR = 12 * 3600  # ahead; stands for "until further notice"
SLOW = 9.0  # m/s, at which a tail leaves a throat or a track when the train stops or starts
_OTHER_TRACK = 15  # seconds of a freight train's delay that keeping to the booked track is worth


@dataclass(slots=True, eq=False)
class Part:
    """One operation to be."""

    kind: Literal["line", "reception", "track", "departure"]
    name: str  # the same from one plan to the next
    station: str | None
    seconds: float
    holds: dict[str, float]  # sections, and how long after its end each is clear
    not_before: float = 0
    restart: float = 0
    route: Route | None = None  # which is set for it
    call: Booked | None = None
    toll: float = 0
    # On a track: seconds from its start to the arrival, and from the departure to its end.
    rest: tuple[float, float] | None = None
    to_axis: float | None = None  # for a train that may pass
    sections: tuple[str, ...] = field(default=())  # that its head runs through


Stage = list[list[Part]]


def stages_of(journey: Journey, traffic: Traffic, line: Line) -> list[Stage]:
    """They end early where no way leads on."""
    stages: list[Stage] = []
    way = journey.entry
    earliest = journey.not_before  # at the next entry signal
    for call in journey.calls:
        if way:
            stages.append([_line(way, journey, traffic, line)])
            earliest += _seconds_ahead(stages[-1], journey, is_first=len(stages) == 1)
        passages = choices_at(way, call, journey, traffic, line)
        if not passages:
            return stages
        leaves = call.departure or 0 if journey.boards_at(call) else 0
        is_late = 0 < leaves < earliest
        stages.append([_station(way, p, call, journey, traffic, line, is_late) for p in passages])
        earliest += _seconds_ahead(stages[-1], journey, is_first=len(stages) == 1)
        earliest = max(earliest, leaves)
        way = call.onward
    return [*stages, [_line(way, journey, traffic, line)]] if way else stages


def _seconds_ahead(stage: Stage, journey: Journey, *, is_first: bool) -> float:
    """At the least. Of the stage that a train is in, only the parts beyond its head count."""
    head = journey.place.sections[-1] if is_first and journey.place else None
    return min(
        sum(part.seconds for part in takewhile(lambda p: head not in p.sections, reversed(parts)))
        for parts in stage
    )


def _limits(journey: Journey, traffic: Traffic, near: str | None) -> Limits:
    """The restrictions in force at about the time when the train is expected near a station."""
    if not traffic.windows:
        return ()
    booked = [call.departure for call in journey.calls if call.departure]
    there = next((call.departure for call in journey.calls if call.station == near), None)
    time = journey.not_before + (there - booked[0] if there else 0)
    windows = (w for w in traffic.windows if w.speed and w.start <= time < w.end)
    return tuple((section, window.speed) for window in windows for section in window.sections)


def _line(way: Way, journey: Journey, traffic: Traffic, line: Line) -> list[Part]:
    """One part for each block."""
    track, train = line.line_tracks[way[0]], journey.performance
    limits, blocks = _limits(journey, traffic, track.sender(way[1])), track.blocks_towards(way[1])
    steps = [line.block_step(block, way[1]) for block in blocks]
    stretches = tuple((step.length, speed_on(step, train, limits)) for step in steps)
    times = [0.0, *passing_times(train, stretches, None, profile_over(steps, line))]
    seconds = [end - start for start, end in pairwise(times)]
    station = track.receiver(way[1]) or track.sender(way[1])
    parts = []
    for index, (block, (_, speed)) in enumerate(zip(blocks, stretches, strict=True)):
        # A follower keeps a free block between, so that it runs on green.
        spacing = max([ROUTE_SETTING, *seconds[index + 1 : index + 2]])
        held = blocks[index:] if track.semi_automatic else (block,)
        holds = dict.fromkeys(held, train.length / speed + spacing)
        restart = speed / (2 * train.acceleration)
        parts.append(
            Part("line", block, station, seconds[index], holds, restart=restart, sections=(block,))
        )
    return parts


def _station(
    way: Way | None,
    passage: Passage,
    call: Booked,
    journey: Journey,
    traffic: Traffic,
    line: Line,
    is_late: bool,
) -> list[Part]:
    """A train that is past its time for leaving has its exit signal cleared as it comes in."""
    train, track, station, here = journey.performance, passage.track, call.station, journey.place
    limits, boards = _limits(journey, traffic, station), journey.boards_at(call)
    stands = bool(here and here.stands and here.sections[-1] == track)
    halted = time_passage(
        passage, train, limits, line, stops=True, platform=boards, on_green=is_late
    )
    if (stated := line.allowances.of(journey.category)).start or stated.stop:
        passing = time_passage(passage, train, limits, line, stops=False, platform=False)
        halted = with_allowances(halted, passing, stated)
    must_stop = boards or stands or passage.departure is None
    times = (
        halted
        if must_stop
        else time_passage(passage, train, limits, line, stops=False, platform=False)
    )
    tail = train.length / (SLOW if must_stop else 1.5 * SLOW) + ROUTE_SETTING
    barred = traffic.now + FAR if is_blocked(passage, traffic) else 0
    parts = []
    route: Route | None
    for route in passage.receptions:
        seconds, own = times.throat_in / len(passage.receptions), route.sections[:-1]
        holds = _locks(route, tail) | {track: 0}
        if not line.stations[station].simultaneous_reception:
            holds[station] = ROUTE_SETTING
        if line.intervals and way and route is passage.receptions[-1]:
            holds |= reception_tokens(station, way, times, line)
        blocked = barred if not traffic.blocked.isdisjoint((route.start, *route.switches)) else 0
        sections = own if route.end == track else route.sections
        parts.append(
            Part(
                "reception",
                route.id,
                station,
                seconds,
                holds,
                blocked,
                halted.throat_out / 2,
                route,
                call,
                sections=sections,
            )
        )
    dwell = SHORTEST_STOP if must_stop else 0
    on_track = Part(
        "track",
        track,
        station,
        times.to_rest + dwell + times.from_rest,
        {track: tail},
        call=call,
        sections=(track,),
    )
    on_track.rest = halted.throat_in - times.throat_in + halted.to_rest, halted.from_rest
    on_track.to_axis = None if must_stop else times.to_rest
    on_track.toll = _OTHER_TRACK * (
        track != call.track if call.track else len(passage.routes[0].switches) > 2
    )
    parts.append(on_track)
    if route := passage.departure:
        pinned = [
            pin.time.timestamp()
            for pin in traffic.pins
            if isinstance(pin, DeparturePin) and (pin.train, pin.station) == (journey.key, station)
        ]
        leaves = max([call.departure or 0 if boards else 0, *pinned])
        earliest = max(barred, leaves and leaves + halted.from_rest)
        holds = _locks(route, train.length / (1.5 * SLOW) / 2 + ROUTE_SETTING)
        holds |= dict.fromkeys(route.blocks_to_prove_free, 0)
        if line.intervals and call.onward:
            holds |= departure_tokens(station, call.onward, times, line)
        restart = halted.throat_out - times.throat_out + (0 if must_stop else halted.from_rest)
        parts.append(
            Part(
                "departure",
                route.id,
                station,
                times.throat_out,
                holds,
                earliest,
                restart,
                route,
                call,
                sections=route.sections,
            )
        )
    return parts


def _locks(route: Route, clear_after: float) -> dict[str, float]:
    return dict.fromkeys((*route.sections, *(foul.section for foul in route.fouling)), clear_after)
