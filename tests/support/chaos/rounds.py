"""Runs the faults one after another, and times the recovery from each."""

import asyncio
import random
import time
from dataclasses import dataclass, field

from peregon.protocol.roles import Role
from tests.support.chaos import verdict
from tests.support.chaos.desk import Commands, Screen
from tests.support.chaos.faults import DEPOSING, FAULTS
from tests.support.chaos.field import Field, write_district
from tests.support.chaos.site import Site, until

_ROUND = 30  # seconds; more than one takes, so that the timetable does not run out


@dataclass
class Round:
    """Seconds until each worked again: from the fault if it deposes, or else from its mending."""

    fault: str
    seconds: dict[str, float]


@dataclass
class Report:
    rounds: list[Round] = field(default_factory=list)
    checked: dict[str, int] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)


async def run_rounds(cluster, folder, rounds, seed, *, longest_cut=8, env=None, tell=None):
    """Every five rounds hold each kind of fault once, in an order that the seed gives."""
    chance, report = random.Random(seed), Report()
    laid_at = write_district(folder, (rounds + 20) * _ROUND)
    async with Site(cluster, folder, env) as site, asyncio.TaskGroup() as tasks:
        await site.open()
        work = [tasks.create_task(site.watch_owner())]
        await site.until_healthy()
        addresses = [f"http://127.0.0.1:{centre.from_field.port}" for centre in site.centres]
        field = Field(folder, laid_at, addresses, site.tokens[Role.POST])
        commands, screen = Commands(site, random.Random(seed)), Screen(site)
        work += map(tasks.create_task, (field.run(), screen.watch()))
        await until(lambda: screen.whole_at, "the posts")
        work += (tasks.create_task(commands.keep_giving(s)) for s in field.line.stations)

        order = [
            f for _ in range(0, rounds, len(FAULTS)) for f in chance.sample(FAULTS, len(FAULTS))
        ]
        for fault in order[:rounds]:
            await asyncio.sleep(chance.uniform(0, longest_cut / 4))
            epoch, began = max(site.epochs), time.monotonic()
            async with fault(site, random.Random(chance.random()), longest_cut):
                if fault in DEPOSING:
                    seconds = await _after_takeover(site, epoch, began, field, screen, commands)
                else:
                    now = time.monotonic()
                    seconds = await _recovery(now, now, field, screen, commands)
            report.rounds.append(Round(fault.__name__, seconds))
            if tell:
                tell(report.rounds[-1])
            await site.until_healthy()

        report.checked, report.faults = await verdict.judge(site, field, commands, screen)
        for task in work:
            task.cancel()
    return report


async def _after_takeover(site, epoch, began, *clients):
    await until(lambda: max(site.epochs) > epoch, "a takeover")
    taken = site.epochs[max(site.epochs)]
    return {"takeover": taken - began} | await _recovery(began, taken, *clients)


async def _recovery(began, since, field, screen, commands):
    """Only what was sent after `since` counts, and after a takeover only a new stream."""
    signs = {
        "posts": lambda: min(field.stored_until.values()) > since,
        "screen": lambda: screen.whole_at > since and (since == began or screen.opened_at > began),
        "command": lambda: commands.accepted_until > since,
    }

    async def timed(name):
        await until(signs[name], name)
        return name, time.monotonic() - began

    return dict(await asyncio.gather(*map(timed, signs)))
