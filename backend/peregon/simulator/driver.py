"""How fast a driver may go, given the signals and limits ahead."""

from math import inf

from peregon.line.plan import NodeKind, Step
from peregon.protocol.values import TRAIN_ASPECTS, Aspect
from peregon.simulator.equipment import Equipment
from peregon.traction.performance import KMH, SHORT_OF_SIGNAL, SPEED_ON_YELLOW

# Each holds from its signal until the next one is passed, or seen to clear.
CAUTION = {
    Aspect.YELLOW: SPEED_ON_YELLOW,
    Aspect.TWO_YELLOWS: 50 * KMH,
    Aspect.TWO_YELLOWS_BAR: SPEED_ON_YELLOW,
    Aspect.FLASHING_YELLOW_WHITE: 40 * KMH,
}
_LEAST_SIGHT = 200.0

Target = tuple[float, float]  # metres ahead, and the speed allowed from there on


def look_ahead(head: Step, to_end: float, sight: float, equipment: Equipment) -> list[Target]:
    """The limits within sight. A stop, if there is one, is the last."""
    targets: list[Target] = []
    step, distance, sight = head, to_end, sight + _LEAST_SIGHT
    while distance < sight:
        turn = step.follow(equipment.positions.__getitem__)
        limit = inf
        if step.signal and step.signal.governs_trains:
            aspect = equipment.aspects[step.signal.id]
            limit = CAUTION.get(aspect, inf) if aspect in TRAIN_ASPECTS else 0
        elif step.direction and turn and turn.step.direction:
            # On the wrong line there are only cab signals.
            limit = 0 if equipment.occupied(turn.step.section) else inf
        if step.node.kind is NodeKind.BOUNDARY:
            break
        if turn is None or limit == 0:
            targets.append((distance - min(SHORT_OF_SIGNAL, step.length / 2), 0))
            break
        step = turn.step
        targets.append((distance, min(limit, min(step.speed, turn.way.speed) * KMH)))
        distance += step.length
    return targets


def next_signal_is_clear(head: Step, equipment: Equipment) -> bool:
    for step in (head, *(() if head.signal else head.onward(equipment.positions.__getitem__))):
        if step.signal and step.signal.governs_trains:
            return equipment.aspects[step.signal.id] in TRAIN_ASPECTS
        if step.direction and step is not head:
            break
    return head.direction is not None and head.signal is None
