"""Commands from the moment they are given until telesignals show their effect."""

from dataclasses import dataclass, field

from peregon.interlocking.situation import Situation
from peregon.interlocking.subjects import object_of, subject_of
from peregon.protocol.commands import (
    CancelRoute,
    ChangeDirection,
    ClearSignal,
    CloseSignal,
    Command,
    FieldCommand,
    SetRoute,
    Status,
    ThrowSwitch,
)
from peregon.protocol.frames import Result
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.values import CLOSED_ASPECTS


@dataclass(slots=True, eq=False)
class Order:
    id: str
    command: Command
    author: str | None  # None is automatic route setting
    station: str | None
    time: float
    status: Status = Status.SENT
    deadline: float | None = None
    refusals: list[Refusal] = field(default_factory=list)
    signal_stays_closed: bool = False  # closed by hand while the route was being set


class OrderBook:
    def __init__(self, situation: Situation) -> None:
        self._situation, self._line = situation, situation.line
        self.in_flight: dict[str, tuple[Order, FieldCommand]] = {}
        self.changed: dict[str, Order] = {}

    def open(self, order: Order, command: FieldCommand) -> None:
        """From now on the command reserves what it names."""
        self.in_flight[order.id] = order, command
        self._situation.in_flight.setdefault(subject_of(command), {})[order.id] = command
        self.changed[order.id] = order
        if isinstance(command, CloseSignal | CancelRoute):
            signal = object_of(command, self._line)
            for earlier, sent in self.in_flight.values():
                if object_of(sent, self._line) is signal:
                    earlier.signal_stays_closed = True

    def time_allowed(self, command: FieldCommand) -> float:
        timers = self._line.timers
        if isinstance(command, CancelRoute):
            shunting = self._line.routes[command.route].is_shunting
            delay = timers.cancel_shunting if shunting else timers.cancel_train
            return delay + timers.command_effect
        return timers.command_effect

    def answer(self, post: str, result: Result) -> None:
        order, command = self.in_flight.get(result.id, (None, None))
        if not order or not command or object_of(command, self._line).post != post:
            return
        if result.status == "refused":
            reason = Refusal(Reason.FIELD_REFUSED, detail=result.reason or "—")
            self._finish(order, Status.REFUSED, reason)
        elif order.status is Status.SENT:
            order.status = Status.ACCEPTED
            self.changed[order.id] = order
            self.observe(post)

    def observe(self, post: str) -> None:
        for order, command in list(self.in_flight.values()):
            if object_of(command, self._line).post != post:
                continue
            if self._shows_effect(order, command):
                self._finish(order, Status.DONE)
            elif isinstance(command, CancelRoute):
                route = self._line.routes[command.route]
                claim = self._situation.standing.get(route)
                if claim and self._situation.picture.occupied(route.sections[0]):
                    reason = Refusal(Reason.ROUTE_IN_USE, route.start, route.id)
                    self._finish(order, Status.REFUSED, reason)

    def tick(self, now: float) -> None:
        for order, _ in list(self.in_flight.values()):
            if order.deadline is not None and now >= order.deadline:
                self._finish(order, Status.TIMED_OUT, Refusal(Reason.NO_EFFECT))

    def _shows_effect(self, order: Order, command: FieldCommand) -> bool:
        picture, standing = self._situation.picture, self._situation.standing
        match command:
            case SetRoute():
                route = self._line.routes[command.route or ""]
                signalled = picture.is_open(route.start) or order.signal_stays_closed
                return bool(standing.get(route)) and signalled
            case CancelRoute():
                route = self._line.routes[command.route]
                return (
                    not standing.get(route)
                    and not any(
                        claim.route is route and route.sections[0] in claim.held
                        for claim in standing.presumed(route.station)
                    )
                    and picture.locked(route.sections[0]) is not None
                )
            case ClearSignal():
                return picture.is_open(command.signal)
            case CloseSignal():
                return picture.aspect(command.signal) in CLOSED_ASPECTS
            case ThrowSwitch():
                return picture.position(command.switch) is command.position
            case ChangeDirection():
                return picture.direction(command.line_track) is command.direction

    def _finish(self, order: Order, status: Status, *refusals: Refusal) -> None:
        subject = subject_of(self.in_flight.pop(order.id)[1])
        reserved = self._situation.in_flight
        del reserved[subject][order.id]
        if not reserved[subject]:
            del reserved[subject]
        order.status, order.refusals = status, list(refusals)
        self.changed[order.id] = order
