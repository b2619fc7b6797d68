"""A solution as people see it: threads, the meets in them, and the conflicts that hold trains."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, groupby

from peregon.planning.model import Model
from peregon.planning.reading import Passed, paths_of
from peregon.planning.solver.problem import Solution
from peregon.planning.stages import SHORTEST_STOP, Part
from peregon.planning.traffic import HORIZON, Booked, Journey
from peregon.planning.words import conflict_words
from peregon.protocol.papers.corrections import EventKind
from peregon.protocol.plan import Conflict, Forecast, ForecastEvent, ForecastThread, Meeting
from peregon.protocol.times import to_text

_CONFLICT = 120.0  # seconds; a shorter check is not worth a word


@dataclass(frozen=True, slots=True)
class Stay:
    call: Booked
    track: str
    arrival: float
    departure: float  # the same for a pass
    held: tuple[float, float]  # from when it needs the track until it has left it


def forecast_of(
    solution: Solution, model: Model, held_by: Mapping[Part, int] | None = None
) -> Forecast:
    """`held_by` has the parts that wait out an interval, each with the train ahead."""
    paths, journeys = paths_of(solution, model), [course.journey for course in model.courses]
    for passed in (passed for path in paths for passed in path):
        if held_by and passed.held_by is None:
            passed.held_by = held_by.get(passed.part)
    stays = [{stay.call.station: stay for stay in stays_of(path)} for path in paths]
    meetings = sorted(_meetings(journeys, stays, model), key=lambda meeting: meeting["time"])
    conflicts = [
        c for train, path in enumerate(paths) for c in _conflicts(train, path, meetings, model)
    ]
    pairs = list(zip(journeys, stays, strict=True))
    return Forecast(
        time=to_text(model.now),
        trains=[_thread(journey, list(own.values()), model.now) for journey, own in pairs],
        meetings=meetings,
        conflicts=sorted(conflicts, key=lambda conflict: conflict["start"]),
        weighted_delay=round(sum(_weighted(journey, own, model) for journey, own in pairs) / 60, 1),
    )


def stays_of(path: list[Passed]) -> Iterator[Stay]:
    for passed, following in zip(path, [*path[1:], None], strict=True):
        part = passed.part
        if part.rest and part.call:
            waited = passed.end - passed.start - part.seconds
            arrival, departure = passed.start + part.rest[0], passed.end - part.rest[1]
            if part.to_axis is not None and waited < SHORTEST_STOP:
                arrival = departure = passed.start + part.to_axis + waited / 2
            elif part.to_axis is not None:
                # The solver's start is when the signal clears.
                departure = max(passed.end, arrival + SHORTEST_STOP)
            left = following.end if following else passed.end
            yield Stay(part.call, part.name, arrival, departure, (passed.start - 120, left))


def _thread(journey: Journey, stays: list[Stay], now: float) -> ForecastThread:
    events = []
    for stay in stays:
        call, here = stay.call, journey.place
        times: list[tuple[EventKind, float, float | None]] = [
            ("pass", stay.arrival, call.departure)
        ]
        if stay.departure > stay.arrival:
            times = [
                ("arrival", stay.arrival, call.arrival),
                ("departure", stay.departure, call.departure),
            ]
        for kind, time, planned in times:
            has_come = (
                kind == "arrival" and here and here.stands and here.sections[-1] == stay.track
            )
            if not has_come and (call.onward or kind == "arrival") and time <= now + HORIZON + 3600:
                event = ForecastEvent(
                    station=call.station, kind=kind, time=to_text(max(time, now)), track=stay.track
                )
                if planned:
                    event["planned"] = to_text(planned)
                events.append(event)
    last = stays[-1] if stays else None
    late = (
        round((last.departure - last.call.departure) / 60) if last and last.call.departure else None
    )
    return ForecastThread(
        id=journey.key,
        train=journey.train,
        number=journey.number,
        category=journey.category,
        events=events,
        delay=late,
    )


def _weighted(journey: Journey, stays: dict[str, Stay], model: Model) -> float:
    points = [stays[call.station] for call in journey.timing_points if call.station in stays]
    late = [max(stay.departure - (stay.call.departure or 0), 0) for stay in points]
    return model.line.priorities.of(journey.category) * sum(late) / len(late) if late else 0


def _meetings(
    journeys: list[Journey], stays: list[dict[str, Stay]], model: Model
) -> Iterator[Meeting]:
    for pair in combinations(range(len(journeys)), 2):
        for station in stays[pair[0]].keys() & stays[pair[1]].keys():
            first, second = sorted(pair, key=lambda train: stays[train][station].held[0])
            waits, comes = stays[first][station], stays[second][station]
            ways = waits.call.onward, comes.call.onward
            if comes.held[0] > waits.held[1] or not (ways[0] and ways[1]):
                continue
            opposed = ways[0][1] is not ways[1][1]
            single = any(model.line.line_tracks[way[0]].single for way in ways if way)
            if single if opposed else comes.held[1] < waits.held[1]:
                yield Meeting(
                    kind="meet" if opposed else "overtake",
                    train=journeys[first].key,
                    other=journeys[second].key,
                    station=station,
                    time=to_text(max(comes.arrival, model.now)),
                )


def _waits(path: list[Passed]) -> Iterator[tuple[Part, int, float, float]]:
    """Where, for whom, from when and how long. Checks block after block behind one train add up."""
    held = (passed for passed in path if passed.held_by is not None)
    for _, group in groupby(held, lambda p: (p.part.kind, p.part.station, p.held_by)):
        first, *others = group
        part, start = first.part, first.ready
        if part.kind == "departure" and part.call:
            start = max(start, part.call.departure or 0)  # a booked wait is no conflict
        assert first.held_by is not None
        seconds = first.start - start + sum(passed.start - passed.ready for passed in others)
        yield part, first.held_by, start, seconds


def _conflicts(
    train: int, path: list[Passed], meetings: list[Meeting], model: Model
) -> Iterator[Conflict]:
    journey = model.courses[train].journey
    for part, held_by, start, seconds in _waits(path):
        if not part.station or seconds < _CONFLICT or start > model.now + HORIZON:
            continue
        closure = held_by - len(model.courses)
        other = model.courses[held_by].journey if closure < 0 else None
        conflict = Conflict(
            kind="closure",
            train=journey.key,
            other=other.key if other else None,
            station=part.station,
            start=to_text(start),
            end=to_text(start + seconds),
            message="",
            message_ru="",
        )
        if other:
            kinds = (
                m["kind"]
                for m in meetings
                if m["station"] == part.station
                and {m["train"], m["other"]} == {journey.key, other.key}
                and (m["kind"] == "meet" or m["train"] == journey.key)
            )
            met = list(kinds)
            conflict["kind"] = (
                met[0] if met else ("track" if part.kind == "reception" else "following")
            )
        conflict["message"], conflict["message_ru"] = conflict_words(
            conflict,
            journey.number,
            other.number if other else "",
            model.line,
            outside=part.kind != "departure",
            silent=closure >= 0 and model.closures[closure] in model.silences,
        )
        yield conflict
