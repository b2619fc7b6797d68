"""Every path that a movement can take from a signal to the next place where a route ends."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto

from peregon.line.objects import Position, SignalKind
from peregon.line.plan import NodeKind, Step, Turn

MAX_PATHS_TRIED = 20_000
_ENDS = (NodeKind.BUFFER, NodeKind.BOUNDARY)


class TooManyPaths(ValueError):
    """A signal faces more combinations of switches than any real interlocking has."""


class Verdict(Enum):
    GO_ON = auto()
    ARRIVED = auto()
    NO_ROUTE = auto()


@dataclass(frozen=True, slots=True)
class Path:
    turns: tuple[Turn, ...]
    switches: dict[str, Position]

    @property
    def last(self) -> Step:
        return self.turns[-1].step

    @property
    def sections(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(turn.step.section for turn in self.turns))

    @property
    def cost(self) -> tuple[int, int, float]:
        """The main route is the one with the fewest diverging moves, then the shortest."""
        diverging = sum(turn.way.diverging for turn in self.turns)
        return diverging, len(self.switches), sum(turn.step.length for turn in self.turns)


def paths_from(before_signal: Step, judge: Callable[[Path], Verdict]) -> Iterator[Path]:
    open_paths = [Path((turn,), {}) for turn in before_signal.turns]
    for _ in range(MAX_PATHS_TRIED):
        if not open_paths:
            return
        path = open_paths.pop()
        verdict = judge(path)
        if verdict is Verdict.ARRIVED:
            yield path
        elif verdict is Verdict.GO_ON:
            open_paths += [
                Path((*path.turns, turn), {**path.switches, **turn.way.needs})
                for turn in reversed(path.last.turns)
                if _may_take(path, turn)
            ]
    raise TooManyPaths


def _may_take(path: Path, turn: Turn) -> bool:
    if any(path.switches.get(switch, at) != at for switch, at in turn.way.needs.items()):
        return False
    if turn.step.section != path.last.section:
        return all(earlier.step.section != turn.step.section for earlier in path.turns)
    return all(earlier.step is not turn.step for earlier in path.turns)


def leaves_station(step: Step) -> bool:
    return any(turn.step.direction for turn in step.turns)


def end_of_train_route(path: Path) -> Verdict:
    last = path.last
    if leaves_station(last) or (last.signal and last.signal.governs_trains):
        return Verdict.ARRIVED
    if last.node.kind is NodeKind.BUFFER and _behind_exit_signal(path):
        return Verdict.ARRIVED
    return Verdict.GO_ON if last.turns else Verdict.NO_ROUTE


def end_of_main_route(path: Path) -> Verdict:
    """From a main signal, a route may also run to any end of the track."""
    return Verdict.ARRIVED if path.last.node.kind in _ENDS else end_of_train_route(path)


def _behind_exit_signal(path: Path) -> bool:
    """A dead end is a receiving track only if a train can be signalled out of it again."""
    opposing = (turn.step.reverse.signal for turn in path.turns)
    return any(s and s.role in (SignalKind.EXIT, SignalKind.ROUTE) for s in opposing)


def end_of_shunting_route(path: Path) -> Verdict:
    last = path.last
    if last.signal or leaves_station(last) or last.node.kind in _ENDS:
        return Verdict.ARRIVED
    return Verdict.GO_ON if last.turns else Verdict.NO_ROUTE
