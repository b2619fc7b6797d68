"""Takes districts and keeps them, among centres that share one PostgreSQL."""

import asyncio
import logging
import secrets
import time
from contextlib import closing, suppress
from dataclasses import dataclass

from asyncpg import PostgresError
from sqlalchemy import event
from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.centre.tenure import Periods, Tenure
from peregon.store.database import DATABASE_ERRORS, StoreError, cause_of
from peregon.store.owners import LockSession, Owner, Seat, writing_engine

_QUIET = 60.0  # seconds between two complaints in the log

log = logging.getLogger(__name__)


@dataclass(slots=True)
class _Claim:
    tenure: Tenure
    name: str
    address: str
    is_patient: bool
    granted: asyncio.Future[bool]
    free: tuple[int, float] | None = None  # the epoch whose lock lies free, and since when


class Ownership:
    def __init__(self, engine: AsyncEngine, periods: Periods, owners: dict[str, Owner]) -> None:
        self._engine, self._periods, self._owners = engine, periods, owners
        self._name = secrets.token_hex(8)
        self._writing: AsyncEngine | None = None
        self._claims: dict[str, _Claim] = {}
        self._tenures: dict[str, Tenure] = {}
        self._session: LockSession | None = None
        self._keeping: asyncio.Task[None] | None = None
        self._wake = asyncio.Event()
        self._defer_until = self._quiet_until = 0.0
        self._is_closing = False

    @property
    def is_in_touch(self) -> bool:
        return self._session is not None

    def start(self) -> asyncio.Task[None]:
        """The task ends only with `close`, or with the engine."""
        if self._keeping is None:
            keeping = self._keeping = asyncio.create_task(self._keep())
            event.listen(self._engine.sync_engine, "engine_disposed", lambda _: keeping.cancel())
        return self._keeping

    async def claim(self, tenure: Tenure, name: str, address: str, *, patient: bool) -> bool:
        """Begins the tenure. False if there is an owner, unless the claim is `patient`."""
        granted = asyncio.get_running_loop().create_future()
        self._claims[tenure.district] = _Claim(tenure, name, address, patient, granted)
        self._wake.set()
        try:
            await asyncio.wait([granted, self.start()], return_when=asyncio.FIRST_COMPLETED)
        finally:
            del self._claims[tenure.district]
        if not granted.done():
            self.start().result()
        return bool(granted.result())

    async def close(self, *, hand_over: bool) -> None:
        """With `hand_over`, a standby need not wait."""
        if keeping := self._keeping:
            self._is_closing = True
            self._wake.set()
            if hand_over and self._session:
                await asyncio.wait([keeping], timeout=self._periods.answer)
            keeping.cancel()
            await asyncio.wait([keeping])
        if self._writing:
            with suppress(*DATABASE_ERRORS):
                await asyncio.wait_for(self._writing.dispose(), self._periods.answer)
        self._keeping, self._writing, self._is_closing = None, None, False

    async def _keep(self) -> None:
        periods, was_open = self._periods, False
        while not self._is_closing:
            try:
                opening = LockSession.open(self._engine, self._name, periods.freeze, periods.answer)
                with closing(session := await opening):
                    self._session = session
                    if was_open:  # the owners have probably lost the database too
                        self._defer_until = time.monotonic() + periods.deference
                        await session.end_earlier_sessions()
                    was_open = True
                    while not self._is_closing:
                        await self._look(session)
                        with suppress(TimeoutError):
                            await asyncio.wait_for(self._wake.wait(), periods.beat)
                    for tenure in self._tenures.values():
                        tenure.end()
                        await session.give_up(tenure.district, tenure.epoch)
            except DATABASE_ERRORS as error:
                self._session = None
                self._complain(f"cannot hold the districts' locks: {cause_of(error)}")
                for claim in self._claims.values():
                    claim.free = None
                await asyncio.sleep(periods.beat)

    def _complain(self, complaint: str) -> None:
        if time.monotonic() >= self._quiet_until:
            self._quiet_until = time.monotonic() + _QUIET
            log.warning("%s", complaint, extra={"event": "locks_failed"})
        for claim in self._claims.values():
            if not claim.is_patient and not claim.granted.done():
                claim.granted.set_exception(StoreError(complaint))

    async def _look(self, session: LockSession) -> None:
        self._wake.clear()
        asked = time.monotonic()
        seats = await session.seats()
        self._owners.update({district: seat.owner for district, seat in seats.items()})
        for district, tenure in list(self._tenures.items()):
            seat = seats.get(district)
            if seat is None or seat.owner.epoch != tenure.epoch:
                tenure.depose()
            if seat is None or tenure.ended.done():
                del self._tenures[district]
            elif seat.is_mine:
                tenure.renew(asked + self._periods.lease)
            elif await session.lock(district):
                self._wake.set()  # only the next look can tell that the epoch has not moved
        for district, seat in seats.items():
            if seat.is_mine and district not in self._tenures:
                await session.unlock(district)
        for district, claim in list(self._claims.items()):
            if not claim.granted.done():
                await self._press(session, claim, seats.get(district))

    async def _press(self, session: LockSession, claim: _Claim, seat: Seat | None) -> None:
        now, district = time.monotonic(), claim.tenure.district
        if seat and seat.is_held:
            claim.free = None
            if not claim.is_patient:
                claim.granted.set_result(False)
            return
        if seat and not seat.is_given_up:
            # The owner may be alive. By the end of this wait it is back, or its lease is over.
            if claim.free is None or claim.free[0] != seat.owner.epoch:
                claim.free = seat.owner.epoch, now
            if now < max(claim.free[1] + self._periods.grace, self._defer_until):
                return
        try:
            epoch = await session.take(district, claim.name, claim.address, claim.tenure.secret)
        except PostgresError as error:  # a full disk, say; the other locks are still good
            self._complain(f"cannot take {district}: {cause_of(error)}")
            return
        if epoch:
            if seat and seat.owner.address not in ("", claim.address):
                claim.tenure.predecessor = seat.owner.address, seat.secret
            self._writing = self._writing or writing_engine(self._engine.url, self._periods.freeze)
            self._tenures[district] = claim.tenure
            self._owners[district] = Owner(claim.name, epoch, claim.address)
            claim.tenure.begin(epoch, self._writing, now + self._periods.lease)
            claim.granted.set_result(True)
