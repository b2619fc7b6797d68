"""A bound on the weighted delay that any dispatcher could reach on the disturbed days.

python -m benchmarks.least_delay [--first 1] [--days 20] [--seconds 90]

The problem is easier than the real one: every delay is known from midnight, a station has room for
any number of trains, and a train can lose time anywhere and run on at full speed. What remains is
that opposing trains meet only at stations, that only one of two has the main track there, and that
followers keep a block apart. CP-SAT proves the optimum of that.
"""

from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise
from math import inf
from multiprocessing import Pool

from ortools.sat.python import cp_model

from benchmarks.autodispatcher import HOUR, LINE, START, Day
from peregon.graph.itinerary import Call, Leg
from peregon.graph.schedule import Run
from peregon.planning.passages import Passage, passages_from, speed_on, time_passage
from peregon.simulator.train import BRAKE_RELEASE
from peregon.traction.performance import KMH, SHORT_OF_SIGNAL, SPEED_ON_YELLOW, Performance

PARTS = 18  # of a weight, so that it divides among a train's 1, 2, 3 or 9 timing points
LATEST = 12 * HOUR  # after a train enters
NEAR = 3 * HOUR  # trains that enter further apart are not kept from one another
MOST_KNOCK_ON = 3  # weighted minutes for each train in a group; a cap makes the proof quick
SHAVED = 2  # seconds off each run between stations, since the simulator moves in steps
SETTING = round(LINE.timers.section_release + LINE.timers.switch_throw)

Seconds = cp_model.LinearExpr | int
Delay = tuple[float, str, int]  # as `Day` has them


@dataclass
class Visit:
    onward: Leg
    main_track: str
    on_loop: cp_model.IntVar
    enters: Seconds  # its head comes onto the station track
    is_in: Seconds  # its tail clears the first switch
    needs_signal: Seconds  # the exit signal is clear
    leaves: Seconds  # its head passes that signal


class Timeline:
    """One train's times, in seconds from midnight."""

    def __init__(self, cp: cp_model.CpModel, run: Run, delays: Sequence[Delay]) -> None:
        self.run, self.earliest = run, round(run.enters_at - START)
        self.visits: dict[str, Visit] = {}
        self._cp, self._lateness = cp, list[cp_model.IntVar]()
        self._held: tuple[int, int] | None = None
        for moment, number, minutes in delays:
            if number == run.number and moment < run.enters_at:
                self.earliest += 60 * minutes
            elif number == run.number:
                self._held = round(moment - START), 60 * minutes
        self._time = cp.new_int_var(self.earliest, self.earliest + LATEST, "")
        self._throat_out: Seconds = 0
        leg = run.entry
        for call in run.calls:
            assert leg and call.onward
            self.visits[call.station] = self._visit(leg, call, call.onward)
            leg = call.onward

    @property
    def cost(self) -> Seconds:
        weight = LINE.priorities.of(self.run.category) * PARTS // len(self._lateness)
        return weight * sum(self._lateness)

    def _visit(self, leg: Leg, call: Call, onward: Leg) -> Visit:
        cp, train, due = self._cp, self.run.performance, round(call.departure - START)
        boards = call.stops and self.run.category.carries_passengers
        steps = [LINE.block_step(b, leg.direction) for b in leg.track.blocks_towards(leg.direction)]
        assert steps[-1].signal
        times = {
            way: time_passage(way, train, (), LINE, stops=boards, platform=boards, on_green=True)
            for way in passages_from(steps[-1].signal.id, (onward.track.id, onward.direction), LINE)
        }
        main = min(times, key=lambda way: times[way].throat_in + times[way].throat_out)
        on_loop = cp.new_bool_var("")

        def either(seconds: Callable[[Passage], float]) -> Seconds:
            on_main = round(seconds(main))
            beside = min(round(seconds(way)) for way in times if way.track != main.track)
            return on_main + on_loop * (beside - on_main)

        running = round(sum(step.length / speed_on(step, train, ()) for step in steps)) - SHAVED
        enters = self._move(self._throat_out + running + either(lambda way: times[way].throat_in))
        timed = self._move(either(lambda way: times[way].to_rest + boards * BRAKE_RELEASE))
        leaves = self._move(from_rest := either(lambda way: times[way].from_rest))
        self._throat_out = either(lambda way: times[way].throat_out)
        if boards:
            cp.add(timed >= due)
        if boards and not self._held:  # if it must stop again at the signal, it leaves from there
            cp.add(timed >= leaves - 2 * from_rest)
        if boards or call is self.run.calls[-1]:
            self._lateness.append(late := cp.new_int_var(0, 2 * LATEST, ""))
            cp.add(late >= timed - due)
        is_in = enters + either(partial(_to_draw_in, train))
        needs_signal = leaves if boards else leaves - either(partial(_least_check, train))
        return Visit(onward, main.track, on_loop, enters, is_in, needs_signal, leaves)

    def _move(self, seconds: Seconds) -> cp_model.IntVar:
        """A train that is held makes no way meanwhile, wherever it is."""
        cp, start = self._cp, self._time
        end = self._time = cp.new_int_var(self.earliest, self.earliest + LATEST, "")
        cp.add(end >= start + seconds)
        if self._held:
            moment, length = self._held
            before, after = cp.new_bool_var(""), cp.new_bool_var("")
            cp.add(end <= moment).only_enforce_if(before)
            cp.add(start >= moment + length).only_enforce_if(after)
            cp.add(end >= start + seconds + length).only_enforce_if([~before, ~after])
        return end


def _speed_through(train: Performance, passage: Passage) -> float:
    return min(train.top_speed, KMH * min(r.diverging_speed or inf for r in passage.routes))


def _to_draw_in(train: Performance, passage: Passage) -> float:
    (route,) = passage.receptions
    beyond = sum(step.length for step in route.steps if step.section in route.sections[2:-1])
    return (train.length - beyond) / _speed_through(train, passage)


def _least_check(train: Performance, passage: Passage) -> float:
    """What a closed exit signal costs a train that comes at the best speed, at the best moment."""
    speed = _speed_through(train, passage)

    def loss(coming: float) -> float:
        room = train.braking_distance(coming) + SHORT_OF_SIGNAL
        return room / speed + (speed - coming) ** 2 / (2 * train.acceleration * speed)

    return min(loss(min(speed, SPEED_ON_YELLOW) * tenths / 10) for tenths in range(11))


def _keep_apart(cp: cp_model.CpModel, one: Timeline, other: Timeline) -> None:
    was_first = None
    for here, there in pairwise(one.visits):
        mine, theirs = one.visits[here], other.visits[here]
        track, opposed = mine.onward.track, mine.onward.direction is not theirs.onward.direction
        if opposed and not track.single:
            continue
        is_first = cp.new_bool_var("")
        for first, second, end, when in (
            (one, other, there, is_first),
            (other, one, here, ~is_first),
        ):
            ahead, behind, train = first.visits, second.visits, first.run.performance
            if opposed:
                cp.add(behind[end].needs_signal >= ahead[end].is_in + SETTING).only_enforce_if(when)
                continue
            block = min(LINE.sections[block].length for block in track.blocks)
            clear = ahead[here].leaves + round((block + train.length) / train.top_speed)
            clear = ahead[there].enters if track.semi_automatic else clear
            cp.add(behind[here].needs_signal >= clear).only_enforce_if(when)
            cp.add(behind[there].enters >= ahead[there].is_in).only_enforce_if(when)
        if was_first is not None and mine.main_track == theirs.main_track:
            cp.add(is_first == was_first).only_enforce_if([~mine.on_loop, ~theirs.on_loop])
        was_first = is_first


def _solve(
    runs: Sequence[Run], delays: Sequence[Delay], seconds: float, most: float = inf
) -> tuple[float, bool]:
    """Weighted minutes that no order betters, up to `most`; and whether the search ended."""
    cp = cp_model.CpModel()
    timelines = [Timeline(cp, run, delays) for run in runs]
    for one, other in combinations(timelines, 2):
        if abs(one.earliest - other.earliest) < NEAR:
            _keep_apart(cp, one, other)
    cp.minimize(cost := sum(timeline.cost for timeline in timelines))
    if most < inf:
        cp.add(cost <= round(most * 60 * PARTS))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 0
    status = solver.solve(cp)
    if status == cp_model.INFEASIBLE:
        return most, True
    return solver.best_objective_bound / PARTS / 60, status == cp_model.OPTIMAL


def least_delay(seconds: float, seed: int) -> tuple[int, float, float]:
    """The trains' own delay, and the bound."""
    day = Day(seed, 24, planned=False, period=HOUR)
    own = {run.id: _solve([run], day.delays, seconds)[0] for run in day.runs}

    def bound(runs: list[Run]) -> float:
        """A group that takes too long is halved, and the halves are not kept from each other."""
        most = sum(own[run.id] + MOST_KNOCK_ON for run in runs)
        found, has_ended = _solve(runs, day.delays, seconds, most)
        half = len(runs) // 2
        return found if has_ended else max(found, bound(runs[:half]) + bound(runs[half:]))

    return seed, sum(own.values()), bound(sorted(day.runs, key=lambda run: run.enters_at))


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    for name, default in (("first", 1), ("days", 20), ("seconds", 90), ("jobs", 2)):
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    seeds, all_own, all_least = range(options.first, options.first + options.days), 0.0, 0.0
    with Pool(options.jobs) as pool:
        for seed, own, least in pool.imap(partial(least_delay, options.seconds), seeds):
            all_own, all_least = all_own + own, all_least + least
            print(f"day {seed}: at least {least:.0f} min; the trains' own {own:.0f}", flush=True)
    print(f"weighted delay: at least {all_least:.0f} min; the trains' own {all_own:.0f}")


if __name__ == "__main__":
    main()
