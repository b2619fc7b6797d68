"""What the executed graph is made of."""

from dataclasses import dataclass

from peregon.protocol.state import EventKind, EventView
from peregon.protocol.times import to_text


@dataclass(frozen=True, slots=True)
class Event:
    station: str
    kind: EventKind
    time: float
    track: str

    def view(self) -> EventView:
        return EventView(
            station=self.station, kind=self.kind, time=to_text(self.time), track=self.track
        )
