"""Where a design train runs: a line file's section, or a stretch between given ordinates."""

from dataclasses import dataclass, replace

from peregon.engineering.curves.inputs import RunInputs, SectionInputs, in_groups
from peregon.engineering.sheet import Text
from peregon.engineering.units import METRES, ORDINATE, amount
from peregon.line.model import Line
from peregon.line.objects import Direction, LineTrack
from peregon.traction.course import Course, course_over
from peregon.traction.curve import Limit
from peregon.traction.performance import KMH
from peregon.traction.profile import profile_of


@dataclass(frozen=True, slots=True)
class Ground:
    """Places rise the way that the train runs. Ordinates may rise or fall."""

    course: Course
    origin: float  # the ordinate of place 0
    sign: int
    direction: Direction
    track: LineTrack | None = None
    name: str = ""

    def ordinate(self, place: float) -> float:
        return self.origin + self.sign * place

    def place(self, ordinate: float) -> float:
        return (ordinate - self.origin) * self.sign

    def written(self, place: float) -> Text:
        return amount(self.ordinate(place), ORDINATE)


def chosen_section(given: SectionInputs, line: Line) -> Ground:
    if given.section is None:
        raise given.missing("section")
    track = line.line_tracks[given.section]
    usual = track.normal_direction or Direction.ODD
    return section_of(line, track, Direction(given.direction or usual))


def section_of(line: Line, track: LineTrack, direction: Direction) -> Ground:
    """Ordinates are counted along the track from the axis of the station that odd trains leave."""
    course = course_over(line, track, direction)
    start, end = (line.stations.get(station or "") for station in (track.start, track.end))
    kms = [station.km for station in line.stations.values()]
    sign = 1 if (end.km >= start.km if start and end else kms[-1] >= kms[0]) else -1
    origin = 1000 * start.km if start else 1000 * (end.km if end else 0) - sign * course.axis
    names = [station.name if station else track.boundary or "…" for station in (start, end)]
    if direction is Direction.EVEN:
        origin, sign, names = origin + sign * course.axis, -sign, names[::-1]
    return Ground(course, origin, sign, direction, track, " → ".join(names))


def between(given: SectionInputs, first: str, last: str, longest: float) -> Ground:
    """Level, unlimited track between the ordinates in the inputs named `first` and `last`."""
    start, end = getattr(given, first), getattr(given, last)
    if start is None or end is None:
        raise given.missing(first if start is None else last)
    if not 1 <= (length := abs(end - start)) <= longest:
        text = Text(
            "{end} is {length} from {start}; it must be from 1 m to {longest} away",
            "от {start} до {end} — {length}; допустимо от 1 м до {longest}",
        )
        ends = {"start": amount(start, ORDINATE), "end": amount(end, ORDINATE)}
        lengths = {"length": amount(length, METRES), "longest": amount(longest, METRES)}
        raise given.impossible(last, text.fill(**ends, **lengths))
    course = Course((), None, 0, (0, length), length, length, ())
    return Ground(course, start, 1 if end > start else -1, Direction(given.direction or "odd"))


def as_given(ground: Ground, given: RunInputs, start: float) -> Ground:
    """Given gradients replace the line file's, from `start` on. Given limits add to its own."""
    course, limits = ground.course, []
    for first, last, speed in in_groups(given.limits, 3):
        near, far = sorted((ground.place(first), ground.place(last)))
        if far < -5000 or near > course.end + 5000:
            text = Text("{start} to {end} is off the section", "{start} — {end}: вне перегона")
            ends = {"start": amount(first, ORDINATE), "end": amount(last, ORDINATE)}
            raise given.impossible("limits", text.fill(**ends))
        limits.append(Limit(near, far, speed * KMH))
    slopes = [(length, gradient) for length, gradient in in_groups(given.gradients, 2)]
    profile = profile_of(slopes, start) if slopes else course.profile
    course = replace(course, limits=(*course.limits, *limits), profile=profile)
    return replace(ground, course=course)
