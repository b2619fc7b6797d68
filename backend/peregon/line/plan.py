"""The track plan as a graph: pieces of track between nodes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from math import inf
from typing import NamedTuple

from peregon.line.objects import Direction, Position, Signal

PositionOf = Callable[[str], Position | None]


class NodeKind(StrEnum):
    JOINT = "joint"  # ports a, b; insulated where the sections differ
    SWITCH = "switch"  # ports toe, +, -
    SLIP = "slip"  # ports a1, a2, b1, b2
    CROSSING = "crossing"  # ports a1, a2, b1, b2; a1 runs to b1, a2 to b2
    BUFFER = "buffer"  # port a, here and below
    TRAP = "trap"
    BOUNDARY = "boundary"


@dataclass(frozen=True, slots=True, eq=False)
class Way:
    """One way through a node, and how switches must lie for it."""

    ports: tuple[str, str]
    needs: Mapping[str, Position] = field(default_factory=dict)
    diverging: bool = False
    speed: float = inf  # km/h


@dataclass(slots=True, eq=False, repr=False)
class Node:
    kind: NodeKind
    name: str = ""
    station: str | None = None
    section: str | None = None
    ways: tuple[Way, ...] = ()
    leaving: dict[str, Step] = field(default_factory=dict)


class Turn(NamedTuple):
    """A way on from the end of a step."""

    step: Step
    way: Way


@dataclass(slots=True, eq=False, repr=False)
class Step:
    """A piece of track inside one section, taken in one direction."""

    index: int
    section: str
    length: float  # m
    speed: float  # km/h
    node: Node  # where it leads
    port: str
    direction: Direction | None = None  # known on the open line only
    signal: Signal | None = None  # at the far end, facing this movement
    reverse: Step = field(init=False)
    turns: tuple[Turn, ...] = ()

    def follow(self, position_of: PositionOf) -> Turn | None:
        """The way on as the switches lie, if they give one."""
        for turn in self.turns:
            needs = turn.way.needs
            if not needs or all(position_of(switch) == at for switch, at in needs.items()):
                return turn
        return None

    def onward(self, position_of: PositionOf) -> Iterator[Step]:
        """The steps after this one as the switches lie. Stops where the track comes round."""
        seen, step = {self}, self
        while (turn := step.follow(position_of)) and turn.step not in seen:
            step = turn.step
            seen.add(step)
            yield step


End = tuple[Node, str]


def joint() -> Node:
    return Node(NodeKind.JOINT, ways=(Way(("a", "b")),))


class TrackPlan:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.steps_in: dict[str, list[Step]] = defaultdict(list)
        self.before_signal: dict[str, Step] = {}

    def lay(self, start: End, end: End, section: str, length: float, speed: float) -> Step:
        """Lay a piece of track and return the step from `start` to `end`."""
        forward = Step(len(self.steps), section, length, speed, *end)
        backward = Step(len(self.steps) + 1, section, length, speed, *start)
        forward.reverse, backward.reverse = backward, forward
        start[0].leaving[start[1]] = forward
        end[0].leaving[end[1]] = backward
        self.steps += (forward, backward)
        self.steps_in[section] += (forward, backward)
        return forward

    def connect(self) -> None:
        """Work out every step's turns, once all track is laid."""
        for step in self.steps:
            step.turns = tuple(
                Turn(step.node.leaving[there], way)
                for way in step.node.ways
                for here, there in (way.ports, way.ports[::-1])
                if here == step.port and there in step.node.leaving
            )
            if step.signal:
                self.before_signal[step.signal.id] = step

    @property
    def nodes(self) -> list[Node]:
        return list(dict.fromkeys(step.node for step in self.steps))

    def entrances(self, section: str) -> list[Step]:
        """The steps by which a train can come into a section, or start from its dead end."""
        return [
            step
            for step in self.steps_in[section]
            if all(turn.step.section != section for turn in step.reverse.turns)
        ]

    def neighbours(self, section: str) -> list[str]:
        touching = (turn.step.section for step in self.steps_in[section] for turn in step.turns)
        return [other for other in dict.fromkeys(touching) if other != section]
