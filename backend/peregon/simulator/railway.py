"""The whole simulated field. Like the district, it has no clock and does no I/O."""

from collections import deque

from peregon.graph.schedule import Schedule
from peregon.line.model import Line
from peregon.line.objects import Direction, LineTrack
from peregon.protocol.commands import (
    CancelRoute,
    ChangeDirection,
    ClearSignal,
    CloseSignal,
    FieldCommand,
    SetRoute,
    ThrowSwitch,
)
from peregon.simulator.equipment import Equipment
from peregon.simulator.interlocking import Refused, StationInterlocking
from peregon.simulator.neighbours import Neighbours
from peregon.simulator.signalling import Signalling
from peregon.simulator.train import Happening, Train

LONGEST_STEP = 1.0  # seconds
_HAPPENINGS_KEPT = 10_000


class Railway:
    def __init__(self, line: Line, schedule: Schedule, now: float) -> None:
        self.line, self.schedule, self.now = line, schedule, now
        self.equipment = Equipment(line)
        self.stations = {station: StationInterlocking(self.equipment) for station in line.stations}
        self.neighbours = Neighbours(self.equipment, schedule, now)
        self.trains: list[Train] = []
        self.happenings: deque[Happening] = deque(maxlen=_HAPPENINGS_KEPT)
        self._signalling = Signalling(self.equipment, self.stations)
        self.relight()

    def relight(self) -> None:
        self._signalling.relight(set(self.stations), set(self.line.line_tracks))

    def step(self, now: float) -> None:
        """Move on to `now`, which is at most LONGEST_STEP away."""
        seconds, self.now = now - self.now, now
        self.equipment.finish_throws(now)
        for train in self.trains:
            train.drive(seconds, now, self.equipment)
        self.trains += self.neighbours.hand_over(now)
        for train in [train for train in self.trains if train.happenings]:
            self.happenings += train.happenings
            train.happenings.clear()
            if not train.pieces:
                self.trains.remove(train)
        for station in self.stations.values():
            if station.lockings:
                station.step(now)
        self._relight_changes()

    def execute(self, command: FieldCommand, post: str) -> None:
        """Carry out a command that came to a post, or raise Refused."""
        line, now = self.line, self.now
        match command:
            case SetRoute() | CancelRoute():
                route = line.routes.get(command.route or "")
                station = self._station_of(route.start if route else "", post)
                assert route
                act = station.set_route if isinstance(command, SetRoute) else station.cancel_route
                act(route, now)
            case ClearSignal():
                self._station_of(command.signal, post).clear_signal(command.signal)
            case CloseSignal():
                self._station_of(command.signal, post).close_signal(command.signal)
            case ThrowSwitch():
                station = self._station_of(command.switch, post)
                station.throw_switch(command.switch, command.position, now)
            case ChangeDirection():
                track = line.line_tracks.get(command.line_track)
                if track is None or track.post != post:
                    raise Refused("this post has no such line track")
                self._change_direction(track, command.direction)
        self._relight_changes()

    def _station_of(self, object_id: str, post: str) -> StationInterlocking:
        thing = self.line.objects.get(object_id)
        if thing is None or thing.post != post or thing.station is None:
            raise Refused("this post has no such object")
        # Whatever the command, its signal may have to change.
        self.equipment.changed.add(object_id)
        return self.stations[thing.station]

    def _change_direction(self, track: LineTrack, direction: Direction) -> None:
        if self.equipment.directions[track.id] is direction:
            return
        if not track.reversible:
            raise Refused("the line is not reversible")
        if any(map(self.equipment.occupied, track.blocks)):
            raise Refused("the line is occupied")
        if any(self.stations[end].sends_onto(track.id) for end in (track.start, track.end) if end):
            raise Refused("a departure is set onto the line")
        self.equipment.turn(track.id, direction)

    def _relight_changes(self) -> None:
        stations, line_tracks = set(), set()
        for object_id in self.equipment.changed:
            if station := self.line.objects[object_id].station:
                stations.add(station)
            elif object_id in self.line.line_tracks:
                line_tracks.add(object_id)
            elif object_id in self.line.sections:
                line_tracks.add(self.line.sections[object_id].line_track or "")
        self._signalling.relight(stations, line_tracks)
