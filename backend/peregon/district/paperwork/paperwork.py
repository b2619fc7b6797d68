"""Takes each paper from someone who may write it."""

from collections.abc import Mapping

from peregon.district.bulletin import Bulletin
from peregon.district.desk.control import Control
from peregon.district.ids import Ids
from peregon.district.outcome import Outcome
from peregon.district.paperwork.access import sign
from peregon.district.paperwork.cards import fill_card, live_train
from peregon.district.paperwork.corrections import Corrector
from peregon.district.paperwork.handover import Handovers
from peregon.district.paperwork.marks import Marks
from peregon.district.paperwork.order_log import OrderLog
from peregon.district.tracking.tracker import Tracker
from peregon.district.tracking.train import Thread, Train
from peregon.interlocking.situation import Situation
from peregon.interlocking.subjects import exact_id
from peregon.line.names import NameNotFound
from peregon.protocol.papers.base import BadPaper, Signature
from peregon.protocol.papers.cards import CardForm, FiledCard
from peregon.protocol.papers.corrections import Correction
from peregon.protocol.papers.marks import Mark, MarkKind, MarkView
from peregon.protocol.papers.orders import Acknowledgement, OrderView, ReadBack
from peregon.protocol.roles import Principal, Role

# Besides the dispatcher on duty.
_MAY_MARK: dict[MarkKind, tuple[Role, ...]] = {
    "wagons": (Role.DUTY_OFFICER, Role.INTEGRATOR),
    "stabled": (Role.DUTY_OFFICER, Role.INTEGRATOR),
    "delay": (Role.SUPERVISOR, Role.INTEGRATOR),
    "note": (Role.DUTY_OFFICER, Role.SUPERVISOR, Role.INTEGRATOR),
}
Threads = Mapping[str, Thread]


class Paperwork:
    """Its methods raise Forbidden, Declined, BadPaper or NameNotFound before any change."""

    def __init__(
        self, situation: Situation, control: Control, tracker: Tracker, bulletin: Bulletin, ids: Ids
    ) -> None:
        self._situation, self._control, self._tracker = situation, control, tracker
        self._bulletin, self._ids = bulletin, ids
        self.marks = Marks(situation, bulletin, ids)
        self.orders = OrderLog(situation.line, bulletin, self.marks)
        self.handovers = Handovers(control, bulletin, self.orders, ids)

    def sign(self, who: Principal, now: float, *others: Role) -> Signature:
        """For a paper about the whole district, by the dispatcher on duty or these others."""
        return sign(who, now, self._control, *others)

    def add_mark(self, form: Mark, stored: Threads, who: Principal, outcome: Outcome) -> MarkView:
        now, stations = outcome.time, self.marks.stations_of(form)
        signature = sign(who, now, self._control, *_MAY_MARK.get(form.kind, ()), stations=stations)
        mark = self.marks.draft(form, signature, now)
        if "train" in mark:
            train = self._train(mark["train"], stored)
            mark["train"], mark["number"] = train.id, train.number
        if "caused_by" in mark:
            mark["caused_by"] = self._train(mark["caused_by"], stored).id
            if mark["caused_by"] == mark["train"]:
                raise BadPaper(
                    "a train cannot be the cause of its own delay",
                    "поезд не может быть причиной своей задержки",
                )
        return self.marks.enter(mark, outcome)

    def close_mark(
        self, mark: MarkView, who: Principal, outcome: Outcome, *, in_error: bool
    ) -> MarkView:
        others = _MAY_MARK.get(mark["kind"], ())
        signature = sign(who, outcome.time, self._control, *others, stations=mark["stations"])
        mark = self.marks.live.get(mark["id"], mark)
        return (self.marks.strike if in_error else self.marks.end)(mark, signature, outcome)

    def acknowledge(
        self, order: OrderView, form: ReadBack, who: Principal, outcome: Outcome
    ) -> OrderView:
        station = exact_id(form.station, self._situation.line.stations, "station")
        signature = sign(who, outcome.time, self._control, Role.DUTY_OFFICER, stations=[station])
        word = Acknowledgement(by=signature["by"], time=signature["time"])
        if form.repeated_by:
            word["repeated_by"] = form.repeated_by
        elif who.role is Role.DISPATCHER:
            raise BadPaper("say in 'repeated_by' who read the order back")
        return self.orders.acknowledge(order, station, word, outcome)

    def fill_card(
        self, form: CardForm, stored: Threads, who: Principal, outcome: Outcome
    ) -> FiledCard:
        signature = self.sign(who, outcome.time, Role.INTEGRATOR, Role.SUPERVISOR)
        filed = fill_card(form, stored.get(form.train), self._tracker, signature, outcome)
        if filed["train"]:
            self._bulletin.revise("graph", outcome.time)
        return filed

    def correct(
        self, form: Correction, stored: Threads, who: Principal, outcome: Outcome
    ) -> list[str]:
        signature = self.sign(who, outcome.time, Role.SUPERVISOR)
        threads = Corrector(
            form, signature, stored, self._situation, self._tracker, self._ids, outcome
        ).correct()
        self._bulletin.revise("graph", outcome.time)
        return threads

    def _train(self, id_or_number: str, stored: Threads) -> Train | Thread:
        train = live_train(id_or_number, self._tracker) or stored.get(id_or_number)
        if train is None:
            raise NameNotFound(f"there is no train '{id_or_number}'")
        return train
