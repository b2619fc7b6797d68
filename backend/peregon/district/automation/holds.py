"""What a person has commanded, and automatic route setting must leave alone for a while."""

from peregon.interlocking.situation import Situation
from peregon.interlocking.subjects import object_of
from peregon.line.routes.route import Route
from peregon.protocol.commands import (
    CallingOn,
    CancelRoute,
    ClearSignal,
    FieldCommand,
    SetFleeting,
    SetRoute,
)


class Holds:
    def __init__(self, situation: Situation) -> None:
        self._situation = situation
        self.until: dict[str, float] = {}  # by signal, switch or line track
        # Their signal's hold starts afresh when they release.
        self._running: dict[Route, str] = {}

    def __contains__(self, object_id: str) -> bool:
        return object_id in self.until or object_id in self._running.values()

    def note(self, command: FieldCommand, now: float) -> None:
        line = self._situation.line
        thing = object_of(command, line)
        if isinstance(command, SetRoute | ClearSignal):
            self._drop(thing.id)
        elif not isinstance(command, SetFleeting | CallingOn):
            self._hold(thing.id, now)
        if isinstance(command, SetRoute | CancelRoute):
            route = line.routes[command.route or ""]
            held = self._running.pop(route, None)
            if isinstance(command, CancelRoute):
                self._running[route] = route.start
                self._drop(held)
            elif route.ends_on_track and route.next_signal and not route.is_shunting:
                # Whoever receives a train by hand decides when it leaves.
                self._running[route] = route.next_signal
                self._hold(route.next_signal, now)

    def lift(self, station: str) -> None:
        line = self._situation.line
        lines = {track.id for track in line.line_tracks_at[station]}
        for object_id in [*self.until, *self._running.values()]:
            if line.objects[object_id].station == station or object_id in lines:
                self._drop(object_id)

    def tick(self, now: float) -> None:
        for route, signal in list(self._running.items()):
            if not (self._situation.standing.get(route) or self._situation.commands_for(route.id)):
                del self._running[route]
                self._hold(signal, now)
        if self.until:
            self.until = {held: until for held, until in self.until.items() if until > now}

    def _hold(self, object_id: str, now: float) -> None:
        self.until[object_id] = now + self._situation.line.timers.manual_hold

    def _drop(self, object_id: str | None) -> None:
        self.until.pop(object_id or "", None)
        self._running = {r: held for r, held in self._running.items() if held != object_id}
