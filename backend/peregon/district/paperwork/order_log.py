"""The log of registered orders. An order is never changed or removed; a later one cancels it."""

from collections.abc import Mapping
from typing import cast

from pydantic import TypeAdapter, ValidationError

from peregon.district.bulletin import Bulletin
from peregon.district.outcome import Entry, Outcome, Paper
from peregon.district.paperwork.access import Declined
from peregon.district.paperwork.marks import Marks
from peregon.district.paperwork.order_drafts import draft_order
from peregon.district.paperwork.order_templates import TEMPLATES
from peregon.line.model import Line
from peregon.protocol.frames import describe
from peregon.protocol.papers import marks
from peregon.protocol.papers.base import BadPaper, Signature
from peregon.protocol.papers.marks import MarkView
from peregon.protocol.papers.orders import Acknowledgement, OrderDraft, OrderForm, OrderView
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.times import to_seconds

_MARKS: dict[str, TypeAdapter[marks.Mark]] = {
    "closure": TypeAdapter(marks.Closure),
    "possession": TypeAdapter(marks.Possession),
    "restriction": TypeAdapter(marks.Restriction),
    "isolation": TypeAdapter(marks.Isolation),
}


class OrderLog:
    """What an order forbids holds at once. What it allows waits for every acknowledgement."""

    def __init__(self, line: Line, bulletin: Bulletin, marks: Marks) -> None:
        self._line, self._bulletin, self._marks = line, bulletin, marks
        self.awaited: dict[str, OrderView] = bulletin.told("orders")
        self.last_number = 0

    def restore(self, orders: Mapping[str, OrderView], last_number: int) -> None:
        self.last_number = last_number
        for number, order in orders.items():
            self._bulletin.set("orders", number, order)

    def draft(
        self, form: OrderForm, cancelled: OrderView | None, signature: Signature, now: float
    ) -> tuple[OrderDraft, MarkView | None]:
        """The order and the mark that it would enter. `cancelled` is the order that it names."""
        draft = draft_order(form, self._line)
        if number := draft["blanks"].get("order"):
            if cancelled is None:
                raise BadPaper(f"there is no order {number}", f"приказа № {number} нет")
            if "cancelled_by" in cancelled:
                raise Declined(Refusal(Reason.ORDER_CANCELLED, detail=number))
            told = [station for station in cancelled["stations"] if station in self._line.stations]
            draft["stations"] = list(dict.fromkeys(told + draft["stations"]))
        kind = TEMPLATES[draft["template"]].enters
        return draft, kind and self._marks.draft(_mark_of(kind, draft["blanks"]), signature, now)

    def issue(
        self, form: OrderForm, cancelled: OrderView | None, signature: Signature, outcome: Outcome
    ) -> OrderView:
        draft, mark = self.draft(form, cancelled, signature, outcome.time)
        self.last_number += 1
        entry = {"number": self.last_number, "issued": signature, "in_effect": None}
        order = cast(OrderView, {**draft, **entry, "acknowledged": {}})
        order = self._advance(order, "order", signature, outcome)
        if mark:
            mark["order"] = order["number"]
            self._marks.enter(mark, outcome)
        if cancelled:
            cancelled = cancelled.copy()
            cancelled["cancelled_by"] = order["number"]
            self._keep(cancelled, outcome)
        return order

    def acknowledge(
        self, order: OrderView, station: str, word: Acknowledgement, outcome: Outcome
    ) -> OrderView:
        if station not in order["stations"]:
            raise BadPaper(f"order {order['number']} is not addressed to '{station}'")
        if station in order["acknowledged"]:
            return order
        if "cancelled_by" in order:
            raise Declined(Refusal(Reason.ORDER_CANCELLED, detail=str(order["number"])))
        order = order.copy()
        order["acknowledged"] = order["acknowledged"] | {station: word}
        signature = Signature(by=word["by"], time=word["time"])
        return self._advance(order, "order_acknowledged", signature, outcome, station=station)

    def _advance(
        self, order: OrderView, kind: str, signature: Signature, outcome: Outcome, **more: str
    ) -> OrderView:
        if order["acknowledged"].keys() >= set(order["stations"]) & self._line.stations.keys():
            order["in_effect"] = signature["time"]
        outcome.entries.append(Entry(kind, signature["by"], {**order, **more}))
        self._keep(order, outcome)
        for mark in list(self._marks.live.values()) if order["in_effect"] else ():
            if _ends(order, mark):
                by_order = Signature(by=order["issued"]["by"], time=signature["time"])
                self._marks.end(mark, by_order, outcome)
        return order

    def _keep(self, order: OrderView, outcome: Outcome) -> None:
        number, settled = str(order["number"]), order["in_effect"] or "cancelled_by" in order
        self._bulletin.set("orders", number, None if settled else order)
        self._bulletin.revise("orders", outcome.time)
        issued = to_seconds(order["issued"]["time"])
        outcome.papers.append(Paper("order", number, issued, issued if settled else None, order))


def _ends(order: OrderView, mark: MarkView) -> bool:
    """A reopening leaves alone whatever was closed after it was written."""
    blanks, issued = order["blanks"], order["issued"]["time"]
    if "order" in blanks:
        return mark.get("order") == int(blanks["order"])
    earlier = max(mark["start"], mark["entered"]["time"]) <= issued
    return (
        mark["kind"] in TEMPLATES[order["template"]].ends
        and mark["object"] == blanks["track"]
        and earlier
        and mark.get("order", 0) < order["number"]
    )


def _mark_of(kind: str, blanks: dict[str, str]) -> marks.Mark:
    fields: dict[str, object] = {"object": blanks["track"], "text": blanks.get("reason", "")}
    fields |= {
        name: blanks[name] for name in ("start", "end", "from_km", "to_km") if name in blanks
    }
    if "speed" in blanks:
        fields["speed"] = int(blanks["speed"])
    try:
        return _MARKS[kind].validate_python(fields)
    except ValidationError as error:
        raise BadPaper(describe(error.errors())) from error
