"""Corrects the executed graph. An event is never changed: it is struck out and written anew."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from peregon.district.ids import Ids
from peregon.district.outcome import Entry, Outcome
from peregon.district.paperwork.access import Declined
from peregon.district.paperwork.reported_place import place_as_reported, track_for
from peregon.district.tracking.tracker import Tracker
from peregon.district.tracking.train import Thread
from peregon.graph.events import Event
from peregon.interlocking.situation import Situation
from peregon.interlocking.subjects import exact_id
from peregon.line.names import NameNotFound
from peregon.protocol.papers import corrections as forms
from peregon.protocol.papers.base import Signature
from peregon.protocol.papers.corrections import CorrectionView
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.state import EventCorrection
from peregon.protocol.times import to_text

_SAME_MOMENT = 0.002  # times are told to the millisecond


def trains_named(form: forms.Correction) -> list[str]:
    return [train for train in (form.train, getattr(form, "other", None)) if train]


class Corrector:
    """Makes one correction. Every check comes before the first change."""

    def __init__(
        self,
        form: forms.Correction,
        signature: Signature,
        stored: Mapping[str, Thread],
        situation: Situation,
        tracker: Tracker,
        ids: Ids,
        outcome: Outcome,
    ) -> None:
        self._form, self._signature, self._stored = form, signature, stored
        self._situation, self._line = situation, situation.line
        self._tracker, self._live = tracker, tracker.roster.trains
        self._ids, self._outcome, self._now = ids, outcome, outcome.time

    def correct(self) -> list[str]:
        """The ids of the threads that result. Raises NameNotFound or Declined."""
        form, before = self._form, [self._thread(train) for train in trains_named(self._form)]
        match form:
            case forms.Renumber():
                self._prove_number_free(form.number, before)
                after = [self._write(before[0], number=form.number)]
            case forms.Join():
                after = [self._join(form, *before)]
            case forms.Split():
                after = self._split(form, before[0])
            case forms.MoveEvent() | forms.RemoveEvent():
                after = [self._change_event(form, before[0])]
            case forms.DrawEvent():
                after = [self._draw(form, before[0] if before else None)]
        body: dict[str, Any] = form.model_dump(mode="json", exclude_none=True)
        body["before"] = [
            {"id": t.id, "number": t.number, "events": [event.view() for event in t.events]}
            for t in before
        ]
        self._outcome.entries.append(Entry("correction", self._signature["by"], body))
        return after

    def _join(self, form: forms.Join, *threads: Thread) -> str:
        earlier, later = sorted(threads, key=lambda t: t.events[0].time if t.events else self._now)
        running = self._live.get(earlier.id)
        overlap = later.events and earlier.events and earlier.events[-1].time > later.events[0].time
        if earlier.id == later.id or overlap or (running and not running.missing):
            raise Declined(Refusal(Reason.THREADS_OVERLAP))
        named = later if earlier.provisional and not later.provisional else earlier
        number = form.number or (None if named.provisional else named.number)
        if number:
            self._prove_number_free(number, threads, running=later.id in self._live)
        if running:
            running.visit = None
            self._tracker.roster.remove(running)
        self._outcome.struck += earlier.events
        inherited = [old.copy() for old in earlier.corrections]
        for old in inherited:
            old.pop("former", None)  # those were the other thread's numbers
        later = replace(
            later, card=later.card or earlier.card, corrections=(*inherited, *later.corrections)
        )
        return self._write(later, *earlier.events, number=number, other=earlier.id)

    def _split(self, form: forms.Split, thread: Thread) -> list[str]:
        earlier = [e for e in thread.events if e.time < form.time.timestamp() - _SAME_MOMENT]
        if not earlier or (len(earlier) == len(thread.events) and thread.id not in self._live):
            raise Declined(Refusal(Reason.NOTHING_TO_SPLIT))
        self._prove_number_free(form.number, [thread])
        self._outcome.struck += earlier
        first = replace(thread, id=self._ids.next("t", self._now), tracking=None, ended=self._now)
        return [
            self._write(first, *earlier, other=thread.id),
            self._write(replace(thread, card=None), number=form.number, other=first.id),
        ]

    def _change_event(self, form: forms.MoveEvent | forms.RemoveEvent, thread: Thread) -> str:
        station, time = (
            exact_id(form.station, self._line.stations, "station"),
            form.time.timestamp(),
        )
        alike = (e for e in thread.events if (e.station, e.kind) == (station, form.kind))
        event = next((e for e in alike if abs(e.time - time) < _SAME_MOMENT), None)
        if event is None:
            raise Declined(Refusal(Reason.NO_SUCH_EVENT, station))
        moved, index = [], thread.events.index(event)
        if isinstance(form, forms.MoveEvent):
            to, around = form.to.timestamp(), thread.events[max(index - 1, 0) : index + 2]
            self._prove_past(to)
            for other in around:
                if other is not event and (other.time - event.time) * (other.time - to) < 0:
                    raise Declined(Refusal(Reason.EVENTS_OUT_OF_ORDER, other.station))
            original = event.corrected["original"] if event.corrected else to_text(event.time)
            corrected = EventCorrection(**self._signature, original=original)
            moved = [replace(event, time=to, corrected=corrected)]
        self._outcome.struck.append(event)
        return self._write(thread, *moved)

    def _draw(self, form: forms.DrawEvent, thread: Thread | None) -> str:
        line, time = self._line, form.time.timestamp()
        station = exact_id(form.station, line.stations, "station")
        self._prove_past(time)
        if thread is None:
            thread = self._tracker.numbering.thread_for(
                self._ids.next("t", self._now), form.number or "", time
            )
        earlier = [event for event in thread.events if event.time <= time]
        last, following = earlier[-1:], thread.events[len(earlier) :][:1]
        for first, second in (
            *((event.kind, form.kind) for event in last if event.station == station),
            *((form.kind, event.kind) for event in following if event.station == station),
        ):
            if (first, second) != ("arrival", "departure"):
                raise Declined(Refusal(Reason.EVENT_EXISTS, station))
        if last and following and last[0].station == following[0].station != station:
            raise Declined(Refusal(Reason.EVENTS_OUT_OF_ORDER, last[0].station))
        track = track_for(form.track, station, (*last, *following), line)
        drawn = Event(
            station, form.kind, time, track, EventCorrection(**self._signature, original=None)
        )
        if not following:
            place_as_reported(thread, drawn, self._tracker, self._situation, self._now)
        return self._write(thread, drawn)

    def _write(
        self, thread: Thread, *events: Event, number: str | None = None, other: str | None = None
    ) -> str:
        by, at, form = self._signature["by"], self._signature["time"], self._form
        view = CorrectionView(by=by, time=at, type=form.type, reason=form.reason)
        if other:
            view["other"] = other
        if number:
            view["former"] = thread.identity
        corrections = (*thread.corrections, view)
        if train := self._live.get(thread.id):
            train.card, train.corrections = thread.card, corrections
            train.recorded = train.recorded or bool(events)
            if number:
                self._tracker.renumber(train, number, self._now)
            self._tracker.roster.touch(train)
        elif number:
            time = min((event.time for event in (*events, *thread.events)), default=self._now)
            named = self._tracker.numbering.thread_for(thread.id, number, time)
            thread = replace(named, card=thread.card, ended=thread.ended)
        self._outcome.threads.append(replace(thread, corrections=corrections, new_events=events))
        return thread.id

    def _thread(self, train_id: str) -> Thread:
        thread = self._stored.get(train_id)
        if thread is None:
            raise NameNotFound(f"there is no train '{train_id}' on the graph")
        return thread

    def _prove_past(self, time: float) -> None:
        if time > self._now + 60:  # a person gives whole minutes
            raise Declined(Refusal(Reason.IN_THE_FUTURE))

    def _prove_number_free(
        self, number: str, own: Sequence[Thread], *, running: bool | None = None
    ) -> None:
        ids = {thread.id for thread in own}
        if running or (running is None and not ids.isdisjoint(self._live)):
            for other in self._live.values():
                if other.number == number and other.id not in ids and not other.missing:
                    raise Declined(Refusal(Reason.NUMBER_IN_USE, other.head.section, detail=number))
