"""Finds the part of a journal that is past keeping.

It goes from one snapshot to another, so that whatever stays can still be replayed.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from sqlalchemy import Delete, delete, select

from peregon.store.chain import Gap
from peregon.store.reading import Reader
from peregon.store.tables import journal, measurements, snapshots

MOST_AT_ONCE = 10_000  # records; the district's own commits wait behind a removal


@dataclass(frozen=True, slots=True)
class Removal:
    gap: Gap
    statements: tuple[Delete, ...]


class Expiry(Reader):
    async def next_removal(
        self, before: float, held: Sequence[tuple[float, float]]
    ) -> Removal | None:
        c, district = journal.c, self._district
        sealed = (c.district == snapshots.c.district) & (c.seq == snapshots.c.seq)
        posts = await self._all(
            select(c.id, c.number, c.seq, c.time)
            .join_from(snapshots, journal, sealed)
            .where(snapshots.c.district == district, snapshots.c.time < before)
            .order_by(snapshots.c.seq)
        )
        first = last = None
        for here, there in pairwise(posts):
            if any(start <= there.time and here.time <= end for start, end in held):
                if first:
                    break
                continue
            first, last = first or here, there
            if last.number - first.number >= MOST_AT_ONCE:
                break
        if first is None or last is None:
            return None
        rows = c.district == district, c.id >= first.id, c.id < last.id
        final = await self._one(select(c.hash).where(*rows).order_by(c.id.desc()))
        gap = Gap(
            first=first.number, last=last.number - 1, hash=final, start=first.time, end=last.time
        )
        s, m = snapshots.c, measurements.c
        statements = (
            delete(journal).where(*rows),
            delete(snapshots).where(s.district == district, s.seq >= first.seq, s.seq < last.seq),
            delete(measurements).where(
                m.district == district, m.time >= first.time, m.time < last.time
            ),
        )
        return Removal(gap, statements)


def with_gap(gaps: list[Gap], new: Gap) -> list[Gap]:
    """In order, with neighbours made one."""
    merged: list[Gap] = []
    for gap in sorted([*gaps, new], key=lambda gap: gap["first"]):
        if merged and merged[-1]["last"] + 1 >= gap["first"]:
            earlier = merged.pop()
            gap = gap | {"first": earlier["first"], "start": earlier["start"]}
        merged.append(gap)
    return merged
