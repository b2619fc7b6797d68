"""Files a district's papers, and reads them back with its graph."""

import asyncio
from collections.abc import Callable
from typing import Any, TypeVar

from peregon.centre.clock import Clock
from peregon.centre.writer import Writer
from peregon.district.district import District
from peregon.district.outcome import Outcome
from peregon.district.tracking.train import Thread
from peregon.district.views import whole_thread_view
from peregon.graph.running_times import RunningTimes
from peregon.graph.timetable import DAY
from peregon.protocol.papers.marks import MarkView, mark_as_of
from peregon.protocol.papers.orders import OrderView
from peregon.protocol.state import ThreadView
from peregon.protocol.times import to_seconds
from peregon.store.editions import Editions
from peregon.store.graph import GraphArchive
from peregon.store.papers import PaperArchive

HOUR = 3600

Filed = TypeVar("Filed")


class Office:
    """Readers see what is committed, so flush the writer first."""

    def __init__(
        self, district: District, writer: Writer, clock: Clock, record: Callable[[Outcome], None]
    ) -> None:
        self._district, self._writer, self._clock, self._record = district, writer, clock, record
        self.threads = GraphArchive(writer.engine, district.line.id)
        self.papers = PaperArchive(writer.engine, district.line.id)
        self.editions = Editions(writer.engine, district.line)
        writer.batch.add(self.editions.begin(district.opening))
        self._usual: tuple[tuple[int, float], RunningTimes] | None = None
        # Held from reading a stored paper until its change is stored, so that none is lost.
        self.pen = asyncio.Lock()

    async def file(self, write: Callable[[Outcome], Filed], author: str) -> Filed:
        """Returns once what `write` did is stored."""
        filed = write(outcome := Outcome(self._clock()))
        self._record(self._district.close_paperwork(outcome, author))
        await self._writer.flush()
        return filed

    async def graph(
        self, start: float, end: float, *, whole: bool = True, at: float | None = None
    ) -> list[ThreadView]:
        return self.views(await self.threads.between(start, end, whole=whole, at=at))

    def views(self, threads: list[Thread]) -> list[ThreadView]:
        schedule = self._district.schedule
        return [whole_thread_view(thread, schedule, self._usual_times()) for thread in threads]

    def _usual_times(self) -> RunningTimes:
        """Those of the day around this hour. They are worked out again when the plan is revised."""
        schedule, hour = self._district.schedule, self._clock() // HOUR * HOUR
        if self._usual is None or self._usual[0] != (schedule.revision, hour):
            runs = schedule.runs_between(hour - DAY / 2, hour + DAY / 2)
            self._usual = (schedule.revision, hour), RunningTimes(runs)
        return self._usual[1]

    async def marks(self, start: float, end: float, at: float | None = None) -> list[MarkView]:
        """Those that are not struck out."""
        stored: list[MarkView] = await self.papers.between("mark", start, end)
        marks = [mark_as_of(mark, self._clock() if at is None else at) for mark in stored]
        return [mark for mark in marks if mark and "struck" not in mark]

    async def orders(self, start: float, end: float) -> list[OrderView]:
        """With older ones that still await an acknowledgement."""
        orders: list[OrderView] = await self.papers.between("order", start, end)
        return sorted(orders, key=lambda order: order["number"])

    async def orders_to_hand_over(self) -> list[OrderView]:
        now, since = self._clock(), self._district.control.duty["since"]
        orders = await self.orders(min(to_seconds(since) if since else now, now - DAY / 2), now)
        marking = {mark.get("order") for mark in self._district.paperwork.marks.live.values()}
        older = marking - {None} - {order["number"] for order in orders}
        found: list[Any] = [await self.papers.one("order", str(number)) for number in older]
        return sorted([*filter(None, found), *orders], key=lambda order: order["number"])
