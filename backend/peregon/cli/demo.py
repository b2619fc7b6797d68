"""peregon demo"""

import asyncio
import secrets
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated, NamedTuple

from typer import Option, echo

from peregon.centre.centre import Centre
from peregon.centre.clock import DemoClock
from peregon.centre.runner import DistrictRunner
from peregon.cli import options
from peregon.cli.closed_loop import AUTHOR
from peregon.cli.demo_districts import HEAD_START as HEAD_START
from peregon.cli.demo_districts import open_districts
from peregon.cli.demo_modbus import simulated_controllers
from peregon.cli.garbage import set_aside
from peregon.cli.hosting import Host, address_of, bind, open_centre, run
from peregon.cli.loading import Failure, load_districts
from peregon.cli.settings import DEFAULT_SETTINGS, Settings, with_settings
from peregon.example import LINE_FILE, PAIR
from peregon.line.model import Line
from peregon.protocol.roles import Principal, Role
from peregon.simulator import saving
from peregon.simulator.instructor import Instructor
from peregon.simulator.link import FieldLink
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway
from peregon.store.accounts import AccountError

_HINT = """
A browser holds one sign-in, so open a second role in a private window.
The API is at /docs. Ctrl+C stops the demo."""
_SAVE_EVERY = 1.0  # real seconds
_FIRST_POLL = 5.0


class _Field(NamedTuple):
    runner: DistrictRunner
    railway: Railway
    link: FieldLink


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
    neighbour: Annotated[
        list[Path] | None,
        Option(envvar="PEREGON_NEIGHBOUR", metavar="FILE", help="A further district; repeatable."),
    ] = None,
    pair: Annotated[
        bool,
        Option("--pair", envvar="PEREGON_PAIR", help="Two small districts, in place of --line."),
    ] = False,
    settings: Settings = DEFAULT_SETTINGS,
) -> None:
    """Run the centre and a simulated field together, and print links that sign you in."""
    districts = load_districts(PAIR if pair else [line, *(neighbour or ())])
    model = districts[0][0]
    if len(districts) > 1 and (modbus or any(each.controllers for each, _ in districts)):
        raise Failure("the demo runs Modbus posts only for a single district")

    async def main() -> None:
        async with open_centre(data, database) as centre:
            centre.address = address_of(listener)
            polled = model.posts if modbus else model.controllers
            schedules = [schedule for _, schedule in districts]
            opened = await open_districts(
                centre, schedules, speed, trains=not no_trains, is_polled=bool(polled)
            )
            fields = _connect(centre, opened, address_of(listener))
            links = await _invite(centre, model, address_of(listener))
            async with simulated_controllers(fields[0].runner, fields[0].link, polled) as listening:
                if listening:
                    links.append("\nThe simulated controllers answer Modbus TCP:\n")
                    links += [f"  {post:20} {at.address}" for post, at in listening.items()]
                beside = partial(_run, fields, links)
                await Host(centre, (), settings).stop_on_signals().serve(listener, beside)

    with bind(host, port) as listener:
        run(main())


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


def _connect(
    centre: Centre, opened: list[tuple[DistrictRunner, Posts]], address: str
) -> list[_Field]:
    clock = opened[0][0].clock
    token = centre.accounts.add_passing_token(Principal(AUTHOR, Role.POST))
    fields = [
        _Field(runner, posts.railway, FieldLink(posts, address, token, clock, clock.speed))
        for runner, posts in opened
    ]

    def set_speed(speed: float) -> None:
        assert isinstance(clock, DemoClock)
        clock.set_speed(speed)
        for (runner, _, link), instructor in zip(fields, instructors, strict=True):
            link.speed = instructor.speed = speed
            runner.district.set_speed(speed)
            runner.stream.start_afresh()

    instructors = [Instructor(field.railway, clock.speed, set_speed) for field in fields]
    for field, instructor in zip(fields, instructors, strict=True):
        field.runner.instructor = instructor
    return fields


async def _run(fields: list[_Field], links: list[str]) -> None:
    runner, railway, _ = fields[0]
    assert isinstance(runner.clock, DemoClock)
    set_aside()
    try:
        async with asyncio.TaskGroup() as tasks:
            for field in fields:
                tasks.create_task(field.link.run())
            for field in fields:
                await field.link.all_connected.wait()
            with suppress(TimeoutError):
                async with asyncio.timeout(_FIRST_POLL):
                    for polled in runner.polled.values():
                        await polled.believed.wait()
            runner.clock.set_going(railway.now)
            names = " and ".join(field.runner.line.name for field in fields)
            running = f"{names} {'are' if fields[1:] else 'is'} running. These links sign you in:\n"
            echo("\n".join([running, *links, _HINT]))
            while True:
                await asyncio.sleep(_SAVE_EVERY)
                _save(fields)
    finally:
        _save(fields)


def _save(fields: list[_Field]) -> None:
    for runner, railway, _ in fields:
        runner.writer.batch.remember("railway", saving.save(railway))
        runner.writer.stored()
