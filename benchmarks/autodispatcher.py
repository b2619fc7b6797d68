"""Seeded disturbed days on the demo district: the plan against simple automatic route setting.

python -m benchmarks.autodispatcher [--days 20] [--hours 24] [--period 60] [--works | --alone]
"""

import random
import time
from argparse import ArgumentParser
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from math import inf
from multiprocessing import Pool
from statistics import median

from peregon.cli.closed_loop import ClosedLoop
from peregon.cli.planned_loop import PlannedLoop
from peregon.district.district import District
from peregon.district.outcome import Outcome
from peregon.district.paperwork.access import Declined
from peregon.district.paperwork.planning import note_delay
from peregon.example import LINE_FILE, TIMETABLE_FILE
from peregon.formats.timetable import read_timetable
from peregon.graph.schedule import Run, Schedule
from peregon.graph.versions import Change
from peregon.line.file.reader import read_line
from peregon.protocol.papers.marks import Closure, PeriodMark, Possession, Restriction
from peregon.protocol.plan import DelayNotice, Forecast
from peregon.protocol.roles import Principal, Role
from peregon.protocol.times import to_seconds
from peregon.protocol.training import DelayTrain
from peregon.simulator.instructor import Instructor
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway

LINE = read_line(LINE_FILE)
START = datetime(2026, 3, 2, 0, 0, tzinfo=LINE.zone).timestamp()
HOUR = 3600
COMES_LATE, LATE_BY, TOLD_BEFORE = 0.3, (5, 45), 20 * 60  # a share of trains; minutes; seconds
IS_HELD, HELD_FOR = 0.1, (5, 20)  # on its way, wherever it then is
AHEAD = 30 * 60
# With --works, a day also has one of each on a line track: its minutes, and seconds of notice.
WORKS: dict[Callable[..., PeriodMark], tuple[tuple[int, int], int]] = {
    Possession: ((60, 60), 2 * HOUR),
    Closure: ((20, 60), 0),
    partial(Restriction, speed=40): ((120, 360), 0),
}
DISPATCHER = Principal("dispatcher", Role.DISPATCHER)


@dataclass
class Result:
    delay: float = 0  # weighted minutes
    stuck: int = 0
    routes: int = 0
    by_hand: int = 0
    by_plan: int = 0
    errors: list[float] = field(default_factory=list)
    slowest_round: float = 0


class Day:
    def __init__(
        self,
        seed: int,
        hours: float,
        planned: bool,
        period: float,
        works: bool = False,
        only: Run | None = None,
    ) -> None:
        """With `only`, that train has the line to itself, and the same delay as on the full day."""
        self.end, self.result = START + hours * HOUR, Result()
        schedule = Schedule(LINE, read_timetable(TIMETABLE_FILE))
        self.runs = []
        for run in schedule.runs_between(START - 6 * HOUR, self.end + 12 * HOUR):
            if is_of_the_day := START < run.enters_at < self.end:
                self.runs.append(run)
            runs = run.id == only.id if only else is_of_the_day
            if not runs and (change := schedule.change_of(run.id)):
                schedule.set_changes([Change(run.id, change.path, cancelled=True)])
        start = max(only.enters_at - TOLD_BEFORE, START) if only else START
        self.railway = Railway(LINE, schedule, start)
        self.district = District(LINE, schedule, start, automatic=True)
        self.district.autodispatcher.set_mode("automatic" if planned else "off")
        self.loop = PlannedLoop(ClosedLoop(self.district, Posts(self.railway), self.count), period)
        self.instructor = Instructor(self.railway, 1, lambda _: None)
        chance = random.Random(seed)
        self.delays = sorted(_delays(self.runs, chance)) if seed else []
        if only:
            self.runs, self.end = [only], only.enters_at + 60
            self.delays = [delay for delay in self.delays if delay[1] == only.number]
        self.works = _works(chance, self.end) if works else []
        self.news = [delay[0] for delay in self.delays] + [work[0] for work in self.works]
        self.forecasts: dict[str, Forecast] = {}

    def count(self, outcome: Outcome) -> None:
        for entry in outcome.entries:
            if entry.kind == "command" and entry.body["command"]["type"] == "set_route":
                self.result.routes += 1
                self.result.by_hand += entry.author is not None
                self.result.by_plan += self.district.autodispatcher.status == "following"

    def live(self) -> Result:
        railway = self.railway
        for moment, number, minutes in self.delays:
            self.loop.run_until(moment, self.after_step)
            self.instructor.act(DelayTrain(number=number, minutes=minutes))
            notice = DelayNotice(number=number, minutes=minutes)
            self.loop.write(partial(note_delay, notice, self.district.tracker, "driver"), "driver")
            if self.loop.adviser.is_at_work:
                self.result.slowest_round = max(self.result.slowest_round, _cpu(self.loop.plan))
        self.loop.run_until(self.end, self.after_step)
        while (railway.trains or railway.neighbours.waiting) and railway.now < self.end + 10 * HOUR:
            self.loop.run_until(railway.now + 60, self.keep_marks)
        return self.judge()

    def keep_marks(self) -> None:
        """As a dispatcher does: closes a track once no route is set over it, and reopens it."""
        now, paperwork, write = self.railway.now, self.district.paperwork, self.loop.write
        while self.works and self.works[0][0] <= now:
            try:
                write(partial(paperwork.add_mark, self.works[0][1], {}, DISPATCHER), "dispatcher")
            except Declined:
                break
            self.works.pop(0)
        for mark in list(paperwork.marks.live.values()):
            if (end := mark["planned_end"]) and to_seconds(end) <= now:
                write(partial(paperwork.close_mark, mark, DISPATCHER, in_error=False), "dispatcher")

    def after_step(self) -> None:
        self.keep_marks()
        if forecast := self.loop.adviser.view()["forecast"]:
            self.forecasts[forecast["time"]] = forecast

    def judge(self) -> Result:
        """By where the simulated trains really were."""
        result, railway = self.result, self.railway
        result.stuck = len(railway.trains) + len(railway.neighbours.waiting)
        truth = {(h.number, h.station, h.kind == "arrival"): h.time for h in railway.happenings}
        for run in self.runs:
            boards = run.category.carries_passengers
            points = [
                call for call in run.calls if call is run.calls[-1] or (boards and call.stops)
            ]
            late = (
                truth.get((run.number, c.station, False), railway.now) - c.departure for c in points
            )
            result.delay += (
                LINE.priorities.of(run.category) * sum(max(s, 0) for s in late) / len(points) / 60
            )
        for made, forecast in self.forecasts.items():
            then = to_seconds(made)
            if any(then <= moment <= then + AHEAD + 300 for moment in self.news):
                continue
            for thread in forecast["trains"]:
                for event in thread["events"]:
                    if abs((expected := to_seconds(event["time"])) - then - AHEAD) <= 300:
                        number, station = thread["number"], event["station"]
                        real = truth.get((number, station, event["kind"] == "arrival"))
                        real = real or truth.get((number, station, False), inf)
                        result.errors.append(abs(real - expected))
        return result


def _delays(runs: list[Run], chance: random.Random) -> list[tuple[float, str, int]]:
    found = []
    for run in runs:
        if chance.random() < COMES_LATE:
            found.append(
                (max(run.enters_at - TOLD_BEFORE, START), run.number, chance.randint(*LATE_BY))
            )
        elif chance.random() < IS_HELD:
            found.append(
                (run.enters_at + chance.uniform(600, 3000), run.number, chance.randint(*HELD_FOR))
            )
    return found


def _works(chance: random.Random, end: float) -> list[tuple[float, PeriodMark]]:
    """Each with the moment at which the dispatcher learns of it."""
    tracks = [i for i in LINE.line_tracks if len(LINE.stations_beside(i)) == 2]
    found = []
    for mark, (minutes, notice) in WORKS.items():
        start = chance.uniform(START + notice, end - HOUR)
        times = (start, start + 60 * chance.randint(*minutes))
        first, last = (datetime.fromtimestamp(moment, UTC) for moment in times)
        found.append((start - notice, mark(object=chance.choice(tracks), start=first, end=last)))
    return sorted(found, key=lambda work: work[0])


def _cpu(work: Callable[[], None]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def _both(hours: float, period: float, works: bool, seed: int) -> tuple[int, Result, Result]:
    simple, planned = (Day(seed, hours, on, period, works).live() for on in (False, True))
    return seed, simple, planned


def _own_delay(hours: float, period: float, seed: int) -> tuple[float, float]:
    """Under simple route setting; and with each disturbed train alone, which no plan can better."""
    day = Day(seed, hours, False, period)
    disturbed = [run for run in day.runs if any(run.number == d[1] for d in day.delays)]
    alone = sum(Day(seed, hours, True, period, only=run).live().delay for run in disturbed)
    return day.live().delay, alone


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    for name, default in (("first", 1), ("days", 20), ("hours", 24), ("period", 60), ("jobs", 2)):
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--works", action="store_true", help="also close and slow line tracks")
    parser.add_argument("--alone", action="store_true", help="find the trains' own delay instead")
    options = parser.parse_args()
    both = partial(_both, options.hours, options.period, options.works)
    seeds, simple, planned = range(options.first, options.first + options.days), [], []
    with Pool(options.jobs) as pool:
        if options.alone:
            days = pool.map(partial(_own_delay, options.hours, options.period), seeds)
            before, own = sum(day[0] for day in days), sum(day[1] for day in days)
            print(
                f"weighted delay: {before:.0f} min; the trains' own: {own:.0f}, {own / before:.1%}"
            )
            return
        for seed, old, new in pool.imap(both, seeds):
            simple.append(old)
            planned.append(new)
            stuck = f"stuck {old.stuck} → {new.stuck}"
            print(f"day {seed}: {old.delay:.0f} → {new.delay:.0f} min; {stuck}", flush=True)
    before, after = (sum(day.delay for day in results) for results in (simple, planned))
    print(f"weighted delay: {before:.0f} → {after:.0f} min, {1 - after / before:.1%} less")
    for name in ("stuck", "routes", "by_plan", "by_hand"):
        print(f"{name}: {sum(getattr(day, name) for day in planned)}")
    errors = [error for day in planned for error in day.errors]
    print(f"30-minute forecast: median error {median(errors):.0f} s in {len(errors)} events")
    slowest = max(day.slowest_round for day in planned)
    print(f"slowest round after a disturbance: {slowest:.2f} s of CPU")


if __name__ == "__main__":
    main()
