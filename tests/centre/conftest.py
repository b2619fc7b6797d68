import asyncio
import threading
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from sqlalchemy import make_url

from tests.support.lines import line_named
from tests.support.peers import Peer
from tests.support.relay import Relay


@pytest.fixture
def shared(postgres_database):
    return postgres_database


@pytest.fixture
def start(cable):
    peers = []

    def start(database, *lines, **options):
        peers.append(Peer(lines or [line_named("loops")], database, **options))
        return peers[-1]

    yield start
    for peer in reversed(peers):
        peer.stop()


@pytest.fixture
def cable():
    """Lays a link to a database, which can be cut."""
    loop, relays = asyncio.new_event_loop(), []
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()

    def lay(database):
        url = make_url(database)
        relays.append(relay := Relay(url.port))
        asyncio.run_coroutine_threadsafe(relay.__aenter__(), loop).result()

        @contextmanager
        def cut(how="reset"):
            loop.call_soon_threadsafe(getattr(relay, how))
            asyncio.run_coroutine_threadsafe(asyncio.sleep(0), loop).result()
            try:
                yield
            finally:
                loop.call_soon_threadsafe(relay.mend)

        return SimpleNamespace(url=str(url.set(port=relay.port)), cut=cut)

    yield lay
    for relay in relays:
        asyncio.run_coroutine_threadsafe(relay.__aexit__(), loop).result()
    loop.call_soon_threadsafe(loop.stop)
    thread.join()
    loop.close()
