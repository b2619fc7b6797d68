"""peregon demo"""

import asyncio
import logging
import secrets
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option, echo

from peregon.centre.centre import Centre
from peregon.centre.clock import DemoClock
from peregon.centre.runner import DistrictRunner
from peregon.cli import options
from peregon.cli.closed_loop import AUTHOR, ClosedLoop
from peregon.cli.demo_modbus import PatientClock, simulated_controllers
from peregon.cli.garbage import set_aside
from peregon.cli.hosting import Host, address_of, bind, open_centre, run
from peregon.cli.loading import load_district
from peregon.cli.logs import tell
from peregon.cli.settings import DEFAULT_SETTINGS, Settings, with_settings
from peregon.district.district import District
from peregon.example import LINE_FILE
from peregon.graph.schedule import Schedule
from peregon.line.model import Line
from peregon.protocol.roles import Principal, Role
from peregon.simulator import saving
from peregon.simulator.instructor import Instructor
from peregon.simulator.link import FieldLink
from peregon.simulator.posts import Posts
from peregon.simulator.railway import LONGEST_STEP, Railway
from peregon.store.accounts import AccountError
from peregon.store.archive import Archive

HEAD_START = 4 * 3600
_HINT = """
A browser holds one sign-in, so open a second role in a private window.
The API is at /docs. Ctrl+C stops the demo."""
_SAVE_EVERY = 1.0  # real seconds
_FIRST_POLL = 5.0


@with_settings
def demo(
    line: Annotated[
        Path, Option(envvar="PEREGON_LINE", metavar="FILE", show_default="the example")
    ] = LINE_FILE,
    speed: Annotated[
        float, Option(envvar="PEREGON_SPEED", min=0.1, max=1000, help="Times real time.")
    ] = 1,
    no_trains: options.NoTrains = False,
    data: options.Data = options.DEFAULT_DATA,
    database: options.Database = None,
    host: options.Host = options.DEFAULT_HOST,
    port: options.Port = options.DEFAULT_PORT,
    modbus: Annotated[
        bool, Option("--modbus", envvar="PEREGON_MODBUS", help="Link every post over Modbus.")
    ] = False,
    settings: Settings = DEFAULT_SETTINGS,
) -> None:
    """Run the centre and a simulated field together, and print links that sign you in."""
    model, schedule, warnings = load_district(line)
    for warning in warnings:
        tell(warning, "line_warning", logging.WARNING, model.id)

    async def main() -> None:
        async with open_centre(data, database) as centre:
            centre.address = address_of(listener)
            traffic = Schedule(model) if no_trains else schedule
            polled = model.posts if modbus else model.controllers
            runner, posts = await _open_district(
                centre, model, schedule, traffic, speed, bool(polled)
            )
            link = _connect(centre, runner, posts, address_of(listener))
            links = await _invite(centre, model, address_of(listener))
            async with simulated_controllers(runner, link, polled) as listening:
                if listening:
                    links.append("\nThe simulated controllers answer Modbus TCP:\n")
                    links += [f"  {post:20} {at.address}" for post, at in listening.items()]
                field = partial(_run, runner, posts.railway, link, links)
                await Host(centre, (), settings).stop_on_signals().serve(listener, field)

    with bind(host, port) as listener:
        run(main())


async def _open_district(
    centre: Centre,
    line: Line,
    schedule: Schedule,
    traffic: Schedule,
    speed: float,
    is_polled: bool = False,
) -> tuple[DistrictRunner, Posts]:
    """A first start runs the last few hours through the pipeline; a later one carries on."""
    await centre.claim(line)
    archive = Archive(centre.engine, line.id)
    past, now = await archive.past(), time.time()
    saved = await archive.memory("railway") or {}
    resumed = max(saved.get("now", now), past.time) if past else now
    shelf = await centre.recall_timetables(schedule, resumed, past)
    if past:
        railway = saving.restore(saved, line, traffic)
        railway = railway or Railway(line, traffic, max(now, past.time))
        now = start = max(railway.now, past.time)
        while railway.now < now:
            railway.step(min(now, railway.now + LONGEST_STEP))
    else:
        start = now - HEAD_START if traffic.runs_between(now - HEAD_START, now) else now
        railway = Railway(line, traffic, start)
    clock = PatientClock(now, speed, railway) if is_polled else DemoClock(now, speed)
    posts = Posts(railway)
    district = District(line, schedule, start, speed=speed, automatic=True, past=past)
    runner = centre.add(district, clock, shelf)
    ClosedLoop(district, posts, runner.record).run_until(now)
    runner.writer.batch.remember("railway", saving.save(railway))
    return runner, posts


async def _invite(centre: Centre, line: Line, address: str) -> list[str]:
    """A link for each kind of user, the dispatcher's first."""
    middle = list(line.stations.values())[len(line.stations) // 2]
    people = [
        ("Dispatcher", "ДНЦ (демо)", Role.DISPATCHER, ()),
        ("Supervisor", "ДНЦС (демо)", Role.SUPERVISOR, ()),
        ("Duty officer", f"ДСП {middle.name[:80]} (демо)", Role.DUTY_OFFICER, (middle.id,)),
        ("Admin", "Администратор (демо)", Role.ADMIN, ()),
        ("Relief", "ДНЦ сменный (демо)", Role.DISPATCHER, ()),
    ]
    links = []
    for title, name, role, stations in people:
        with suppress(AccountError):  # it is there from an earlier start
            await centre.accounts.add_user(name, role, None, stations)
        key = secrets.token_urlsafe(16)
        centre.entry_keys[key] = name
        links.append(f"  {title:13} {address}/enter?key={key}")
    return links


def _connect(centre: Centre, runner: DistrictRunner, posts: Posts, address: str) -> FieldLink:
    clock = runner.clock
    token = centre.accounts.add_passing_token(Principal(AUTHOR, Role.POST))
    link = FieldLink(posts, address, token, clock, clock.speed)

    def set_speed(speed: float) -> None:
        assert isinstance(clock, DemoClock)
        clock.set_speed(speed)
        link.speed = speed
        runner.district.set_speed(speed)
        runner.stream.start_afresh()

    runner.instructor = Instructor(posts.railway, clock.speed, set_speed)
    return link


async def _run(runner: DistrictRunner, railway: Railway, link: FieldLink, links: list[str]) -> None:
    assert isinstance(runner.clock, DemoClock)
    set_aside()
    try:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(link.run())
            await link.all_connected.wait()
            with suppress(TimeoutError):
                async with asyncio.timeout(_FIRST_POLL):
                    for polled in runner.polled.values():
                        await polled.believed.wait()
            runner.clock.set_going(railway.now)
            echo(
                "\n".join(
                    [f"{runner.line.name} is running. These links sign you in:\n", *links, _HINT]
                )
            )
            while True:
                await asyncio.sleep(_SAVE_EVERY)
                runner.writer.batch.remember("railway", saving.save(railway))
                runner.writer.stored()
    finally:
        runner.writer.batch.remember("railway", saving.save(railway))
