"""Brings the demo's districts and their simulated fields up to the present, side by side."""

import time
from dataclasses import dataclass

from peregon.centre.centre import Centre
from peregon.centre.clock import DemoClock
from peregon.centre.runner import DistrictRunner
from peregon.centre.shelf import Shelf
from peregon.cli.closed_loop import ClosedLoop
from peregon.cli.demo_modbus import PatientClock
from peregon.district.district import District
from peregon.district.past import Past
from peregon.graph.schedule import Schedule
from peregon.simulator import saving
from peregon.simulator.joining import join
from peregon.simulator.posts import Posts
from peregon.simulator.railway import LONGEST_STEP, Railway
from peregon.store.archive import Archive

HEAD_START = 4 * 3600
_WORD_EVERY = 10  # seconds of the head start


@dataclass(frozen=True, slots=True)
class _Recalled:
    schedule: Schedule
    shelf: Shelf
    past: Past | None
    railway: Railway
    until: float  # where its head start ends


async def open_districts(
    centre: Centre, schedules: list[Schedule], speed: float, *, trains: bool, is_polled: bool
) -> list[tuple[DistrictRunner, Posts]]:
    """A first start runs the last few hours through the pipeline; a later one carries on."""
    recalled = [await _recall(centre, schedule, trains) for schedule in schedules]
    now, railways = max(each.until for each in recalled), [each.railway for each in recalled]
    join(railways)
    clock = PatientClock(now, speed, railways[0]) if is_polled else DemoClock(now, speed)
    opened, loops = [], []
    for each in recalled:
        line, start, posts = each.railway.line, each.railway.now, Posts(each.railway)
        district = District(line, each.schedule, start, speed=speed, automatic=True, past=each.past)
        runner = centre.add(district, clock, each.shelf)
        opened.append((runner, posts))
        loops.append(ClosedLoop(district, posts, runner.record))
    run_together(loops, now)
    for runner, posts in opened:
        runner.writer.batch.remember("railway", saving.save(posts.railway))
    return opened


def run_together(loops: list[ClosedLoop], end: float) -> None:
    """Step by step, with neighbours' words passed straight from one district to the other."""
    districts = {loop.district.line.id: loop.district for loop in loops}
    now = word_due = min(loop.railway.now for loop in loops)
    while now < end:
        now = min(end, now + LONGEST_STEP)
        for loop in loops:
            loop.run_until(now)
        if now < word_due:
            continue
        word_due = now + _WORD_EVERY
        for loop in loops:
            district, at = loop.district, loop.railway.now
            for other in filter(None, map(districts.get, district.borders.neighbours)):
                word = other.borders.word_for(district.line.id, at)
                loop.deliver(district.hear(other.line.id, word, True, at))


async def _recall(centre: Centre, schedule: Schedule, trains: bool) -> _Recalled:
    line = schedule.line
    await centre.claim(line)
    archive, traffic = Archive(centre.engine, line.id), schedule if trains else Schedule(line)
    past, now = await archive.past(), time.time()
    saved = await archive.memory("railway") or {}
    resumed = max(saved.get("now", now), past.time) if past else now
    shelf = await centre.recall_timetables(schedule, resumed, past)
    if past:
        railway = saving.restore(saved, line, traffic)
        railway = railway or Railway(line, traffic, max(now, past.time))
        now = max(railway.now, past.time)
        while railway.now < now:
            railway.step(min(now, railway.now + LONGEST_STEP))
    else:
        start = now - HEAD_START if traffic.runs_between(now - HEAD_START, now) else now
        railway = Railway(line, traffic, start)
    return _Recalled(schedule, shelf, past, railway, now)
