"""How fast a driver may go, given the signals and limits ahead."""

from itertools import chain
from math import inf

from peregon.line.plan import NodeKind, Step
from peregon.protocol.training import Fault
from peregon.protocol.values import TRAIN_ASPECTS, Aspect
from peregon.simulator.equipment import Equipment
from peregon.traction.performance import KMH, SHORT_OF_SIGNAL, SPEED_ON_TWO_YELLOWS, SPEED_ON_YELLOW

ON_SIGHT = 20 * KMH

# Each holds from its signal until the next one is passed, or seen to clear.
CAUTION = {
    Aspect.YELLOW: SPEED_ON_YELLOW,
    Aspect.TWO_YELLOWS: SPEED_ON_TWO_YELLOWS,
    Aspect.TWO_YELLOWS_BAR: SPEED_ON_YELLOW,
    Aspect.FLASHING_YELLOW_WHITE: 40 * KMH,
    Aspect.CALLING_ON: ON_SIGHT,
}
_LEAST_SIGHT = 200.0
_OVERRUN = 15.0

Target = tuple[float, float]  # metres ahead, and the speed allowed from there on


def look_ahead(
    head: Step, to_end: float, sight: float, equipment: Equipment, *, on_sight: bool, may_pass: bool
) -> list[Target]:
    """The limits within sight. A stop, if there is one, is the last.

    `may_pass` lets the train go on from the block that it is in, whatever the signal shows.
    """
    targets: list[Target] = []
    step, distance, sight = head, to_end, sight + _LEAST_SIGHT
    while distance < sight and step.node.kind is not NodeKind.BOUNDARY:
        turn = step.follow(equipment.positions.__getitem__)
        limit = ON_SIGHT if may_pass and step is head else limit_at(step, equipment)
        if turn and limit == 0 and step.signal and equipment.has(step.signal.id, Fault.OVERRUN):
            return [*targets, (distance + _OVERRUN, 0)]
        if turn and turn.step.section != step.section and (on_sight or limit == ON_SIGHT):
            on_sight, limit = True, 0 if equipment.axles[turn.step.section] else limit
        if turn is None or limit == 0:
            return [*targets, (distance - min(SHORT_OF_SIGNAL, step.length / 2), 0)]
        step = turn.step
        targets.append(
            (distance, min(limit, equipment.restrictions.speed_on(step), turn.way.speed * KMH))
        )
        distance += step.length
    return targets


def limit_at(step: Step, equipment: Equipment) -> float:
    """The speed at which a train may pass the end of a step, by its signal."""
    if step.signal and step.signal.governs_trains:
        aspect = equipment.aspects[step.signal.id]
        return CAUTION.get(aspect, inf if aspect in TRAIN_ASPECTS else 0)
    # On the wrong line there are only cab signals.
    beyond = step.turns[0].step if step.direction and step.turns else None
    return 0 if beyond and beyond.direction and equipment.occupied(beyond.section) else inf


def stands_at_empty_block(head: Step, equipment: Equipment) -> bool:
    """The block signal says stop, though no train is beyond: after a wait, go on at sight."""
    beyond = head.turns[0].step if head.direction and head.turns else None
    return bool(
        beyond
        and beyond.direction
        and limit_at(head, equipment) == 0
        and not equipment.axles[beyond.section]
    )


def next_signal_is_clear(head: Step, equipment: Equipment) -> bool:
    for step in chain([head], () if head.signal else head.onward(equipment.positions.__getitem__)):
        if step.signal and step.signal.governs_trains:
            return equipment.aspects[step.signal.id] in TRAIN_ASPECTS
        if step.direction and step is not head:
            break
    return head.direction is not None and head.signal is None
