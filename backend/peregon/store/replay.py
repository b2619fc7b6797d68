"""The picture at a past moment and the changes after it, with the journal's gaps made plain."""

from dataclasses import dataclass
from math import inf, nextafter
from typing import Literal

from sqlalchemy import func, or_, select
from typing_extensions import TypedDict

from peregon.protocol.state import Changes, CommandView, State, apply_changes
from peregon.protocol.times import LAST_DIGIT, Timestamp, to_seconds, to_text
from peregon.store.archive import NO_SEQ, Archive
from peregon.store.tables import commands, journal, snapshots

RECENT, MOST_RECENT = 3600, 40  # seconds, and commands

_ROW = journal.c
# Other records can be written from the command line, while no centre runs.
_SIGN_OF_LIFE = or_(_ROW.seq.is_not(None), _ROW.kind == "telesignal")


class Gap(TypedDict):
    """The journal has nothing between these times."""

    # The centre was not running, retention took the records, or the database was down too long.
    cause: Literal["stopped", "removed", "unrecorded"]
    start: Timestamp
    end: Timestamp


@dataclass(frozen=True, slots=True)
class Scene:
    state: State
    gap: Gap | None = None


def end_of_millisecond(time: float) -> float:
    """The last instant that is told as the same time: a change told at it belongs to it."""
    text = to_text(time)
    end = to_seconds(text) + LAST_DIGIT
    # A time is rounded to the microsecond before its last digits are dropped.
    while to_text(later := max(nextafter(end, inf), end + 1e-7)) == text:
        end = later
    return end


class ReplayArchive(Archive):
    async def begins(self) -> float | None:
        first = select(func.min(snapshots.c.time)).where(snapshots.c.district == self._district)
        time: float | None = await self._one(first)
        return time

    async def scene(self, time: float, before: int = NO_SEQ) -> Scene | None:
        """None before the journal begins."""
        state, since = await self._snapshot_and_changes(time, before)
        if state is None:
            return None
        for changes in since:
            if changes["seq"] != state["seq"] + 1:
                break
            apply_changes(state, changes)
        told, state["time"] = state["time"], to_text(time)
        gap = await self._missing(state["seq"], told) or await self._stopped(time)
        if gap and gap["start"] < state["time"]:
            return Scene(_unknown(state, gap), gap)
        return Scene(state)

    async def after_record(self, record: int) -> tuple[float, int] | None:
        """Its time, and the first change of that same instant which it did not yet see."""
        mine = _ROW.district == self._district
        time = await self._one(select(_ROW.time).where(mine, _ROW.id == record))
        if time is None:
            return None
        later = select(_ROW.seq).where(mine, _ROW.time == time, _ROW.id > record)
        seqs = [row.seq for row in await self._all(later.order_by(_ROW.id).limit(1000))]
        return time, next(filter(None, seqs), NO_SEQ)

    async def following(self, seq: int, most: int, now: float) -> tuple[list[Changes], str]:
        """The changes after one, and the time as far as which they are all there is to see."""
        query = select(_ROW.time, _ROW.kind, _ROW.seq, _ROW.changes).where(
            _ROW.district == self._district, _ROW.seq > seq
        )
        found: list[Changes] = []
        for row in await self._all(query.order_by(_ROW.seq).limit(most + 1)):
            if row.seq != seq + 1 + len(found):
                return found, found[-1]["time"] if found else to_text(0)
            if row.kind == "start":  # its changes do not remove what the restart let go
                return found, to_text(await self._last_sign_of_life(nextafter(row.time, -inf)))
            if len(found) == most:
                return found, to_text(row.time - 0.001)
            found.append(row.changes)
        return found, to_text(now)

    async def finished_commands(self, state: State) -> list[CommandView]:
        """People's latest. A final status never changes, so today's record is the one of then."""
        time = end_of_millisecond(to_seconds(state["time"]))
        given = select(_ROW.body).where(
            _ROW.district == self._district,
            _ROW.time.between(time - RECENT, time),
            _ROW.kind == "command",
            _ROW.author.is_not(None),
            func.coalesce(_ROW.seq, 0).between(0, state["seq"]),
        )
        rows = await self._all(given.order_by(_ROW.time.desc()).limit(MOST_RECENT))
        ids = {row.body["id"] for row in rows} - state["commands"].keys()
        mine = commands.c.district == self._district, commands.c.id.in_(ids)
        return [row.record for row in await self._all(select(commands.c.record).where(*mine))]

    async def _missing(self, seq: int, told: str) -> Gap | None:
        later = select(_ROW.seq, _ROW.kind).where(_ROW.district == self._district, _ROW.seq > seq)
        rows = await self._all(later.order_by(_ROW.seq).limit(1))
        if not rows or rows[0].seq == seq + 1:
            return None
        resumes = await self._one(
            select(snapshots.c.time)
            .where(snapshots.c.district == self._district, snapshots.c.seq > seq)
            .order_by(snapshots.c.seq)
        )
        latest = select(func.max(_ROW.time)).where(_ROW.district == self._district)
        end = to_text(resumes or await self._one(latest))
        is_outage = rows[0].kind == "store_back"
        return Gap(cause="unrecorded" if is_outage else "removed", start=told, end=end)

    async def _stopped(self, time: float) -> Gap | None:
        """A killed centre writes no farewell, so a gap is known by the start that ends it."""
        later = select(_ROW.kind, _ROW.time).where(
            _ROW.district == self._district, _ROW.time > time, _SIGN_OF_LIFE
        )
        rows = await self._all(later.order_by(_ROW.time, _ROW.id).limit(1))
        if not rows or rows[0].kind != "start":
            return None
        start = await self._last_sign_of_life(time)
        return Gap(cause="stopped", start=to_text(start), end=to_text(rows[0].time))

    async def _last_sign_of_life(self, time: float) -> float:
        earlier = select(_ROW.time).where(
            _ROW.district == self._district, _ROW.time <= time, _SIGN_OF_LIFE
        )
        return await self._one(earlier.order_by(_ROW.time.desc())) or 0.0


def _unknown(state: State, gap: Gap) -> State:
    """As when every link is lost: nothing is known of the field, and no train is in sight."""
    state["objects"] = {thing: dict.fromkeys(values) for thing, values in state["objects"].items()}
    state["routes"], state["commands"] = {}, {}
    for post in state["posts"].values():
        if post["online"]:
            post["online"], post["since"] = False, gap["start"]
    for train in state["trains"]:
        train["lost"] = True
    for approach in state.get("approaches", {}).values():
        approach["doubt"], approach["trains"] = "silent", []
    if gap["cause"] != "stopped":
        state["trains"], state["alarms"], state["blocks"] = [], {}, {}
        state["marks"], state["orders"], state["duty"] = {}, {}, {}
    return state
