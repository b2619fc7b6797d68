"""Centres that share a database, each in a thread of its own so that it can be frozen."""

import asyncio
import threading
import time
from contextlib import contextmanager
from dataclasses import replace

from sqlalchemy import select

from peregon.centre.centre import Centre
from peregon.centre.succession import tell_predecessor
from peregon.centre.tenure import Periods
from peregon.cli.hosting import Host, address_of, bind
from peregon.protocol.commands import COMMANDS
from peregon.protocol.frames import Telesignal
from peregon.protocol.roles import Principal, Role
from peregon.store.database import database_url, open_database
from peregon.store.tables import journal
from tests.support.lines import schedule_of
from tests.support.panel import at_rest
from tests.support.server import PATIENCE, Clients, Server

# Only waits are short. What raises a false alarm on a busy machine keeps its real length.
QUICK = Periods(beat=0.02, grace=0.1, deference=0.1, retry=0.02, hurry=0.05)
DISPATCHER = Principal("dispatcher", Role.DISPATCHER)


class Wire:
    """A post's link, with no socket."""

    def __init__(self):
        self.sent = []

    def send(self, telecontrol):
        self.sent.append(telecontrol)

    def close(self, cause):
        pass


class Peer(Server):
    def __init__(self, lines, database, *, listens=False, **periods):
        listener = bind("127.0.0.1", 0)
        Clients.__init__(self, address_of(listener), lines[0])
        ready, self.seq = threading.Event(), 0

        async def serve():
            async with open_database(database_url(None, database)) as engine:
                self.centre = centre = Centre(engine, replace(QUICK, **periods))
                self._loop, centre.address = asyncio.get_running_loop(), self.address
                for line in lines:
                    await centre.serve_district(line, schedule_of(line, {}))
                if listens:
                    host = Host(centre)
                    self._stop = host.stop
                    await host.serve(listener, lambda: asyncio.to_thread(ready.set))
                else:
                    self._stop = (stop := asyncio.Event()).set
                    ready.set()
                    await centre.run(stop)

        def main():
            with listener:
                asyncio.run(serve())

        self._thread = threading.Thread(target=main, daemon=True)
        self._thread.start()
        assert ready.wait(PATIENCE)

    @property
    def runner(self):
        return self.centre.runners.get(self.line.id)

    def stop(self):
        if self._thread.is_alive():
            self.close()
            self._loop.call_soon_threadsafe(self._stop)
            self._thread.join(PATIENCE)
            assert not self._thread.is_alive()

    def do(self, action):
        async def act():
            return action()

        return self.call(act())

    def begin(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop)

    def tells_its_predecessor(self):
        self.centre.companions.append(tell_predecessor)

    def wire(self, post="b", **objects):
        wire, switchboard = Wire(), self.runner.switchboard
        self.do(lambda: switchboard.attach(post, wire))
        receipt = self.report(at_rest(self.line, post) | objects, post, full=True)
        soon(receipt.stored.done)
        return wire

    def report(self, objects, post="b", *, full=False):
        self.seq += 1
        frame = Telesignal(seq=self.seq, full=full, objects=objects)
        return self.do(lambda: self.runner.switchboard.hand_over(post, frame, "post"))

    def command(self, key=None, **command):
        """Gives a future, since the centre may freeze before it answers."""
        command = COMMANDS.validate_python(command)
        return self.begin(self.runner.submit(command, DISPATCHER, key, None))

    @contextmanager
    def frozen(self, when=None):
        """Its sockets stay open, as under SIGSTOP. `when` is given the call that freezes it."""
        stands, thaws = threading.Event(), threading.Event()

        def freeze(*_):
            stands.set()
            thaws.wait(PATIENCE)

        if when:
            when(freeze)
        else:
            self._loop.call_soon_threadsafe(freeze)
        assert stands.wait(PATIENCE)
        try:
            yield
        finally:
            thaws.set()

    def rows(self):
        async def read():
            async with self.centre.engine.connect() as connection:
                return (await connection.execute(select(journal).order_by(journal.c.id))).all()

        return self.call(read())


def soon(condition):
    """`eventually`, looking more often."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return result
