"""Keeps a district's timetables, each whole and with station ids in place of names."""

import json
from collections.abc import Iterable
from datetime import date
from typing import Any, NotRequired

from sqlalchemy import insert, or_, select
from sqlalchemy.ext.asyncio import AsyncEngine
from typing_extensions import TypedDict

from peregon.graph.itinerary import station_named
from peregon.graph.timetable import Days, Stop, TimetableTrain
from peregon.graph.versions import Path
from peregon.line.model import Line
from peregon.protocol.papers.timetables import VersionView
from peregon.store.editions import BEFORE_EDITIONS
from peregon.store.journal import Batch
from peregon.store.reading import Reader
from peregon.store.tables import memories, threads, timetables

LINE_MEMORY = "served_line"


class Record(TypedDict):
    view: VersionView  # of its states, only `waiting` and `withdrawn` are facts to store
    order: int  # among the versions that the centre has taken
    matches: dict[str, str | None]
    running: list[str]
    digest: str  # of the line file's own, to tell when it has been edited
    extent: NotRequired[tuple[float, float, float]]  # as `Version` has it


class TimetableArchive(Reader):
    async def records(self, but: Iterable[str] = ()) -> list[Record]:
        c = timetables.c
        query = select(c.record).where(c.district == self._district, c.id.not_in(list(but)))
        records: list[Record] = [row.record for row in await self._all(query)]
        return sorted(records, key=_in_order_of_coming)

    async def trains(self, version: str) -> Any:
        c = timetables.c
        return await self._one(
            select(c.trains).where(c.district == self._district, c.id == version)
        )

    async def hand_in(self, record: Record, trains: list[Any]) -> None:
        """For a process that is not the centre, and so must leave the journal alone."""
        async with self._engine.begin() as connection:
            await connection.execute(insert(timetables), self._row(record, trains))

    def put(self, batch: Batch, record: Record, trains: list[Any]) -> None:
        """In one transaction with the journal's entry."""
        batch.replaced[timetables][self._district, record["view"]["id"]] = self._row(record, trains)

    async def runs_seen(self, since: float) -> set[str]:
        """The runs that trains have been taken for."""
        c = threads.c
        recent = or_(c.ended.is_(None), c.ended >= since)
        query = select(c.run).where(c.district == self._district, c.run.is_not(None), recent)
        return {row.run for row in await self._all(query)}

    def _row(self, record: Record, trains: list[Any]) -> dict[str, Any]:
        key = {"district": self._district, "id": record["view"]["id"]}
        return key | {"record": record, "trains": trains}


async def served_lines(engine: AsyncEngine) -> dict[str, str]:
    """The text of each district's line file, as its centre last read it."""
    c = memories.c
    query = select(c.district, c.value).where(c.name.in_([BEFORE_EDITIONS, LINE_MEMORY]))
    query = query.order_by(c.name == LINE_MEMORY)
    async with engine.connect() as connection:
        return {row.district: json.loads(row.value) for row in await connection.execute(query)}


def _in_order_of_coming(record: Record) -> tuple[bool, int, str]:
    return record["view"]["state"] == "waiting", record["order"], record["view"]["loaded"]["time"]


def encode(paths: Iterable[Path], line: Line) -> list[Any]:
    return [
        {
            "number": train.number,
            "stops": [
                (station_named(stop.station, line), stop.arrival, stop.departure, stop.track)
                for stop in train.stops
            ],
            "length": train.length,
            "days": None if train.days == Days() else _encode_days(train.days),
            "remarks": train.remarks,
        }
        for train in (path.train for path in paths)
    ]


def decode(trains: Iterable[Any]) -> list[TimetableTrain]:
    return [
        TimetableTrain(
            train["number"],
            tuple(Stop(*stop) for stop in train["stops"]),
            train["length"],
            _decode_days(train["days"]) if train["days"] else Days(),
            tuple(train["remarks"]),
        )
        for train in trains
    ]


def _encode_days(days: Days) -> dict[str, Any]:
    return {
        "weekdays": sorted(days.weekdays),
        "first": days.first and str(days.first),
        "last": days.last and str(days.last),
        "parity": days.parity,
        "also": sorted(map(str, days.also)),
        "but": sorted(map(str, days.but)),
    }


def _decode_days(days: dict[str, Any]) -> Days:
    first, last = (days[end] and date.fromisoformat(days[end]) for end in ("first", "last"))
    also, but = (frozenset(map(date.fromisoformat, days[key])) for key in ("also", "but"))
    return Days(frozenset(days["weekdays"]), first, last, days["parity"], also, but)
