"""Keeps the marks that are in force or still to come, and closes the tracks that they close."""

from collections.abc import Mapping
from math import inf
from typing import Any, cast

from peregon.district.bulletin import Bulletin
from peregon.district.ids import Ids
from peregon.district.outcome import Entry, Outcome, Paper
from peregon.district.paperwork.access import Declined
from peregon.district.paperwork.places import sections_marked
from peregon.interlocking.situation import Situation
from peregon.interlocking.subjects import exact_id
from peregon.protocol.papers.base import BadPaper, Signature
from peregon.protocol.papers.marks import (
    BARS_ROUTES,
    ENDED_BY_HAND,
    Mark,
    MarkView,
    PeriodMark,
    RestrictionNotice,
    is_in_force,
)
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.times import to_seconds, to_text


class Marks:
    def __init__(self, situation: Situation, bulletin: Bulletin, ids: Ids) -> None:
        self._situation, self._line = situation, situation.line
        self._bulletin, self._ids = bulletin, ids
        self.live: dict[str, MarkView] = bulletin.told("marks")
        self._next_change = inf

    @property
    def restrictions(self) -> list[RestrictionNotice]:
        return [
            RestrictionNotice(
                sections=mark["sections"], speed=mark["speed"], start=mark["start"], end=mark["end"]
            )
            for mark in self.live.values()
            if mark["kind"] == "restriction"
        ]

    def restore(self, marks: Mapping[str, MarkView]) -> None:
        for mark in marks.values():
            if mark.get("object") in self._line.objects:
                self._bulletin.set("marks", mark["id"], mark)
        self._review()

    def stations_of(self, form: Mark) -> list[str]:
        line = self._line
        if isinstance(form, PeriodMark):
            return line.stations_beside(exact_id(form.object, line.objects, "object"))
        return [exact_id(form.station, line.stations, "station")]

    def draft(self, form: Mark, signature: Signature, now: float) -> MarkView:
        """Raises BadPaper, NameNotFound or Declined, and changes nothing."""
        given: dict[str, Any] = form.model_dump(mode="json", exclude_none=True)
        for name in ("station", "time"):
            given.pop(name, None)
        if isinstance(form, PeriodMark):
            given["object"] = exact_id(form.object, self._line.objects, "object")
            given["sections"] = sections_marked(form, given["object"], self._line)
            start = form.start.timestamp() if form.start else now
            planned = form.end.timestamp() if form.end else None
            if planned is not None and planned <= start:
                raise BadPaper(
                    "a mark must end after it starts", "окончание должно быть позже начала"
                )
            open_ended = form.kind in ENDED_BY_HAND and (planned or inf) > now
            end = None if open_ended else planned
        else:
            planned = None
            start = end = form.time.timestamp() if form.time else now
        mark = cast(MarkView, given)
        mark["id"], mark["entered"] = self._ids.next("m", now), signature
        mark["start"], mark["stations"] = to_text(start), self.stations_of(form)
        mark["end"] = None if end is None else to_text(end)
        mark["planned_end"] = None if planned is None else to_text(planned)
        if form.kind in BARS_ROUTES and is_in_force(mark, now):
            self._prove_not_signalled(mark)
        return mark

    def enter(self, mark: MarkView, outcome: Outcome) -> MarkView:
        return self._file("mark", mark, mark["entered"]["by"], outcome)

    def end(self, mark: MarkView, signature: Signature, outcome: Outcome) -> MarkView:
        """One that has not begun is struck out."""
        if mark["id"] not in self.live:
            raise Declined(Refusal(Reason.MARK_OVER))
        if not mark["in_force"]:
            return self.strike(mark, signature, outcome)
        ended = mark.copy()
        ended["end"], ended["ended"] = signature["time"], signature
        return self._file("mark_ended", ended, signature["by"], outcome)

    def strike(self, mark: MarkView, signature: Signature, outcome: Outcome) -> MarkView:
        if "struck" in mark:
            raise Declined(Refusal(Reason.MARK_OVER))
        struck = mark.copy()
        struck["struck"] = signature
        return self._file("mark_struck", struck, signature["by"], outcome)

    def tick(self, outcome: Outcome) -> None:
        if outcome.time >= self._next_change:
            for mark in list(self.live.values()):
                self._keep(mark, outcome)
            self._review()

    def _prove_not_signalled(self, mark: MarkView) -> None:
        places = dict.fromkeys((mark["object"], *mark["sections"]))
        routes = [route for place in places for route in self._situation.signalled_over(place)]
        if routes:
            refusals = (Refusal(Reason.ROUTE_ALREADY_SET, r.start, r.id) for r in routes)
            raise Declined(*dict.fromkeys(refusals))

    def _file(self, kind: str, mark: MarkView, author: str, outcome: Outcome) -> MarkView:
        mark = self._keep(mark, outcome)
        outcome.entries.append(Entry(kind, author, dict(mark)))
        self._review()
        return mark

    def _keep(self, mark: MarkView, outcome: Outcome) -> MarkView:
        # Times are kept to the millisecond, so "now" as text is never later than now.
        mark, now = mark.copy(), outcome.time
        mark["in_force"] = is_in_force(mark, now)
        start, end = to_seconds(mark["start"]), mark["end"] and to_seconds(mark["end"])
        to_come = start > now and "object" in mark and "struck" not in mark
        self._bulletin.set("marks", mark["id"], mark if mark["in_force"] or to_come else None)
        self._bulletin.revise("marks", now)
        closed = start if "struck" in mark and not end else end or None
        outcome.papers.append(Paper("mark", mark["id"], start, closed, mark))
        return mark

    def _review(self) -> None:
        marks = self.live.values()
        changes = (mark["end"] if mark["in_force"] else mark["start"] for mark in marks)
        self._next_change = min(map(to_seconds, filter(None, changes)), default=inf)
        self._situation.closed = {
            mark["object"]: mark["text"]
            for mark in marks
            if mark["in_force"] and mark["kind"] in BARS_ROUTES
        }
        booked = [mark for mark in marks if not mark["in_force"] and mark["kind"] in BARS_ROUTES]
        booked.sort(key=lambda mark: mark["start"], reverse=True)
        self._situation.closing = {mark["object"]: to_seconds(mark["start"]) for mark in booked}
