"""States a district's traffic as a problem for the solver. Its times are seconds from now."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import ceil

from peregon.line.model import Line
from peregon.planning.present import stages_left
from peregon.planning.solver.problem import NEVER, Cost, Operation, Problem
from peregon.planning.stages import FAR, Part, Stage
from peregon.planning.traffic import OVERRUN, Journey, Traffic, Window
from peregon.protocol.plan import MeetPin, PossessionPin

SCALE = 60  # costs are whole, so a weight is shared among a train's timing points in sixtieths
_CLOSURE_WEIGHT = 1000  # a train that is already inside must still be able to get out


@dataclass(slots=True)
class Course:
    """A journey's operations. Each part has its operation's number."""

    journey: Journey
    parts: list[Part] = field(default_factory=list)
    successors: list[list[int]] = field(default_factory=list)


class Model:
    def __init__(self, traffic: Traffic, line: Line) -> None:
        self.traffic, self.line, self.now = traffic, line, traffic.now
        stages = stages_left(traffic, line)
        for number, pin in enumerate(traffic.pins):
            if isinstance(pin, MeetPin) and {pin.train, pin.other} <= stages.keys():
                _tie_meet(stages[pin.train], stages[pin.other], pin.station, f"pin {number}")
        self.courses = [_course(journey, stages[journey.key]) for journey in traffic.journeys]
        self.closures = [window for window in traffic.windows if not window.speed] + [
            Window(_sections_of(pin.object, line), pin.start.timestamp(), pin.end.timestamp())
            for pin in traffic.pins
            if isinstance(pin, PossessionPin) and pin.end.timestamp() > self.now
        ]
        self.silences = [
            Window(_throats_of(station, line), self.now, self.now + OVERRUN)
            for station in traffic.silent
        ]
        self.closures += self.silences
        trains = [self._operations(course) for course in self.courses]
        costs = [
            cost for train, course in enumerate(self.courses) for cost in self._costs(train, course)
        ]
        for window in self.closures:
            start, end = self.seconds(window.start), self.seconds(window.end)
            held = dict.fromkeys(window.sections, 0)
            costs.append(Cost(len(trains), 1, start, _CLOSURE_WEIGHT * SCALE))
            trains.append(
                (Operation(0, (1,)), Operation(0, (2,), start, NEVER, held), Operation(0, (), end))
            )
        self.problem = Problem(tuple(trains), tuple(costs))

    def seconds(self, time: float) -> int:
        return round(min(max(time - self.now, 0), FAR))

    def _operations(self, course: Course) -> tuple[Operation, ...]:
        operations = [
            Operation(
                round(part.seconds),
                tuple(successors),
                self.seconds(part.not_before),
                NEVER if index else 0,
                {section: ceil(wait) for section, wait in part.holds.items()},
                round(part.restart),
            )
            for index, (part, successors) in enumerate(
                zip(course.parts, course.successors, strict=True)
            )
        ]
        return (*operations, Operation(0, ()))

    def _costs(self, train: int, course: Course) -> list[Cost]:
        journey, parts = course.journey, course.parts
        weight = self.line.priorities.of(journey.category) * SCALE
        points = journey.timing_points
        costs = [
            Cost(train, i, 0, 0, round(part.toll * SCALE))
            for i, part in enumerate(parts)
            if part.toll
        ]
        timed = False
        for call in points:
            tracks = [
                i for i, part in enumerate(parts) if part.kind == "track" and part.call is call
            ]
            if tracks:
                # The alternatives meet again on the first block, or at the end.
                after = course.successors[tracks[0]][0]
                rest = parts[tracks[0]].rest or (0, 0)
                lead = min(rest[1], parts[tracks[0]].seconds)
                if after < len(parts):
                    lead, after = lead + parts[after].seconds, course.successors[after][0]
                due = round((call.departure or 0) + lead - self.now)
                costs.append(Cost(train, after, max(due, 1), max(weight // len(points), 1)))
                timed = True
        # With no timetable to keep, it is still better through than left standing.
        return costs if timed else [*costs, Cost(train, len(parts), 1, max(weight // 4, 1))]


def _course(journey: Journey, stages: Sequence[Stage]) -> Course:
    course, ends = Course(journey), list[int]()
    for stage in stages:
        starts, last = [], []
        for parts in stage:
            starts.append(first := len(course.parts))
            course.parts += parts
            course.successors += [[index + 1] for index in range(first, len(course.parts))]
            last.append(len(course.parts) - 1)
        for end in ends:
            course.successors[end] = starts
        ends = last
    for end in ends:
        course.successors[end] = [len(course.parts)]
    return course


def _tie_meet(waiting: list[Stage], other: list[Stage], station: str, token: str) -> None:
    """Each train holds a token until it is there, which the other needs in order to go on."""

    def find(stages: list[Stage], kind: str) -> list[Part]:
        parts = (part for stage in stages for row in stage for part in row)
        return [part for part in parts if (part.kind, part.station) == (kind, station)]

    def hold_until(stages: list[Stage], kind: str, name: str) -> bool:
        for index, stage in enumerate(stages):
            if ends := find([stage], kind):
                before = [part for earlier in stages[:index] for row in earlier for part in row]
                own = [
                    p
                    for row in stage
                    for end in ends
                    if end in row
                    for p in row[: row.index(end) + 1]
                ]
                for part in before + own:
                    part.holds[name] = 0
                return True
        return False

    leaves = [
        {part.route.direction for part in find(s, "departure") if part.route}
        for s in (waiting, other)
    ]
    overtakes = leaves[0] == leaves[1]
    if hold_until(other, "departure" if overtakes else "reception", f"{token} a"):
        for part in find(waiting, "departure"):
            part.holds[f"{token} a"] = 0
    if hold_until(waiting, "reception", f"{token} b"):
        # Else it could go ahead at an earlier station, and only wait at this one.
        comes_second = find(other, "reception") if overtakes else []
        for part in comes_second or find(other, "departure"):
            part.holds[f"{token} b"] = 0


def _throats_of(station: str, line: Line) -> tuple[str, ...]:
    return tuple(s.id for s in line.sections.values() if s.station == station and s.has_switches)


def _sections_of(object_id: str, line: Line) -> tuple[str, ...]:
    track = line.line_tracks.get(object_id)
    return track.blocks if track else (object_id,)
