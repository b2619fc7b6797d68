"""Flank protection: the switches that turn stray vehicles away from a route."""

from collections.abc import Iterator
from dataclasses import dataclass

from peregon.line.objects import Position
from peregon.line.plan import Node, Step, Way


@dataclass(frozen=True, slots=True)
class GuardRule:
    """A line file's own flank or fouling rule for routes that run over `switch` at `position`."""

    switch: str
    position: Position
    lock: tuple[str, Position] | None = None
    free: str | None = None
    unless: tuple[str, Position] | None = None


def protecting_switches(node: Node, way: Way) -> Iterator[str]:
    """Switches that protect a movement over `way` by lying at plus.

    Each unused leg is followed outwards until a signal guards it or a switch can close it. A switch
    that would have to lie at minus is not taken: plus is the position laid out for safety.
    """
    legs = [step for port, step in node.leaving.items() if port not in way.ports]
    seen: set[Step] = set()
    while legs:
        step = legs.pop()
        if step in seen or step.reverse.signal or step.direction:
            continue
        seen.add(step)
        needed = _needed_to_come_out(step)
        if needed:
            yield from (switch for switch, at in needed if at is Position.MINUS)
        else:
            legs += [turn.step for turn in step.turns]


def _needed_to_come_out(step: Step) -> list[tuple[str, Position]]:
    """What every way from the node ahead back onto this step has in common."""
    if not step.turns:
        return []
    first, *others = (turn.way.needs for turn in step.turns)
    return [(s, at) for s, at in first.items() if all(needs.get(s) is at for needs in others)]


def switches_in_track(before_signal: Step) -> dict[str, Position]:
    """Switches that lie within the receiving track behind an exit signal, set straight along it."""
    found: dict[str, Position] = {}
    step, seen = before_signal.reverse, set()
    while step not in seen and not step.direction:
        if step.signal and step.signal.governs_trains:
            return found if step.signal.role in ("exit", "route") else {}
        seen.add(step)
        straight = next((turn for turn in step.turns if not turn.way.diverging), None)
        if straight is None:
            break
        found |= straight.way.needs
        step = straight.step
    return {}
