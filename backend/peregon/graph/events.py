"""What the executed graph is made of."""

from dataclasses import dataclass

from peregon.protocol.state import EventCorrection, EventKind, EventView
from peregon.protocol.times import to_text


@dataclass(frozen=True, slots=True)
class Event:
    station: str
    kind: EventKind
    time: float
    track: str
    corrected: EventCorrection | None = None
    row: int | None = None  # where the store has it

    def view(self) -> EventView:
        view = EventView(
            station=self.station, kind=self.kind, time=to_text(self.time), track=self.track
        )
        if self.corrected:
            view["corrected"] = self.corrected
        return view
