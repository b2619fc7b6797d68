"""Removes what the journal has kept long enough, and holds what an incident needs."""

import asyncio
import logging

from peregon.centre.clock import Clock
from peregon.centre.office import Office
from peregon.centre.writer import Writer
from peregon.district.outcome import Entry, Outcome, Paper
from peregon.graph.timetable import DAY
from peregon.line.model import Line
from peregon.protocol.papers.base import BadPaper, Signature
from peregon.protocol.papers.holds import Hold, HoldForm
from peregon.protocol.times import to_seconds, to_text
from peregon.store.archive import Archive
from peregon.store.chain import GAPS, Gap
from peregon.store.database import DATABASE_ERRORS, cause_of
from peregon.store.retention import Expiry, with_gap

HELD_FOR = 366 * DAY
_ROUND = 3600.0  # real seconds
_BREATH = 2.0  # between two removals of one round

log = logging.getLogger(__name__)


class Retention:
    def __init__(self, line: Line, writer: Writer, office: Office, clock: Clock) -> None:
        self._writer, self._office, self._clock = writer, office, clock
        self._district, self._days = line.id, line.records.keep_days
        self._expiry, self._archive = (
            Expiry(writer.engine, line.id),
            Archive(writer.engine, line.id),
        )

    async def holds(self) -> list[Hold]:
        """Those that have not run out."""
        now = self._clock()
        return await self._office.papers.between("hold", now, now)

    async def hold(self, form: HoldForm, placed: Signature) -> Hold:
        """The caller has the office's pen."""
        start, end, now = form.start.timestamp(), form.end.timestamp(), to_seconds(placed["time"])
        for gap in await self._gaps():
            if gap["start"] <= end and start < gap["end"]:
                period = f"{to_text(gap['start'])} to {to_text(gap['end'])}"
                raise BadPaper(
                    f"the journal no longer has {period}; hold a period outside that",
                    "часть этого периода уже удалена из журнала",
                )
        until = max(now, min(end, now + HELD_FOR)) + HELD_FOR
        hold = Hold(
            id=f"i{int(self._clock() * 1_000_000):x}-{len(await self.holds())}",
            start=to_text(start),
            end=to_text(end),
            reason=form.reason,
            placed=placed,
            until=to_text(until),
        )

        def write(outcome: Outcome) -> Hold:
            outcome.entries.append(Entry("hold", placed["by"], dict(hold)))
            outcome.papers.append(Paper("hold", hold["id"], now, until, hold))
            return hold

        return await self._office.file(write, placed["by"])

    async def run(self) -> None:
        while self._days:
            try:
                more = await self.prune()
            except DATABASE_ERRORS as error:
                facts = {"event": "retention_failed", "district": self._district}
                cause = cause_of(error)
                log.error("cannot remove old records, and will try later: %s", cause, extra=facts)
                more = False
            await asyncio.sleep(_BREATH if more else _ROUND)

    async def prune(self) -> bool:
        """Removes one stretch, in the same commit as the record that says so. False if none."""
        if self._days is None:
            return False
        async with self._office.pen:
            await self._writer.flush()
            held = [(to_seconds(h["start"]), to_seconds(h["end"])) for h in await self.holds()]
            removal = await self._expiry.next_removal(self._clock() - self._days * DAY, held)
            if removal is None:
                return False
            gap = removal.gap
            gaps = with_gap(await self._gaps(), gap)
            body = {"before": to_text(gap["end"]), "records": gap["last"] - gap["first"] + 1}
            self._writer.batch.add(
                Outcome(self._clock(), [Entry("pruned", None, body | {"gaps": gaps})])
            )
            self._writer.batch.remember(GAPS, gaps)
            self._writer.batch.removals += removal.statements
            await self._writer.flush()
        return True

    async def _gaps(self) -> list[Gap]:
        return await self._archive.memory(GAPS) or []
