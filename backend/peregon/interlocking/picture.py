"""What the posts have reported. Everything starts unknown."""

from collections.abc import Iterable, Mapping
from enum import Enum, auto

from peregon.line.model import Line
from peregon.line.objects import Direction, Position
from peregon.protocol.values import CLOSED_ASPECTS, CORE_VALUES, Values

_POSITIONS: dict[str | None, Position] = {position.value: position for position in Position}


class Occupancy(Enum):
    FREE = auto()
    OCCUPIED = auto()
    JUST_FREED = auto()  # under a train a moment ago, so this may be a loss of shunt
    UNKNOWN = auto()


class Picture:
    def __init__(self, line: Line) -> None:
        # A values dict is replaced, never changed, so one that was handed out stays true.
        self.values: dict[str, Values] = {
            thing.id: dict.fromkeys(CORE_VALUES[thing.kind]) for thing in line.objects.values()
        }
        self._line = line
        self.closed_at: dict[str, float] = {}  # when each signal last went to stop
        self.online: set[str] = set()
        self.just_freed: dict[str, float] = {}  # section → when it may be believed

    def forget(self, post: str) -> dict[str, Values]:
        """Returns what changed, as it was; so does `update`."""
        return self._replace({i: dict.fromkeys(self.values[i]) for i in self._line.posts[post]})

    def update(self, reported: dict[str, Values], full_of: str | None = None) -> dict[str, Values]:
        """A post's full frame also says afresh which indications the post has."""
        objects, whole = self._line.objects, self._line.posts[full_of] if full_of else ()
        fresh: dict[str, Values] = {i: dict.fromkeys(CORE_VALUES[objects[i].kind]) for i in whole}
        for object_id, values in reported.items():
            fresh[object_id] = fresh.get(object_id, self.values[object_id]) | values
        return self._replace(fresh)

    def _replace(self, fresh: dict[str, Values]) -> dict[str, Values]:
        before = {i: self.values[i] for i, values in fresh.items() if values != self.values[i]}
        self.values.update(fresh)
        return before

    def occupied(self, section: str) -> bool | None:
        return self.values[section]["occupied"]  # type: ignore[no-any-return]

    def locked(self, section: str) -> bool | None:
        return self.values[section]["locked"]  # type: ignore[no-any-return]

    def occupancy(self, section: str) -> Occupancy:
        occupied = self.occupied(section)
        if occupied is None:
            return Occupancy.UNKNOWN
        if occupied:
            return Occupancy.OCCUPIED
        return Occupancy.JUST_FREED if section in self.just_freed else Occupancy.FREE

    def position(self, switch: str) -> Position | None:
        """None for a switch that is undetected, too."""
        return _POSITIONS.get(self.values[switch]["position"])

    def aspect(self, signal: str) -> str | None:
        return self.values[signal]["aspect"]  # type: ignore[no-any-return]

    def is_open(self, signal: str) -> bool:
        aspect = self.aspect(signal)
        return aspect is not None and aspect not in CLOSED_ASPECTS

    def direction(self, line_track: str) -> Direction | None:
        direction = self.values[line_track]["direction"]
        return Direction(direction) if direction else None

    def flag(self, object_id: str, name: str) -> bool | None:
        """An indication that not every post has. One that was never reported is not fitted."""
        return self.values[object_id].get(name, False)  # type: ignore[no-any-return]

    def not_in_position(self, positions: Mapping[str, Position]) -> list[str]:
        """Those of these switches that are not detected as wanted."""
        return [switch for switch, at in positions.items() if self.position(switch) is not at]

    def lies_for(self, positions: Iterable[tuple[str, Position]]) -> bool:
        return all(self.position(switch) is position for switch, position in positions)
