"""Keeps a district going while its journal cannot be written, within a bounded buffer."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import Any

from pydantic_core import to_json

from peregon.centre.clock import Clock
from peregon.district.alarms.register import Cause
from peregon.district.district import District
from peregon.district.outcome import Entry, Outcome
from peregon.posts.switchboard import Switchboard
from peregon.protocol.commands import Status
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.times import to_text

BUFFER = 32 * 2**20  # bytes, for everything
RESERVE = 8 * 2**20  # after that, for the graph and people's commands alone
_ROW = 500  # bytes that a row costs beside its text
_LEFT_OUT = frozenset({"telesignal", "result", "timer", "rejected_frame", "post_lost"})
_STORE_DOWN, _BUFFER_FULL = Cause("store_down", ""), Cause("buffer_full", "")


class Outage:
    def __init__(
        self,
        district: District,
        switchboard: Switchboard,
        clock: Clock,
        record: Callable[[Outcome], None],
    ) -> None:
        self._district, self._switchboard = district, switchboard
        self._clock, self._record = clock, record
        self.buffer, self.reserve = BUFFER, RESERVE
        self.is_on = False
        self.full_since: float | None = None
        self.is_deaf = False  # the reserve is spent too, so no frame is taken
        self._size, self._left_out = 0.0, 0
        self._threads: set[str] = set()

    def begin(self, cause: str) -> None:
        self.is_on = self._switchboard.is_in_outage = True
        self._district.has_store = False
        self._district.desk.lose_store()
        self._district.watch.alarms.hold(_STORE_DOWN, True, self._clock())
        self._tell(Entry("store_lost", None, {"cause": cause}))

    def end(self) -> None:
        entries = [Entry("store_back", None, {})]
        if self.full_since is not None:
            body = {"start": to_text(self.full_since), "records": self._left_out}
            entries.insert(0, Entry("unrecorded", None, body))
        self.is_on = self.is_deaf = False
        self._switchboard.is_in_outage, self._switchboard.is_recording = False, True
        self.full_since, self._size, self._left_out = None, 0, 0
        self._threads.clear()
        self._district.has_store = True
        for cause in (_STORE_DOWN, _BUFFER_FULL):
            self._district.watch.alarms.hold(cause, False, self._clock())
        self._tell(*entries)

    def refuse(self, unsent: list[str]) -> None:
        """The journal must not say that these were sent."""
        orders = self._district.desk.orders
        for order in [orders.in_flight[i][0] for i in unsent if i in orders.in_flight]:
            order.sent = False
            if order.whole:
                order.whole.sent = any(part.sent for part in order.whole.parts)
            orders.finish(order, Status.REFUSED, Refusal(Reason.NO_JOURNAL))
        self._tell()

    def keep(self, outcome: Outcome) -> Outcome:
        """As much of an outcome as there is room for."""
        if self.full_since is not None:
            # With no `changes` the journal has a hole in its `seq`, which replay shows as a gap.
            kept = [] if self.is_deaf else [e for e in outcome.entries if e.kind not in _LEFT_OUT]
            self._left_out += len(outcome.entries) - len(kept)
            outcome = replace(outcome, entries=kept, changes=None, measurements=[])
        for part in (*(entry.body for entry in outcome.entries), *outcome.commands):
            self.count(part)
        if outcome.changes:
            self.count(outcome.changes)
        for thread in outcome.threads:  # only a thread's last form is kept
            self._size += _ROW * (len(thread.new_events) + 2 * (thread.id not in self._threads))
            self._threads.add(thread.id)
        self._size += _ROW * len(outcome.measurements)
        return outcome

    def count(self, stored: Any) -> None:
        self._size += _ROW + len(to_json(stored))

    def mind_the_bounds(self) -> None:
        if self.full_since is None and self._size >= self.buffer:
            self._size = -inf  # room for the record that says so
            self._district.watch.alarms.hold(_BUFFER_FULL, True, self._clock())
            self._tell(Entry("recording_stopped", None, {}))
            self.full_since, self._size = self._clock(), 0
            self._switchboard.is_recording = False
        elif self.full_since is not None and self._size >= self.reserve and not self.is_deaf:
            self.is_deaf = True
            for post in self._district.line.posts:
                self._record(self._district.lose_post(post, "buffer full", self._clock()))

    def _tell(self, *entries: Entry) -> None:
        outcome = Outcome(self._clock(), list(entries))
        self._record(self._district.close_paperwork(outcome, None))
