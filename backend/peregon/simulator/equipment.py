"""Track circuits, switch machines and lamps: the state that the posts report."""

from collections import Counter

from peregon.line.model import Line
from peregon.line.objects import Direction, Position
from peregon.protocol.values import Aspect, Detection, Values


class Equipment:
    def __init__(self, line: Line) -> None:
        self.line = line
        self.axles: Counter[str] = Counter()  # trains on each section
        self.forced: dict[str, bool] = {}  # circuits that read this, whatever is on them
        self.locks: Counter[str] = Counter()  # routes that lock each section
        self.positions: dict[str, Position | None] = dict.fromkeys(line.switches, Position.PLUS)
        self.moving: dict[str, tuple[Position, float]] = {}  # where to, and when it gets there
        self.aspects: dict[str, Aspect] = dict.fromkeys(line.signals, Aspect.STOP)
        self.directions: dict[str, Direction] = {
            track.id: track.normal_direction or (Direction.ODD if track.end else Direction.EVEN)
            for track in line.line_tracks.values()
        }
        self.changed: set[str] = set()  # objects whose values may differ from the last report

    def occupied(self, section: str) -> bool:
        return self.forced.get(section, self.axles[section] > 0)

    def count_train(self, section: str, change: int) -> None:
        self.axles[section] += change
        self.changed.add(section)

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

    def throw(self, switch: str, position: Position, now: float) -> None:
        if self.target(switch) is not position:
            self.positions[switch] = None
            self.moving[switch] = position, now + self.line.timers.switch_throw
            self.changed.add(switch)

    def target(self, switch: str) -> Position | None:
        return self.moving[switch][0] if switch in self.moving else self.positions[switch]

    def finish_throws(self, now: float) -> None:
        for switch, (position, done_at) in list(self.moving.items()):
            if now >= done_at:
                del self.moving[switch]
                self.positions[switch] = position
                self.changed.add(switch)

    def show(self, signal: str, aspect: Aspect) -> bool:
        """True if that is a change."""
        if self.aspects[signal] is aspect:
            return False
        self.aspects[signal] = aspect
        self.changed.add(signal)
        return True

    def turn(self, line_track: str, direction: Direction) -> None:
        self.directions[line_track] = direction
        self.changed.add(line_track)

    def values(self, object_id: str) -> Values:
        match self.line.objects[object_id].kind:
            case "section":
                return {"occupied": self.occupied(object_id), "locked": self.locks[object_id] > 0}
            case "switch":
                return {"position": (self.positions[object_id] or Detection.UNDETECTED).value}
            case "signal":
                return {"aspect": self.aspects[object_id].value}
        return {"direction": self.directions[object_id].value}
