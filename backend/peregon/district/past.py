"""Carrying on from what the store kept. Whatever the line file no longer has is let go."""

from dataclasses import dataclass, field
from typing import Any

from peregon.district.desk.orders import Order, OrderBook
from peregon.district.tracking.train import Thread
from peregon.interlocking.situation import Situation
from peregon.interlocking.standing import Claim
from peregon.interlocking.subjects import resolve
from peregon.line.names import NameNotFound
from peregon.protocol.commands import COMMANDS, FieldCommand, Status
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.state import State
from peregon.protocol.times import to_seconds


@dataclass(frozen=True, slots=True)
class Past:
    time: float
    state: State
    threads: list[Thread] = field(default_factory=list)  # recent ones, oldest first
    memory: dict[str, Any] = field(default_factory=dict)


def restore_locks(state: State, situation: Situation) -> None:
    line = situation.line
    situation.blocks |= {i: block for i, block in state["blocks"].items() if i in line.objects}
    for route_id, standing in state["routes"].items():
        route = line.routes.get(route_id)
        if route and (held := frozenset(standing["sections"]).intersection(route.sections)):
            situation.standing.at[route.station][route_id] = Claim(route, held)


def restore_orders(state: State, situation: Situation, orders: OrderBook) -> None:
    """None is sent again. Those in flight stay reserved: the field may be obeying them."""
    for view in state["commands"].values():
        command = COMMANDS.validate_python(view["command"])
        time, deadline = to_seconds(view["time"]), to_seconds(view["deadline"] or view["time"])
        order = Order(view["id"], command, view["author"], view["station"], time)
        order.status, order.deadline = Status(view["status"]), deadline
        order.sent, order.confirmed_by = view["sent"], view["confirmed_by"]
        try:
            if order.status.in_flight and isinstance(command, FieldCommand):
                orders.open(order, resolve(command, situation.line, situation.picture))
                continue
        except NameNotFound:
            pass
        orders.finish(order, Status.TIMED_OUT, Refusal(Reason.RESTARTED))
