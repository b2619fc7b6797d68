"""A timetable as a file gives it: station names, and seconds into a train's first day."""

from dataclasses import dataclass
from datetime import date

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
class Days:
    """The dates on which a train begins its run; by default, all."""

    weekdays: frozenset[int] = frozenset(range(7))  # Monday is 0
    first: date | None = None
    last: date | None = None
    parity: int | None = None  # 1 for odd dates of the month, 0 for even ones
    also: frozenset[date] = frozenset()
    but: frozenset[date] = frozenset()

    def __contains__(self, day: date) -> bool:
        return day in self.also or (
            day not in self.but
            and day.weekday() in self.weekdays
            and (self.first or day) <= day <= (self.last or day)
            and self.parity in (None, day.day % 2)
        )


@dataclass(frozen=True, slots=True)
class TimetableTrain:
    """Several may share a number, as a weekday and a weekend path do."""

    number: str
    stops: tuple[Stop, ...]
    length: float | None = None
    days: Days = Days()
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Timetable:
    trains: tuple[TimetableTrain, ...] = ()
    warnings: tuple[str, ...] = ()


class TimetableError(ValueError):
    def __init__(self, faults: list[str]) -> None:
        super().__init__("\n".join(faults))
        self.faults = faults


def clock_text(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
