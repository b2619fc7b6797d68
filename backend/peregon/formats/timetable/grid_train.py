"""One train of a grid: the times gathered from its cells, and the stops that they make."""

from dataclasses import dataclass, field
from itertools import pairwise

from peregon.formats.timetable.draft import Draft
from peregon.formats.timetable.findings import quote
from peregon.formats.timetable.labels import Label
from peregon.formats.timetable.order import (
    Course,
    Timing,
    Visit,
    calls,
    find_course,
    in_sequence,
    rises,
)
from peregon.formats.timetable.sheet import Sheet
from peregon.graph.timetable import DAY, Stop
from peregon.line.norms import leading_number

_LONG_GAP = 4 * 3600


@dataclass(slots=True)
class GridTrain:
    draft: Draft
    sheet: Sheet
    visits: dict[int, Visit] = field(default_factory=dict)
    kinds: dict[Timing, Label | None] = field(default_factory=dict)
    tracks: dict[str, str] = field(default_factory=dict)

    def add(self, visit: int, timing: Timing, kind: Label | None) -> None:
        self.kinds[timing] = kind
        timings = self.visits.setdefault(visit, [])
        # Columns that mirror each other round the stations have the departure first.
        mirrored = kind is Label.ARRIVAL and timings and timings[-1].column < timing.column
        timings.insert(0 if mirrored else len(timings), timing)

    def course(self, top_visit: int) -> Course:
        visits = list(self.visits.values())
        if not visits:
            return Course([])
        # A train only leaves its first station, and only arrives at its last.
        ends = [self.kinds[timing] for timing in visits[0] + visits[-1]]
        by_columns = visits[0][0].column != visits[-1][0].column
        downward = by_columns and ends == [Label.DEPARTURE, Label.ARRIVAL]
        return find_course(visits, downward, min(self.visits) > top_visit)

    def stops(self, course: Course) -> tuple[Stop, ...]:
        train = f"train {self.draft.number}"
        if not course.timings:
            self.draft.findings.warn(self.draft.place, f"{train} has no times, and is left out")
            return ()
        if start := course.guessed_branch:
            self._warn(start, f"{train} is taken to begin at {start.station}, on a branch")
        run, slips = in_sequence(course.timings)
        if course.timings[-1].seconds >= DAY and rises(course.timings):
            run, slips = course.timings, []
        for slip in slips:
            cell = quote(self.sheet.row(slip.row).at(slip.column))
            self._warn(
                slip, f"{cell} at {slip.station} is out of order for {train}. It is left out"
            )
        gaps = sorted((b.seconds - a.seconds, b) for a, b in pairwise(run))
        if len(gaps) > 2 and gaps[-1][0] > max(_LONG_GAP, 8 * gaps[-2][0]):
            gap, late = gaps[-1]
            self._warn(late, f"{train} takes over {gap // 3600} hours to this time; check it")
        return tuple(
            Stop(
                stop.station,
                stop.arrival,
                stop.departure,
                self.tracks.get(stop.station),
                self.sheet.file_row(first.row, first.column),
            )
            for first, stop in calls(run)
        )

    def _warn(self, timing: Timing, text: str) -> None:
        self.draft.findings.warn(self.sheet.place(timing.row, timing.column), text)


class Directions:
    """Two times say nothing sure of a direction: the lower may be earlier by a slip."""

    def __init__(self) -> None:
        self._downward_lead = [0, 0]  # among even trains, and among odd ones
        self._unsure: list[Draft] = []

    def count(self, train: GridTrain, course: Course) -> None:
        self._downward_lead[leading_number(train.draft.number) % 2] += -1 if course.upward else 1
        if course.upward and len(train.visits) == 2:
            self._unsure.append(train.draft)

    def check(self) -> None:
        for draft in self._unsure:
            if self._downward_lead[leading_number(draft.number) % 2] > 0:
                text = f"train {draft.number} is read backward, unlike others of its parity"
                draft.findings.warn(draft.place, text)
