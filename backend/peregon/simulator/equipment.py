"""Track circuits, switch machines and lamps: the state that the posts report."""

from collections import Counter
from typing import Any

from peregon.line.model import Line
from peregon.line.objects import (
    BlockSystem,
    Detector,
    Direction,
    FieldObject,
    LevelCrossing,
    LineTrack,
    Position,
    RelayRoom,
)
from peregon.protocol.training import Fault
from peregon.protocol.values import Aspect, Detection, Values
from peregon.simulator.restrictions import Restrictions

_WITH_GREEN = (Aspect.GREEN, Aspect.YELLOW_GREEN, Aspect.FLASHING_GREEN)


def _at_rest(thing: FieldObject) -> Values:
    """The values that are not worked out afresh for each report."""
    match thing:
        case LevelCrossing():
            return {"closed": False, "fault": False}
        case Detector():
            return {"hot_axle": 0}
        case RelayRoom():
            return {"reserve": False, "feeder_1": True, "feeder_2": True, "fuse_blown": False}
        case LineTrack() if thing.semi_automatic:
            return {"consent": False}
    return {}


def _two_aspect_signals(line: Line) -> set[str]:
    """Those on a two-aspect line, and those that lead onto one."""
    tracks = [t for t in line.line_tracks.values() if t.system is BlockSystem.TWO_ASPECT]
    blocks = {block for track in tracks for block in track.blocks}
    along = {signal for signal, step in line.plan.before_signal.items() if step.section in blocks}
    return along | {route.start for route in line.routes.values() if route.end in blocks}


class Equipment:
    def __init__(self, line: Line) -> None:
        self.line = line
        self.restrictions = Restrictions()
        self.axles: Counter[str] = Counter()  # trains on each section
        self.forced: dict[str, bool] = {}  # circuits that read this, whatever is on them
        self.locks: Counter[str] = Counter()  # routes that lock each section
        self.positions: dict[str, Position | None] = dict.fromkeys(line.switches, Position.PLUS)
        self.aspects: dict[str, Aspect] = dict.fromkeys(line.signals, Aspect.STOP)
        self.directions: dict[str, Direction] = {
            track.id: track.normal_direction or (Direction.ODD if track.end else Direction.EVEN)
            for track in line.line_tracks.values()
        }
        self._without_yellow = _two_aspect_signals(line)
        self.changed: set[str] = set()  # objects whose values may differ from the last report
        self.faults: set[tuple[str, Fault]] = set()
        self.extras: dict[str, Values] = {
            thing.id: _at_rest(thing) for thing in line.objects.values()
        }

    def occupied(self, section: str) -> bool:
        return self.forced.get(section, self.axles[section] > 0)

    def count_train(self, section: str, change: int) -> None:
        self.axles[section] += change
        self.changed.add(section)
        track = self.line.track_of(section)
        if track and track.semi_automatic:
            self.note(track.id, consent=False)  # it was for one train

    def force(self, section: str, occupied: bool | None) -> None:
        """Make a track circuit lie, or with None tell the truth again."""
        if occupied is None:
            self.forced.pop(section, None)
        else:
            self.forced[section] = occupied
        self.changed.add(section)

    def count_lock(self, section: str, change: int) -> None:
        self.locks[section] += change
        self.changed.add(section)

    def detected(self, switch: str) -> Position | None:
        return None if self.has(switch, Fault.NO_DETECTION) else self.positions[switch]

    def red_is_out(self, signal: str) -> bool:
        """It should be showing red, and is dark."""
        return self.aspects[signal] is Aspect.DARK and self.has(signal, Fault.RED_LAMP)

    def has(self, object_id: str, fault: Fault) -> bool:
        return (object_id, fault) in self.faults

    def use_up(self, object_id: str, fault: Fault) -> bool:
        """For a fault that happens once. True if it was there."""
        had = self.has(object_id, fault)
        self.faults.discard((object_id, fault))
        return had

    def extra(self, object_id: str, name: str) -> Any:
        return self.extras[object_id].get(name)

    def note(self, object_id: str, **values: Any) -> None:
        if not values.items() <= self.extras[object_id].items():
            self.extras[object_id] |= values
            self.changed.add(object_id)

    def show(self, signal: str, aspect: Aspect) -> bool:
        """As far as its lamps allow. True if that is a change."""
        if aspect is Aspect.STOP and self.has(signal, Fault.RED_LAMP):
            aspect = Aspect.DARK
        elif aspect in _WITH_GREEN and self.has(signal, Fault.GREEN_LAMP):
            aspect = Aspect.DARK if signal in self._without_yellow else Aspect.YELLOW
        if self.aspects[signal] is aspect:
            return False
        self.aspects[signal] = aspect
        self.changed.add(signal)
        return True

    def turn(self, line_track: str, direction: Direction) -> None:
        self.directions[line_track] = direction
        self.changed.add(line_track)

    def values(self, object_id: str) -> Values:
        values: Values = {}
        match self.line.objects[object_id].kind:
            case "section":
                values = {"occupied": self.occupied(object_id), "locked": self.locks[object_id] > 0}
            case "switch":
                values = {"position": (self.detected(object_id) or Detection.UNDETECTED).value}
            case "signal":
                lies = self.has(object_id, Fault.FALSE_CLEAR)
                values = {"aspect": (Aspect.GREEN if lies else self.aspects[object_id]).value}
            case "line_track":
                values = {"direction": self.directions[object_id].value}
        return values | self.extras[object_id]
