"""The demo's centre and field on real sockets, with a clock that waits for both."""

import asyncio
import time
from collections import Counter

from peregon.cli.closed_loop import ClosedLoop
from peregon.cli.demo_modbus import simulated_controllers
from peregon.cli.hosting import Host, address_of, bind, open_centre
from peregon.district.district import District
from peregon.protocol.roles import Principal, Role
from peregon.simulator.link import FieldLink
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway


class _FieldClock:
    speed = 1.0

    def __init__(self, railway):
        self._railway = railway

    def __call__(self):
        return self._railway.now


class _CountingPosts(Posts):
    def __init__(self, railway):
        super().__init__(railway)
        self.said, self.obeyed = Counter(), Counter()

    def obey(self, post, telecontrol):
        self.said[post] += 1
        self.obeyed[post] += 1
        return super().obey(post, telecontrol)

    def _frame(self, post, objects, full=False):
        self.said[post] += 1
        return super()._frame(post, objects, full)


async def graph_over_sockets(line, schedule, folder, polled, begin, start, end):
    """The events from `start` to `end`, by train, and each link's health."""
    railway, events = Railway(line, schedule, begin), {}
    district = District(line, schedule, begin, automatic=True)
    async with open_centre(folder, None) as centre:
        runner = centre.add(district, _FieldClock(railway))
        record, health = runner.record, runner.switchboard.health

        def note_threads(outcome):
            for thread in outcome.threads:
                for event in (event for event in thread.new_events if event.time > start):
                    events.setdefault(thread.number, []).append(event)
            record(outcome)

        runner.record = note_threads
        ClosedLoop(district, Posts(railway), runner.record).run_until(start)
        listener, posts = bind("127.0.0.1", 0), _CountingPosts(railway)
        token = centre.accounts.add_passing_token(Principal("field", Role.POST))
        field, host = FieldLink(posts, address_of(listener), token, runner.clock), Host(centre)
        runner._tick = field._keep_time = asyncio.Event().wait  # time is moved below
        sockets = [post for post in line.posts if post not in polled]

        async def hear_sockets():
            deadline = time.monotonic() + 30
            while any(
                (posts.said[p], posts.obeyed[p]) != (health[p].frames, health[p].commands)
                for p in sockets
            ):
                assert time.monotonic() < deadline
                await asyncio.sleep(0)

        async def drive():
            links = asyncio.create_task(field.run())
            await field.all_connected.wait()
            for link in runner.polled.values():
                await link.believed.wait()
            while railway.now < end:
                await field.step(end)
                await hear_sockets()
                runner._dispatch(outcome := district.tick(railway.now))
                if outcome.telecontrols:
                    await runner.writer.flush()
                    await asyncio.gather(*(link.catch_up() for link in runner.polled.values()))
                    await hear_sockets()
            errors.extend(link.last_error for link in health.values() if link.errors)
            links.cancel()
            await asyncio.wait([links])
            host.stop()

        errors = []
        async with simulated_controllers(runner, field, polled):
            await host.serve(listener, drive)
    assert errors == []
    return events, health
