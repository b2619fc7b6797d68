"""A train's time on a station track, and the graph events that follow from it.

Track circuits show when a train enters and leaves a track, never when it stops or starts. Those
moments are estimated from its speed in the throat and the way that such a train brakes and starts.
"""

from dataclasses import dataclass

from peregon.graph.events import Event

# A train that slows almost to rest and goes on takes about as long as the two estimates together.
# One that really stops needs about a minute more to release its brakes. This is half way between.
SHORTEST_STOP = 30.0


@dataclass(slots=True)
class Visit:
    station: str
    track: str
    starting_time: float  # from first movement to the head leaving the track
    rests_at: float | None = None  # when it stops, if it does; None if nobody saw it come
    inside_at: float | None = None  # its tail cleared the throat
    leaving_at: float | None = None  # its head left the track
    arrived: bool = False

    def arrival(self, now: float) -> list[Event]:
        """The arrival, once the train has been on the track too long not to have stopped."""
        if self.arrived or self.rests_at is None:
            return []
        if (self.leaving_at or now) < self.rests_at + self.starting_time + SHORTEST_STOP:
            return []
        self.arrived = True
        return [Event(self.station, "arrival", self.rests_at, self.track)]

    def closing_events(self) -> list[Event]:
        if self.leaving_at is None:
            return []
        events = self.arrival(self.leaving_at)
        if self.arrived or self.rests_at is None:
            started = max(self.leaving_at - self.starting_time, self.rests_at or 0)
            return [*events, Event(self.station, "departure", started, self.track)]
        # The midpoint crosses the axis half way between the tail coming in and the head going out.
        passed = ((self.inside_at or self.leaving_at) + self.leaving_at) / 2
        return [Event(self.station, "pass", passed, self.track)]
