"""Hands a shift over: both dispatchers sign one summary, and duty passes with the second."""

from peregon.district.bulletin import Bulletin
from peregon.district.desk.authority import Forbidden
from peregon.district.desk.control import Control
from peregon.district.ids import Ids
from peregon.district.outcome import Entry, Outcome, Paper
from peregon.district.paperwork.access import Declined, sign
from peregon.district.paperwork.order_log import OrderLog
from peregon.protocol.papers.base import BadPaper, Signature
from peregon.protocol.papers.handover import HandoverForm, ShiftHandover, ShiftSummary
from peregon.protocol.papers.orders import OrderView
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.roles import Principal, Role
from peregon.protocol.times import to_seconds, to_text


class Handovers:
    def __init__(self, control: Control, bulletin: Bulletin, log: OrderLog, ids: Ids) -> None:
        self._control, self._bulletin, self._log, self._ids = control, bulletin, log, ids
        self.offered: ShiftHandover | None = None

    def summary(self, orders: list[OrderView], now: float) -> ShiftSummary:
        state = self._bulletin.state(now)
        return ShiftSummary(
            time=state["time"],
            trains=state["trains"],
            orders=orders,
            last_order=self._log.last_number,
            marks=list(state["marks"].values()),
            blocks=state["blocks"],
            alarms=list(state["alarms"].values()),
            stations=state["stations"],
            posts_down=[post for post, view in state["posts"].items() if not view["online"]],
        )

    def offer(
        self, form: HandoverForm, orders: list[OrderView], who: Principal, outcome: Outcome
    ) -> ShiftHandover:
        """It replaces an earlier offer."""
        signature = sign(who, outcome.time, self._control)
        if form.to == who.name:
            raise BadPaper(
                "a shift is handed over to another person", "смену сдают другому диспетчеру"
            )
        self._withdraw(who.name, outcome)
        handover = ShiftHandover(
            id=self._ids.next("h", outcome.time),
            status="offered",
            to=form.to,
            note=form.note,
            summary=self.summary(orders, outcome.time),
            outgoing=signature,
            incoming=None,
        )
        return self._file(handover, who.name, outcome)

    def accept(self, handover_id: str, who: Principal, outcome: Outcome) -> ShiftHandover:
        handover = self._on_offer(handover_id).copy()
        if who.role is not Role.DISPATCHER or not who.covers(()):
            raise Forbidden("only a dispatcher can take a shift")
        if who.name == handover["outgoing"]["by"] or handover["to"] not in (None, who.name):
            raise Forbidden(f"this shift is offered to {handover['to'] or 'another dispatcher'}")
        signed, present = handover["summary"], self.summary([], outcome.time)
        known = {mark["id"] for mark in signed["marks"]}
        # Trains and alarms move on by themselves, but nobody signs for an order unseen.
        if (
            present["last_order"] != signed["last_order"]
            or present["blocks"].keys() - signed["blocks"].keys()
            or any(mark["id"] not in known for mark in present["marks"])
        ):
            raise Declined(Refusal(Reason.SUMMARY_OUTDATED))
        handover["status"] = "signed"
        handover["incoming"] = Signature(by=who.name, time=to_text(outcome.time))
        self._control.duty["holder"], self._control.duty["since"] = who.name, to_text(outcome.time)
        return self._file(handover, who.name, outcome)

    def withdraw(self, handover_id: str, who: Principal, outcome: Outcome) -> ShiftHandover:
        handover = self._on_offer(handover_id)
        sign(who, outcome.time, self._control, Role.SUPERVISOR)
        return self._withdraw(who.name, outcome) or handover

    def lapse(self, outcome: Outcome) -> None:
        """An offer ends when duty has passed some other way."""
        holder = self._control.duty["holder"]
        if self.offered and holder not in (None, self.offered["outgoing"]["by"]):
            self._withdraw(None, outcome)

    def _on_offer(self, handover_id: str) -> ShiftHandover:
        if self.offered is None or self.offered["id"] != handover_id:
            raise Declined(Refusal(Reason.HANDOVER_NOT_OFFERED))
        return self.offered

    def _withdraw(self, author: str | None, outcome: Outcome) -> ShiftHandover | None:
        if self.offered is None:
            return None
        handover = self.offered.copy()
        handover["status"] = "withdrawn"
        return self._file(handover, author, outcome)

    def _file(self, handover: ShiftHandover, author: str | None, outcome: Outcome) -> ShiftHandover:
        self.offered = handover if handover["status"] == "offered" else None
        self._control.duty["handover"] = handover["id"] if self.offered else None
        self._bulletin.revise("handovers", outcome.time)
        outcome.entries.append(Entry("shift_handover", author, dict(handover)))
        start, end = (
            to_seconds(handover["outgoing"]["time"]),
            None if self.offered else outcome.time,
        )
        outcome.papers.append(Paper("handover", handover["id"], start, end, handover))
        return handover
