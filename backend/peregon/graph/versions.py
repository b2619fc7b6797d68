"""What a schedule is made of: trains' paths, the versions that hold them, and a day's changes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from peregon.graph.itinerary import Call, Leg, lay_out
from peregon.graph.timetable import TimetableError, TimetableTrain
from peregon.line.model import Line
from peregon.line.names import NameNotFound
from peregon.line.norms import Category
from peregon.traction.performance import KMH, Performance
from peregon.traction.stock import train_of

_TO_AXIS = 900.0  # metres from an entry signal to the axis, roughly
_STOP_ALLOWANCE = 45.0


@dataclass(frozen=True, slots=True)
class Path:
    """A train laid onto the line. Its times are seconds into its first day."""

    train: TimetableTrain
    category: Category
    performance: Performance
    calls: tuple[Call, ...]
    entry: Leg | None
    enters: float
    leaves: float

    @property
    def is_local(self) -> bool:
        return not (self.entry and self.calls[-1].onward)


class LaidLater(Sequence[Path]):
    """The paths of a version whose days are over. Few are ever looked at again."""

    def __init__(self, lay: Callable[[], tuple[Path, ...]], extent: Sequence[float]) -> None:
        self._lay, self.extent = lay, (extent[0], extent[1], extent[2])

    @cached_property
    def _paths(self) -> tuple[Path, ...]:
        return self._lay()

    def __getitem__(self, index: Any) -> Any:
        return self._paths[index]

    def __iter__(self) -> Iterator[Path]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)


@dataclass(slots=True)
class Version:
    """In force from its date until a later one is. Runs that began before it came are not its."""

    id: str
    paths: Sequence[Path]
    valid_from: date = date.min
    loaded: float = 0
    running: frozenset[str] = frozenset()  # runs that were in the district then, even if early
    extent: tuple[float, float, float] = field(init=False)  # first entry, last exit, longest train

    def __post_init__(self) -> None:
        if isinstance(self.paths, LaidLater):
            self.extent = self.paths.extent
            return
        self.extent = (
            min((path.enters for path in self.paths), default=0),
            max((path.leaves for path in self.paths), default=0),
            max((path.performance.length for path in self.paths), default=0),
        )


@dataclass(frozen=True, slots=True)
class Change:
    """The dispatcher's word on one run. It has its own path, so no later version undoes it."""

    run: str
    path: Path
    added: bool = False
    minutes: int = 0
    cancelled: bool = False

    @property
    def day(self) -> date:
        return date.fromisoformat(self.run.partition("/")[0])

    @property
    def is_void(self) -> bool:
        return not (self.added or self.minutes or self.cancelled)


def lay(train: TimetableTrain, line: Line) -> Path:
    """Raises NameNotFound."""
    entry, calls = lay_out(train, line)
    category = line.numbers.category(train.number)
    performance = train_of(category, line, train.length)
    enters = calls[0].arrival - (_approach(entry, calls[0], performance, line) if entry else 0)
    return Path(train, category, performance, calls, entry, enters, calls[-1].departure)


def lay_all(
    trains: Iterable[TimetableTrain], line: Line, left_out: list[str] | None = None
) -> tuple[Path, ...]:
    """Raises TimetableError with every fault, unless there is a `left_out` to tell them to."""
    paths, faults = [], [] if left_out is None else left_out
    for train in trains:
        try:
            paths.append(lay(train, line))
        except NameNotFound as error:
            faults.append(f"{error} (train {train.number})")
    if faults and left_out is None:
        raise TimetableError(faults)
    return tuple(paths)


def _approach(entry: Leg, first: Call, performance: Performance, line: Line) -> float:
    steps = [line.block_step(block, entry.direction) for block in entry.track.blocks]
    speed = min(performance.top_speed, *(step.speed * KMH for step in steps))
    distance = sum(step.length for step in steps) + _TO_AXIS + performance.length / 2
    return distance / speed + (_STOP_ALLOWANCE if first.stops else 0)
