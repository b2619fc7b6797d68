"""What a dispatcher dealt with, as the timetable plans it or as the journal has it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from peregon.line.model import Line
from peregon.line.objects import ControlMode

if TYPE_CHECKING:
    from peregon.graph.events import Event
    from peregon.graph.runs import Run

# Each has the norm of its own name in the line file.
Task = Literal[
    "boundary_train",
    "passing_train",
    "stopping_train",
    "local_work",
    "command",
    "responsible_command",
    "order",
    "alarm",
]
_OWN_ROUTES = (ControlMode.DISPATCHER, ControlMode.COMBINED, ControlMode.SEASONAL)


class Deed(NamedTuple):
    time: float
    task: Task
    station: str | None
    times: float = 1


@dataclass(frozen=True)
class Record:
    deeds: Sequence[Deed]
    start: float  # nothing is known outside this period
    end: float


def planned_deeds(run: "Run", line: Line, by_hand: float) -> Iterator[Deed]:
    """`by_hand` is the share of routes that automation leaves to the dispatcher."""
    first, last = run.calls[0], run.calls[-1]
    yield Deed(first.arrival, "boundary_train" if run.entry else "local_work", first.station)
    yield Deed(last.departure, "boundary_train" if last.onward else "local_work", last.station)
    for call in run.calls:
        comes, goes = call is not first or bool(run.entry), call is not last or bool(last.onward)
        stops = call.stops or not (comes and goes)
        yield Deed(call.arrival, "stopping_train" if stops else "passing_train", call.station)
        if line.stations[call.station].control in _OWN_ROUTES:
            yield Deed(call.arrival, "command", call.station, by_hand * (comes + goes))


def executed_deeds(events: Sequence["Event"], line: Line, *, ended: bool) -> Iterator[Deed]:
    """A thread that begins or ends at a station with a boundary is taken to have crossed it."""
    for index, event in enumerate(events):
        before = events[index - 1] if index else None
        if event.kind == "pass":
            yield Deed(event.time, "passing_train", event.station)
        elif not (before and before.kind == "arrival" and before.station == event.station):
            yield Deed(event.time, "stopping_train", event.station)
    for event in [*events[:1], *(events[-1:] if ended else ())]:
        tracks = line.line_tracks_at.get(event.station, ())
        at_edge = any(None in (track.start, track.end) for track in tracks)
        yield Deed(event.time, "boundary_train" if at_edge else "local_work", event.station)
