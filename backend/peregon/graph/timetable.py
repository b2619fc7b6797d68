"""A timetable as a file gives it: station names, and seconds into a train's first day."""

from dataclasses import dataclass

DAY = 86_400


@dataclass(frozen=True, slots=True)
class Stop:
    """A train passes where both times are the same."""

    station: str
    arrival: int
    departure: int
    track: str | None = None
    row: int = 0


@dataclass(frozen=True, slots=True)
class TimetableTrain:
    number: str
    stops: tuple[Stop, ...]
    length: float | None = None


@dataclass(frozen=True, slots=True)
class Timetable:
    trains: tuple[TimetableTrain, ...] = ()
    warnings: tuple[str, ...] = ()


class TimetableError(ValueError):
    def __init__(self, faults: list[str]) -> None:
        super().__init__("\n".join(faults))
        self.faults = faults
