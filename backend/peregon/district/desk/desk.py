"""Takes commands: checks each one, and sends it, carries it out, or keeps it waiting."""

from dataclasses import dataclass
from datetime import UTC, datetime

from peregon.district.automation.route_setter import RouteSetter
from peregon.district.desk.authority import Authority, Forbidden, role_may
from peregon.district.desk.clerk import Clerk
from peregon.district.desk.control import Control
from peregon.district.desk.effects import field_delay
from peregon.district.desk.orders import Order, OrderBook
from peregon.district.ids import Ids
from peregon.district.outcome import Entry, Outcome
from peregon.district.views import command_view
from peregon.interlocking.check import check
from peregon.interlocking.situation import Situation
from peregon.interlocking.subjects import object_of, resolve
from peregon.protocol.commands import (
    Command,
    FieldCommand,
    ResponsibleCommand,
    SetRoute,
    SetThroughRoute,
    Status,
)
from peregon.protocol.frames import Telecontrol
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.roles import Principal, Role

# A route can wait on the stack only for what traffic will clear by itself.
_PASSING = {
    Reason.HOSTILE_ROUTE,
    Reason.ROUTE_ALREADY_SET,
    Reason.ROUTE_BEING_SET,
    Reason.SECTION_OCCUPIED,
    Reason.SECTION_JUST_FREED,
    Reason.SECTION_LOCKED,
    Reason.FOULING_OCCUPIED,
    Reason.BLOCK_OCCUPIED,
    Reason.SWITCH_OCCUPIED,
    Reason.SWITCH_LOCKED,
    Reason.SWITCH_UNDETECTED,
    Reason.SIGNAL_OPEN,
    Reason.COMMAND_IN_FLIGHT,
}


class NotWaiting(LookupError):
    """The command neither awaits confirmation nor is on the stack."""


@dataclass(slots=True)
class _Waiting:
    order: Order
    command: FieldCommand
    who: Principal
    clear_since: float | None = None


class Desk:
    def __init__(
        self, situation: Situation, control: Control, clerk: Clerk, setter: RouteSetter, ids: Ids
    ) -> None:
        self._situation, self._line, self._timers = situation, situation.line, situation.line.timers
        self._control, self._clerk, self._setter, self._ids = control, clerk, setter, ids
        self._authority = Authority(situation, control)
        self._waiting: dict[str, _Waiting] = {}
        self.orders = OrderBook(situation)
        self.speed = 1.0  # neither a link nor a person is quicker when the clock runs fast

    def vet(self, command: Command, who: Principal) -> Command:
        """The same command with exact ids. Raises Forbidden or NameNotFound."""
        if not role_may(who.role, command):
            raise Forbidden(f"the role {who.role} may not give the command {command.type}")
        command = self._resolve(command)
        if not who.covers(stations := self._stations_of(command)):
            where = f"station {' or '.join(stations)}" if stations else "the whole district"
            raise Forbidden(f"'{who.name}' does not cover {where}")
        return command

    def check(self, command: Command, who: Principal | None) -> list[Refusal]:
        refusals = list(self._authority.refusals(command, who)) if who else []
        if isinstance(command, SetThroughRoute):
            first, second = (self._line.routes[part.route or ""] for part in self._halves(command))
            if second.id in first.hostile:
                refusals.append(Refusal(Reason.HOSTILE_ROUTE, first.start, first.id))
            refusals += [r for part in self._halves(command) for r in check(part, self._situation)]
        elif isinstance(command, FieldCommand):
            refusals += check(command, self._situation)
        else:
            refusals += self._clerk.refusals(command)
        return list(dict.fromkeys(refusals))

    def submit(self, command: Command, who: Principal | None, outcome: Outcome) -> None:
        """`who` is None for automatic route setting."""
        now = outcome.time
        command = self.vet(command, who) if who else self._resolve(command)
        order = self._new_order(command, who, now)
        order.refusals = self.check(command, who)
        passing = order.refusals and all(refusal.reason in _PASSING for refusal in order.refusals)
        if who and isinstance(command, SetRoute) and command.stack and passing:
            self._keep(order, command, who, Status.STACKED, self._timers.stacked_route)
        elif order.refusals:
            order.status = Status.REFUSED
        elif who and isinstance(command, ResponsibleCommand):
            patience = self._timers.confirmation * max(self.speed, 1)
            self._keep(order, command, who, Status.AWAITING_CONFIRMATION, patience)
        elif isinstance(command, FieldCommand):
            self._send(order, command, outcome)
        elif isinstance(command, SetThroughRoute):
            for half in self._halves(command):
                order.parts.append(part := self._new_order(half, who, now))
                part.whole = order
                self._send(part, half, outcome)
            order.sent, order.deadline = True, part.deadline
            self.orders.changed[order.id] = order
        else:
            self._clerk.carry_out(command, order.author or "", now)
            self.orders.finish(order, Status.DONE)
        self._record("command", order.author, order, outcome)

    def confirm(self, order_id: str, who: Principal, outcome: Outcome) -> None:
        """The second person's word. Every condition is checked again at this moment."""
        if who.role is not Role.SUPERVISOR:
            raise Forbidden("only a supervisor can confirm a responsible command")
        waiting = self._waiting_one(order_id, who)
        order = waiting.order
        if order.status is not Status.AWAITING_CONFIRMATION or outcome.time >= (
            order.deadline or 0
        ):
            raise NotWaiting(order_id)
        if who.name == order.author:
            raise Forbidden("a responsible command needs a second person")
        del self._waiting[order_id]
        order.confirmed_by = who.name
        if refusals := self.check(waiting.command, waiting.who):
            self.orders.finish(order, Status.REFUSED, *refusals)
        else:
            self._send(order, waiting.command, outcome)
            counters = self._control.stations[order.station or ""].counters
            counters[waiting.command.type] = counters.get(waiting.command.type, 0) + 1
        self._record("confirmation", who.name, order, outcome)

    def withdraw(self, order_id: str, who: Principal, outcome: Outcome) -> None:
        order = self._waiting_one(order_id, who).order
        in_charge = who.role is Role.DISPATCHER and self._control.duty["holder"] in (None, who.name)
        is_author = who.may_command and who.name == order.author
        if not (in_charge or is_author or who.role is Role.SUPERVISOR):
            raise Forbidden(
                "only its author, the dispatcher on duty or a supervisor can withdraw it"
            )
        self._drop(order, Status.REFUSED, Refusal(Reason.WITHDRAWN, detail=who.name))
        self._record("withdrawal", who.name, order, outcome)

    def lose_post(self, post: str) -> None:
        """Nothing waits through an outage."""
        for waiting in list(self._waiting.values()):
            if object_of(waiting.command, self._line).post == post:
                self._drop(waiting.order, Status.REFUSED, Refusal(Reason.POST_OFFLINE, post))

    def lose_store(self) -> None:
        for waiting in list(self._waiting.values()):
            self._drop(waiting.order, Status.REFUSED, Refusal(Reason.NO_JOURNAL))

    def tick(self, outcome: Outcome) -> None:
        for waiting in list(self._waiting.values()):
            order, stacked = waiting.order, waiting.order.status is Status.STACKED
            if outcome.time >= (order.deadline or 0):
                reason = Reason.WAITED_TOO_LONG if stacked else Reason.NOT_CONFIRMED
                self._drop(order, Status.TIMED_OUT, Refusal(reason))
            elif stacked:
                self._try_stacked(waiting, outcome)
        self._setter.stacked = {
            self._line.routes[waiting.command.route or ""]: waiting.clear_since is not None
            for waiting in self._waiting.values()
            if isinstance(waiting.command, SetRoute)
        }

    def _try_stacked(self, waiting: _Waiting, outcome: Outcome) -> None:
        order, refusals = waiting.order, self.check(waiting.command, waiting.who)
        if any(refusal.reason not in _PASSING for refusal in refusals):
            self._drop(order, Status.REFUSED, *refusals)
            return
        if refusals != order.refusals:
            order.refusals, self.orders.changed[order.id] = refusals, order
        waiting.clear_since = None if refusals else waiting.clear_since or outcome.time
        # The way must stay clear for longer than any loss of shunt.
        if (
            waiting.clear_since
            and outcome.time - waiting.clear_since >= self._timers.section_release
        ):
            del self._waiting[order.id]
            self._send(order, waiting.command, outcome)
            self._record("unstacked", order.author, order, outcome)

    def _waiting_one(self, order_id: str, who: Principal) -> _Waiting:
        if order_id not in self._waiting:
            raise NotWaiting(order_id)
        if not who.covers(self._stations_of(self._waiting[order_id].command)):
            raise Forbidden(f"'{who.name}' does not cover this command's station")
        return self._waiting[order_id]

    def _resolve(self, command: Command) -> Command:
        if isinstance(command, FieldCommand):
            return resolve(command, self._line, self._situation.picture)
        return self._clerk.resolve(command)

    def _stations_of(self, command: Command) -> list[str]:
        if isinstance(command, FieldCommand):
            return self._line.stations_beside(object_of(command, self._line).id)
        return self._clerk.stations_of(command)

    def _halves(self, command: SetThroughRoute) -> list[SetRoute]:
        routes = (self._line.routes[route] for route in (command.reception, command.departure))
        return [SetRoute(route=route.id, start=route.start, end=route.end) for route in routes]

    def _new_order(self, command: Command, who: Principal | None, now: float) -> Order:
        station = next(iter(self._stations_of(command)), None)
        return Order(self._ids.next("c", now), command, who.name if who else None, station, now)

    def _keep(
        self, order: Order, command: FieldCommand, who: Principal, status: Status, seconds: float
    ) -> None:
        order.status, order.deadline = status, order.time + seconds
        self._waiting[order.id] = _Waiting(order, command, who)
        self.orders.changed[order.id] = order

    def _drop(self, order: Order, status: Status, *refusals: Refusal) -> None:
        del self._waiting[order.id]
        self.orders.finish(order, status, *refusals)

    def _send(self, order: Order, command: FieldCommand, outcome: Outcome) -> None:
        expires = outcome.time + self._timers.command_expiry * max(self.speed, 1)
        order.status = Status.SENT
        order.deadline = expires + self._timers.command_effect + field_delay(command, self._line)
        self.orders.open(order, command)
        if isinstance(command, SetRoute) and command.stack is not None:
            command = command.model_copy(update={"stack": None})  # the post need not know
        until = datetime.fromtimestamp(expires, UTC)
        post = object_of(command, self._line).post
        outcome.telecontrols.append(
            (post, Telecontrol(id=order.id, expires=until, command=command))
        )
        if sending := self._authority.line_entered_by(command):
            self._control.stations[sending[0]].permitted.discard(sending[1])
        if order.author is not None:
            self._setter.holds.note(command, outcome.time)

    def _record(self, kind: str, author: str | None, order: Order, outcome: Outcome) -> None:
        view = command_view(order, self._line)
        outcome.entries.append(Entry(kind, author, dict(view)))
        outcome.commands.append(view)
