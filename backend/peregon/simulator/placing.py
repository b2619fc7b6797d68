"""An instructor's hand on a line worked from signal to signal: trains put on, turned, taken off."""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from math import inf

from peregon.graph.schedule import Run
from peregon.line.model import Line
from peregon.line.plan import NodeKind, Step
from peregon.protocol.training import CannotDo
from peregon.simulator.equipment import Equipment
from peregon.simulator.train import Happening, Piece, Train
from peregon.traction.performance import SHORT_OF_SIGNAL
from peregon.traction.stock import train_of

PLACED = "placed"
_SHORTEST = 60.0  # metres; a shorter train could cross a section between two steps, unseen


def way_to_signal(step: Step) -> list[Step]:
    """Empty if a switch or an end comes first: nothing would stop a train there."""
    way = [step]
    while not (step.signal and step.signal.governs_trains):
        if step.node.kind is not NodeKind.JOINT or (step := step.turns[0].step) in way:
            return []
        way.append(step)
    return way


def ways_in(line: Line) -> dict[str, list[Step]]:
    """From each end of the track to its first signal, by the section at that end."""
    return {
        section: way for section, step in line.track_ends.items() if (way := way_to_signal(step))
    }


def placed_run(number: str, section: str, line: Line, now: float) -> Run:
    """The train is as long as its category's, or as the track in front of the first signal."""
    category, room = line.numbers.category(number), _room(ways_in(line)[section])
    usual = train_of(category, line)
    performance = replace(usual, length=min(usual.length, max(room, _SHORTEST)))
    return Run(f"{PLACED} {number} {section}", number, category, performance, (), None, now)


def put_on(number: str, section: str, equipment: Equipment, now: float) -> Train:
    way, run = ways_in(equipment.line)[section], placed_run(number, section, equipment.line, now)
    _prove_clear(way, equipment)
    equipment.count_train(section, +1)
    limits = (equipment.restrictions.speed_on(step) for step in way)
    speed = min(run.performance.top_speed, run.performance.speed_to_reach(0, _room(way)), *limits)
    from_rest = way[0].reverse.node.kind is NodeKind.BUFFER
    entered = Happening(number, "entered", None, now)
    return Train(run, deque([Piece(way[0], 0)]), 0 if from_rest else speed, happenings=[entered])


def turn_round(train: Train, equipment: Equipment) -> None:
    tail, number = train.odometer - train.run.performance.length, train.run.number
    if train.speed or tail < train.pieces[0].start:
        raise CannotDo(f"train {number} can be turned only when it stands")
    way = way_to_signal(train.pieces[0].step.reverse)
    if not way:
        raise CannotDo(f"no signal would face train {number} before the next switch")
    own = {piece.step.section for piece in train.pieces}
    _prove_clear((step for step in way if step.section not in own), equipment)
    train.pieces = deque(
        Piece(piece.step.reverse, -piece.start - piece.step.length)
        for piece in reversed(train.pieces)
    )
    train.odometer, train.stay, train.caution = -tail, None, inf


def take_off(train: Train, equipment: Equipment, now: float) -> None:
    while train.pieces:
        equipment.count_train(train.pieces.pop().step.section, -1)
    train.happenings.append(Happening(train.run.number, "left", None, now))


def _room(way: list[Step]) -> float:
    metres = sum(step.length for step in way)
    return metres - min(SHORT_OF_SIGNAL, way[-1].length / 2) - 1


def _prove_clear(way: Iterable[Step], equipment: Equipment) -> None:
    for step in way:
        if equipment.axles[step.section] or equipment.locks[step.section]:
            name = equipment.line.sections[step.section].name
            raise CannotDo(f"section {name} is occupied, or locked in a route")
