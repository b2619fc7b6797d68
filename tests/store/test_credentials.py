import asyncio
import time
from contextlib import asynccontextmanager, suppress

import pytest
from sqlalchemy import event

from peregon.centre.revocations import Revocations
from peregon.protocol.roles import Principal, Role
from peregon.store.accounts import SIGN_IN_LIFETIME, Accounts, token_id
from peregon.store.credentials import Credentials
from peregon.store.database import DATABASE_ERRORS, database_url, open_database

VIEWER = Principal("wall", Role.VIEWER, stations=("a",))


class Cable:
    """Stands between a centre and its database."""

    def __init__(self, engine):
        self.engine, self.fault, self.begin = engine, None, engine.begin

    @asynccontextmanager
    async def connect(self):
        if self.fault:
            await self.fault()
        async with self.engine.connect() as connection:
            yield connection


@pytest.fixture
def on_sqlite(tmp_path):
    return lambda story: run(f"sqlite:///{tmp_path}/db", story)


def run(database, story):
    async def main():
        async with open_database(database_url(None, database)) as engine:
            await story(engine)

    asyncio.run(main())


async def signed_in(accounts):
    await accounts.add_user("Иванова", Role.DISPATCHER, None)
    return await accounts.start_sign_in("Иванова")


def test_a_new_credential_works_at_once_and_then_costs_no_query(on_sqlite):
    async def story(engine):
        here, there, queries = Accounts(engine), Accounts(engine), []
        await here.credentials.refresh()
        token, secret = await there.add_token(VIEWER), await signed_in(there)
        first = await here.by_token(token), await here.by_sign_in(secret)
        event.listen(engine.sync_engine, "before_cursor_execute", lambda *a: queries.append(a))

        assert (await here.by_token(token), await here.by_sign_in(secret)) == first
        assert [who.name for who in first] == ["wall", "Иванова"]
        assert await there.by_token(token) == first[0]
        assert (await here.by_token(secret), await here.by_sign_in(token)) == (None, None)
        assert queries == []

    on_sqlite(story)


def test_what_one_centre_ends_stops_there_at_once_and_elsewhere_at_the_next_look(database):
    async def story(engine):
        here, there, sockets = Accounts(engine), Accounts(engine), Revocations()
        kept, revoked = await there.add_token(VIEWER), await there.add_token(VIEWER)
        left, removed = await signed_in(there), await there.start_sign_in("Иванова")
        for _ in range(2):
            await sockets.look(here.credentials)
        staying, going = await here.by_token(kept), await here.by_token(revoked)
        with sockets.watch(staying) as stays, sockets.watch(going) as goes:
            await there.revoke_token(token_id(going.credential))
            await there.add_token(VIEWER)  # so that there are as many as before
            assert await there.by_token(revoked) is None
            await sockets.look(here.credentials)
            assert (stays.done(), goes.done()) == (False, True)
        assert await here.by_token(revoked) is None

        for secret, end in (left, there.end_sign_in(left)), (removed, there.remove_user("Иванова")):
            assert await here.by_sign_in(secret)
            assert await there.by_sign_in(secret)
            await end
            assert await there.by_sign_in(secret) is None
            await sockets.look(here.credentials)
            assert await here.by_sign_in(secret) is None

    run(database, story)


def test_a_token_made_used_and_revoked_between_two_looks_is_dropped(on_sqlite):
    async def story(engine):
        here, there = Accounts(engine), Accounts(engine)
        await here.credentials.refresh()
        token = await there.add_token(VIEWER)
        await there.revoke_token(token_id((await here.by_token(token)).credential))
        await here.credentials.refresh()

        assert await here.by_token(token) is None

    on_sqlite(story)


async def refuse():
    raise ConnectionRefusedError


async def hang():
    with suppress(asyncio.CancelledError):  # as a driver that waits to say goodbye
        await asyncio.Event().wait()
    await asyncio.Event().wait()


@pytest.mark.parametrize("fault", [refuse, hang])
def test_without_a_database_the_known_stay_in_and_the_unknown_are_told_why_not(on_sqlite, fault):
    async def story(engine):
        cable, there = Cable(engine), Accounts(engine)
        here = Accounts(cable)
        token, secret = await there.add_token(VIEWER), await signed_in(there)
        await here.credentials.refresh()
        cable.fault, here.credentials.patience = fault, 0.01

        strangers = here.by_token("pgn_other"), here.password_is_right("Иванова", "x")
        for attempt in (here.credentials.refresh(), *strangers):
            with pytest.raises(DATABASE_ERRORS):
                await attempt
        assert (await here.by_token(token)).name == "wall"
        assert (await here.by_sign_in(secret)).name == "Иванова"

    on_sqlite(story)


def test_a_sign_in_runs_out_in_memory_too(on_sqlite, monkeypatch):
    async def story(engine):
        accounts = Accounts(engine)
        secret, later = await signed_in(accounts), time.time() + SIGN_IN_LIFETIME + 1
        assert await accounts.by_sign_in(secret)
        monkeypatch.setattr(time, "time", lambda: later)
        assert await accounts.by_sign_in(secret) is None

    on_sqlite(story)


def test_only_so_many_are_kept_and_the_rest_still_work(on_sqlite):
    async def story(engine):
        here, there = Accounts(engine), Accounts(engine)
        here.credentials = Credentials(engine, most=2)
        tokens = [await there.add_token(VIEWER) for _ in range(4)]
        await here.credentials.refresh()

        assert all([await here.by_token(token) for token in tokens])
        assert len(here.credentials) == 2

    on_sqlite(story)
