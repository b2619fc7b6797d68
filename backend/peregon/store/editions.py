"""Every edition of a district's line file, so that the past is read with the line of its day."""

import asyncio
import logging
from bisect import bisect_right
from collections import OrderedDict
from functools import cached_property
from hashlib import sha256
from math import inf
from typing import NamedTuple

from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.district.outcome import Outcome, Paper
from peregon.line.drawing.layout import draw
from peregon.line.drawing.shapes import Drawing
from peregon.line.file.faults import LineFileError
from peregon.line.file.reader import parse_line
from peregon.line.model import Line
from peregon.store.archive import Archive
from peregon.store.papers import PaperArchive

MOST_KEPT = 4  # earlier lines, parsed
# Kinds of paper: a file's text under its id, and the id that each start of the centre had.
_TEXT, _START = "line_edition", "line_start"
# Earlier releases kept only their last line file, in this memory. It is no longer written.
BEFORE_EDITIONS = "line_file"

log = logging.getLogger(__name__)


class Term(NamedTuple):
    """An edition is in force from this change and time until the next term."""

    seq: int
    since: float
    edition: str


class Edition:
    def __init__(self, line: Line) -> None:
        self.line = line

    @cached_property
    def drawing(self) -> Drawing:
        """Slow the first time, so ask off the event loop."""
        return draw(self.line)


class Terms(list[Term]):
    def at(self, time: float, seq: int | None = None) -> str:
        """A change's number tells apart two starts in one instant."""
        if seq is None:
            count = bisect_right(self, time, key=lambda term: term.since)
        else:
            count = bisect_right(self, seq, key=lambda term: term.seq)
        return self[max(count - 1, 0)].edition

    def during(self, start: float, end: float) -> set[str]:
        begun = {term.edition for term in self if start <= term.since <= end}
        return begun | {self.at(start - 0.001)}


def edition_id(source: str) -> str:
    return sha256(source.encode(errors="replace")).hexdigest()[:16]


class Editions:
    def __init__(self, engine: AsyncEngine, line: Line) -> None:
        self.current = edition_id(line.source)
        self._present = Edition(line)
        self._papers, self._archive = PaperArchive(engine, line.id), Archive(engine, line.id)
        self._own: list[Term] = []
        self._terms: Terms | None = None
        self._parsed: OrderedDict[str, Edition] = OrderedDict()
        self._parsing = asyncio.Lock()

    def begin(self, opening: Outcome) -> Outcome:
        """The papers to store with the record of a start."""
        time, seq = opening.time, opening.changes["seq"] if opening.changes else 0
        self._own = [term := Term(seq, time, self.current)]
        text = Paper(_TEXT, self.current, time, time, {"source": self._present.line.source})
        return Outcome(time, papers=[text, Paper(_START, str(seq), time, time, term._asdict())])

    async def terms(self) -> Terms:
        """They are read once, since only a start adds one."""
        if self._terms is None:
            starts = [Term(**paper) for paper in await self._papers.between(_START, -inf, inf)]
            if source := await self._archive.memory(BEFORE_EDITIONS):
                starts.append(Term(-1, -inf, edition_id(source)))
            terms = Terms()
            for term in sorted(starts + self._own) or [Term(-1, -inf, self.current)]:
                if not terms or terms[-1].edition != term.edition:
                    terms.append(term)
            self._terms = terms
        return self._terms

    async def get(self, edition: str) -> Edition:
        """The present line stands in for one that cannot be read."""
        if edition == self.current:
            return self._present
        if edition not in self._parsed:
            async with self._parsing:
                if edition not in self._parsed:
                    self._parsed[edition] = await self._read(edition)
                if len(self._parsed) > MOST_KEPT:
                    self._parsed.popitem(last=False)
        self._parsed.move_to_end(edition)
        return self._parsed[edition]

    async def _read(self, edition: str) -> Edition:
        paper = await self._papers.one(_TEXT, edition)
        source = paper["source"] if paper else await self._archive.memory(BEFORE_EDITIONS)
        try:
            return Edition(await asyncio.to_thread(parse_line, source or ""))
        except LineFileError as error:
            log.warning("an earlier line file cannot be read; the present one is used: %s", error)
            return self._present
