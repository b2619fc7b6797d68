"""Commands from the moment they are sent until telesignals show their effect."""

from dataclasses import dataclass, field

from peregon.district.desk.effects import shows_effect
from peregon.interlocking.situation import Situation
from peregon.interlocking.subjects import object_of, subject_of
from peregon.protocol.commands import CancelRoute, CloseSignal, Command, FieldCommand, Status
from peregon.protocol.frames import Result
from peregon.protocol.refusals import Reason, Refusal


@dataclass(slots=True, eq=False)
class Order:
    id: str
    command: Command
    author: str | None  # None is automatic route setting
    station: str | None
    time: float
    status: Status = Status.SENT
    deadline: float | None = None
    sent: bool = False
    confirmed_by: str | None = None
    refusals: list[Refusal] = field(default_factory=list)
    signal_stays_closed: bool = False  # closed by hand while the route was being set
    whole: "Order | None" = None  # the through route that this is half of
    parts: list["Order"] = field(default_factory=list)


class OrderBook:
    def __init__(self, situation: Situation) -> None:
        self._situation, self._line = situation, situation.line
        self.in_flight: dict[str, tuple[Order, FieldCommand]] = {}
        self.changed: dict[str, Order] = {}

    def open(self, order: Order, command: FieldCommand) -> None:
        """From now on the command reserves what it names."""
        self.in_flight[order.id] = order, command
        self._situation.in_flight.setdefault(subject_of(command), {})[order.id] = command
        order.sent, self.changed[order.id] = True, order
        if isinstance(command, CloseSignal | CancelRoute):
            signal = object_of(command, self._line)
            for earlier, sent in self.in_flight.values():
                if object_of(sent, self._line) is signal:
                    earlier.signal_stays_closed = True

    def answer(self, post: str, result: Result) -> None:
        order, command = self.in_flight.get(result.id, (None, None))
        if not order or not command or object_of(command, self._line).post != post:
            return
        if result.status == "refused":
            reason = Refusal(Reason.FIELD_REFUSED, detail=result.reason or "—")
            self.finish(order, Status.REFUSED, reason)
        elif order.status is Status.SENT:
            order.status = Status.ACCEPTED
            self.changed[order.id] = order
            self.observe(post)

    def observe(self, post: str) -> None:
        for order, command in list(self.in_flight.values()):
            if object_of(command, self._line).post not in self._line.posts_around[post]:
                continue
            if shows_effect(command, self._situation, order.signal_stays_closed):
                self.finish(order, Status.DONE)
            elif isinstance(command, CancelRoute):
                route = self._line.routes[command.route]
                # Wagons that stand where a shunting route ends have not entered it.
                first = route.sections_to_prove_free[:1]
                entered = any(map(self._situation.picture.occupied, first))
                if entered and self._situation.standing.get(route):
                    reason = Refusal(Reason.ROUTE_IN_USE, route.start, route.id)
                    self.finish(order, Status.REFUSED, reason)

    def expire(self, now: float) -> list[FieldCommand]:
        """Returns the commands that have just timed out."""
        late = [sent for sent in self.in_flight.values() if now >= (sent[0].deadline or now)]
        for order, _ in late:
            self.finish(order, Status.TIMED_OUT, Refusal(Reason.NO_EFFECT))
        return [command for _, command in late]

    def finish(self, order: Order, status: Status, *refusals: Refusal) -> None:
        if order.id in self.in_flight:
            subject = subject_of(self.in_flight.pop(order.id)[1])
            reserved = self._situation.in_flight
            del reserved[subject][order.id]
            if not reserved[subject]:
                del reserved[subject]
        order.status, order.refusals = status, list(refusals)
        self.changed[order.id] = order
        whole = order.whole
        if whole and all(part.status.is_final for part in whole.parts):
            worst = next((part for part in whole.parts if part.status is not Status.DONE), order)
            self.finish(whole, worst.status, *worst.refusals)
