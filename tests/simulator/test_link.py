"""The simulated posts against centres that are only sockets."""

import asyncio
import json
from contextlib import AsyncExitStack
from datetime import UTC, datetime
from types import SimpleNamespace

import pytest
from websockets.asyncio.server import serve
from websockets.exceptions import ConnectionClosedError, InvalidStatus

from peregon.cli.hosting import address_of, bind
from peregon.protocol.frames import Telecontrol
from peregon.simulator import centres, link
from peregon.simulator.centres import Centres
from peregon.simulator.link import FieldLink, LinkRefused
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway
from peregon.simulator.screening import Screening
from tests.support.lines import MIDNIGHT, line_named, schedule_of
from tests.support.server import PATIENCE

LINE = line_named("loops")


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    monkeypatch.setattr(link, "RECONNECT", 0.01)
    monkeypatch.setattr(centres, "PING_EVERY", 0.05)


def new_posts():
    return Posts(Railway(LINE, schedule_of(LINE, {}), MIDNIGHT))


def throw(name, position, epoch=None, expires=MIDNIGHT + 5):
    command = {"type": "throw_switch", "switch": "a:1", "position": position}
    until = datetime.fromtimestamp(expires, UTC)
    return Telecontrol(id=name, expires=until, command=command, epoch=epoch)


class Scene(AsyncExitStack):
    async def centre(self, status=None):
        """Its address, and the sockets that post `a` opens. It acknowledges nothing."""
        sockets = asyncio.Queue()

        async def hold(socket):
            if socket.request.path.endswith("/posts/a"):
                sockets.put_nowait(socket)
            await socket.wait_closed()

        def refuse(socket, _):
            return socket.respond(status, "not here") if status else None

        listener = bind("127.0.0.1", 0)
        serving = serve(hold, sock=listener, process_request=refuse, close_timeout=0)
        await self.enter_async_context(serving)
        return address_of(listener), sockets

    def field(self, *addresses):
        running = asyncio.create_task(
            FieldLink(new_posts(), addresses, "t", lambda: MIDNIGHT).run()
        )
        self.push_async_callback(asyncio.wait, [running])
        self.callback(running.cancel)
        return running


def play(story):
    async def main():
        async with asyncio.timeout(PATIENCE), Scene() as scene:
            await story(scene)

    asyncio.run(main())


def test_a_post_passes_over_centres_that_are_dead_busy_or_serve_other_districts():
    async def story(scene):
        dead = address_of(scene.enter_context(bind("127.0.0.1", 0)))
        refusing = [(await scene.centre(status))[0] for status in (503, 429, 404)]
        good, sockets = await scene.centre()
        scene.field(f"{dead}, {refusing[0]}/", *refusing[1:], good)

        assert json.loads(await (await sockets.get()).recv())["full"]

    play(story)


def test_a_post_gives_up_when_every_centre_refuses_it():
    async def story(scene):
        with pytest.raises(ExceptionGroup) as failure:
            await scene.field((await scene.centre(401))[0], (await scene.centre(401))[0])
        assert failure.group_contains(LinkRefused, match="refused post .: not here")

    play(story)


def test_a_post_stays_without_acknowledgements_and_leaves_without_pongs(monkeypatch):
    monkeypatch.setattr(centres, "PATIENCE", 1.2)

    async def story(scene):
        (first, at_first), (second, at_second) = await scene.centre(), await scene.centre()
        scene.field(first, second)
        socket = await at_first.get()
        assert [json.loads(await socket.recv())["seq"] for _ in "ab"] == [1, 2]  # 1.5 s apart
        socket.transport.pause_reading()

        assert json.loads(await (await at_second.get()).recv())["full"]
        socket.transport.abort()

    play(story)


def test_a_centre_that_is_taking_over_is_given_a_few_tries():
    book = Centres("http://a,http://b", "t")
    busy = InvalidStatus(SimpleNamespace(status_code=503))

    def next_after(error):
        book.failed(book.current, error)
        return book.current[-1]

    assert next_after(ConnectionClosedError(None, None)) == "a"
    assert next_after(TimeoutError()) == "b"
    book.failed("http://a", TimeoutError())  # as a second post finds
    assert [next_after(busy) for _ in range(4)] == list("bbba")


def test_a_telecontrol_that_is_late_or_of_an_older_epoch_is_refused():
    async def story(scene):
        address, sockets = await scene.centre()
        scene.field(address)

        async def answer_to(telecontrol):
            socket = await sockets.get()
            await socket.send(telecontrol.model_dump_json())
            while (frame := json.loads(await socket.recv()))["type"] != "result":
                pass
            await socket.close()  # what a post remembers must outlast its link
            return frame.get("reason", frame["status"])

        assert "expired" in await answer_to(throw("late", "minus", 2, MIDNIGHT - 1))
        assert "epoch 2 has begun" in await answer_to(throw("old", "minus", 1))
        assert await answer_to(throw("new", "minus", 2)) == "accepted"

    play(story)


def test_a_repeat_is_not_obeyed_and_an_epoch_is_forgotten_in_a_minute():
    posts, screening, obeyed = new_posts(), Screening(), []

    def give(telecontrol, now=MIDNIGHT):
        def obey(telecontrol):
            obeyed.append(telecontrol.id)
            return posts.obey("a", telecontrol)

        return screening.answer(telecontrol, now, obey)

    assert give(throw("once", "minus", 7)) == give(throw("once", "minus", 7))
    give(throw("from an older release", "plus"))
    give(throw("after a restore", "plus", 3, MIDNIGHT + 75), MIDNIGHT + 70)

    assert obeyed == ["once", "from an older release", "after a restore"]
