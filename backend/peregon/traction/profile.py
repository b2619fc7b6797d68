"""The rise and fall of the track, as a whole train feels it."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from peregon.line.haulage import Slope
from peregon.line.model import Line
from peregon.line.objects import Direction
from peregon.line.plan import Step


@dataclass(frozen=True, slots=True)
class Profile:
    """Heights at the breaks of gradient, in metres. Beyond both ends it is level."""

    places: tuple[float, ...]
    heights: tuple[float, ...]
    lowest: float  # of its gradients, in ‰

    def height(self, place: float) -> float:
        after = bisect_right(self.places, place)
        if not 0 < after < len(self.places):
            return self.heights[-1 if after else 0]
        start, low = self.places[after - 1], self.heights[after - 1]
        return low + (self.heights[after] - low) * (place - start) / (self.places[after] - start)

    def under(self, head: float, length: float) -> float:
        """The mean gradient under a train, in ‰."""
        return 1000 * (self.height(head) - self.height(head - length)) / length

    def ahead(self, head: float, distance: float, length: float) -> float:
        """The mean of what the train will feel over the next `distance`."""
        return sum(self.under(head + distance * k / 8, length) for k in (1, 3, 5, 7)) / 4

    def steepest_fall(self, start: float, end: float, length: float) -> float:
        """The lowest gradient under the train while its head runs from `start` to `end`."""
        near = self.places[
            bisect_right(self.places, start - length) : bisect_right(self.places, end)
        ]
        breaks = (place + shift for place in near for shift in (0, length))
        heads = (start, end, *(head for head in breaks if start < head < end))
        return min(self.under(head, length) for head in heads)


def profile_of(slopes: Iterable[Slope], start: float = 0) -> Profile | None:
    """None where all is level."""
    places, heights, lowest = [start], [0.0], 0.0
    for length, gradient in slopes:
        places.append(places[-1] + length)
        heights.append(heights[-1] + length * gradient / 1000)
        lowest = min(lowest, gradient)
    return Profile(tuple(places), tuple(heights), lowest) if any(heights) else None


def slopes_on(step: Step, line: Line) -> tuple[Slope, ...]:
    slopes = line.gradients.get(step.section)
    if not slopes:
        return ((step.length, 0.0),)
    if step.direction is Direction.ODD:
        return slopes
    return tuple((length, -gradient) for length, gradient in reversed(slopes))


def profile_over(steps: Iterable[Step], line: Line, start: float = 0) -> Profile | None:
    if not line.gradients:
        return None
    return profile_of((slope for step in steps for slope in slopes_on(step, line)), start)
