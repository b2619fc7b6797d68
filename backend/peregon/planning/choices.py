"""Which ways through a station are open to a train, and suit it."""

from peregon.line.model import Line
from peregon.planning.passages import Passage, passages_from
from peregon.planning.traffic import Booked, Journey, Traffic, Way
from peregon.protocol.plan import TrackPin


def choices_at(
    way: Way | None, call: Booked, journey: Journey, traffic: Traffic, line: Line
) -> list[Passage]:
    """One for each track. A wish that no passage meets is waived."""
    here = journey.place
    if way:
        entry = line.block_step(line.line_tracks[way[0]].blocks_towards(way[1])[-1], way[1]).signal
        starts = [entry.id] if entry else []
    else:
        head = here.sections[-1] if here else ""
        within = (line.routes[route] for route in (here.routes if here else ()))
        starts = [route.start for route in within if head in route.sections and route.end != head][
            :1
        ]
        starts = starts or [
            s for s in line.signals_at[call.station] if line.plan.before_signal[s].section == head
        ]
    found = [p for start in starts for p in passages_from(start, call.onward, line)]
    given = {line.routes[route].start: route for route in (here.routes if here else ())}
    found = [p for p in found if all(given.get(r.start, r.id) == r.id for r in p.routes)]
    pinned = {
        pin.track
        for pin in traffic.pins
        if isinstance(pin, TrackPin) and (pin.train, pin.station) == (journey.key, call.station)
    }
    longest = max((line.sections[p.track].length for p in found), default=0)
    length = min(journey.performance.length, longest)
    for suits in (
        lambda p: p.track in pinned,
        lambda p: not is_blocked(p, traffic),
        lambda p: line.sections[p.track].length >= length,
        lambda p: (
            not traffic.jammed
            or all(traffic.jammed.isdisjoint(route.positions.items()) for route in p.routes)
        ),
        lambda p: line.sections[p.track].platform or not journey.boards_at(call),
    ):
        found = list(filter(suits, found)) or found
    by_track: dict[str, Passage] = {}
    for passage in sorted(found, key=lambda p: sum(route.variant for route in p.routes)):
        by_track.setdefault(passage.track, passage)
    return list(by_track.values())


def is_blocked(passage: Passage, traffic: Traffic) -> bool:
    return any(not traffic.blocked.isdisjoint((r.start, *r.switches)) for r in passage.routes)
