"""The dispatcher adds, moves, cancels and restores single runs."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date, timedelta
from itertools import count

from peregon.centre.shelf import CHANGE
from peregon.centre.timetables import TooLate
from peregon.district.district import District
from peregon.district.outcome import Entry, Outcome, Paper
from peregon.district.tracking.train import Train
from peregon.graph.schedule import Run, Schedule, run_id
from peregon.graph.timetable import DAY, Stop, TimetableTrain
from peregon.graph.versions import Change, lay
from peregon.line.names import NameNotFound
from peregon.protocol.papers.base import BadPaper
from peregon.protocol.papers.timetable_changes import (
    AddRun,
    CancelRun,
    ChangeForm,
    ChangeView,
    MoveRun,
    RestoreRun,
    StopForm,
)
from peregon.protocol.roles import Principal, Role
from peregon.store.timetables import encode

FURTHEST = timedelta(days=31)


def change_day(
    form: ChangeForm, district: District, seen: Collection[str], who: Principal, outcome: Outcome
) -> ChangeView:
    """`seen` are the runs that have a thread. Raises before any change."""
    signed = district.paperwork.sign(who, outcome.time, Role.SUPERVISOR, Role.INTEGRATOR)
    schedule = district.schedule
    today = schedule.date_at(outcome.time)
    if isinstance(form, AddRun):
        change = _added(form, schedule, today)
    else:
        change = _amended(form, district, seen, today)
    if change.day > today + FURTHEST:
        raise BadPaper(
            f"a train can be changed at most {FURTHEST.days} days ahead",
            f"поезд можно изменить не более чем за {FURTHEST.days} сут.",
        )
    schedule.set_changes([change])
    view = ChangeView(
        run=change.run,
        number=change.path.train.number,
        date=str(change.day),
        action=form.action,
        added=change.added,
        minutes=change.minutes,
        cancelled=change.cancelled,
        reason=form.reason,
        signed=signed,
    )
    record = {**view, "path": encode([change.path], district.line)[0]}
    midnight, path, moved = schedule.midnight(change.day), change.path, 60 * change.minutes
    period = midnight + path.enters + min(moved, 0), midnight + path.leaves + max(moved, 0)
    outcome.papers.append(Paper(CHANGE, change.run, *period, record))
    outcome.entries.append(Entry(CHANGE, who.name, record))
    district.follow_timetable(outcome)
    return view


def _added(form: AddRun, schedule: Schedule, today: date) -> Change:
    day = form.date or today
    if day < today:
        raise TooLate(f"past days keep their plan, and it is {today} now")
    path = lay(TimetableTrain(form.number, _stops(form.stops), form.length), schedule.line)
    ids = (run_id(day, form.number, n) for n in count(1))
    while run := schedule.run(free := next(ids)):
        if not run.cancelled:
            raise TooLate(f"train {form.number} already runs on {day}; move it or cancel it")
    return Change(free, path, added=True)


def _stops(forms: list[StopForm]) -> tuple[Stop, ...]:
    stops: list[Stop] = []
    latest = 0
    for form in forms:
        times = []
        for text in filter(None, (form.arrival, form.departure)):
            hours, minutes, seconds, *_ = map(int, f"{text}:0".split(":"))
            time = 3600 * hours + 60 * minutes + seconds
            while time < latest - DAY / 2:  # past midnight
                time += DAY
            if time < latest or (stops and time == stops[-1].departure):
                raise BadPaper(
                    f"{text} at {form.station} is not after the time before it",
                    f"время {text} не позже предыдущего",
                )
            times.append(latest := time)
        if not times:
            raise BadPaper(f"give an arrival or a departure at {form.station}, or leave it out")
        stops.append(Stop(form.station, times[0], times[-1], form.track))
    return tuple(stops)


def _amended(
    form: MoveRun | CancelRun | RestoreRun,
    district: District,
    seen: Collection[str],
    today: date,
) -> Change:
    schedule = district.schedule
    run = schedule.run(form.run) or schedule.run(run_id(today, form.run.upper()))
    was = schedule.change_of(run.id) if run else None
    if not (run and was):
        raise NameNotFound(f"the timetable has no run '{form.run}', and no such train today")
    if isinstance(form, CancelRun):
        change = replace(was, cancelled=True)
    elif isinstance(form, MoveRun):
        change = replace(was, minutes=form.minutes, cancelled=False)
    else:
        change = replace(was, cancelled=False) if was.cancelled else replace(was, minutes=0)
    _check_not_begun(run, district, seen, cancelling=change.cancelled)
    earlier = 60 * min(change.minutes - was.minutes, 0)
    if run.calls[-1].departure + earlier < schedule.midnight(today):
        raise TooLate(f"past days keep their plan, and it is {today} now")
    if was.cancelled and not change.cancelled:
        twins = (schedule.run(run_id(was.day, run.number, n)) for n in range(1, 10))
        if any(twin and twin.added and not twin.cancelled for twin in twins):
            raise TooLate(f"another train {run.number} has been added for that day")
    return change


def _check_not_begun(
    run: Run, district: District, seen: Collection[str], *, cancelling: bool
) -> None:
    """A train is judged against the path that it set out on."""
    trains = district.tracker.roster.trains.values()
    train = next((train for train in trains if train.run and train.run.id == run.id), None)
    if train is None:
        if run.id in seen:
            raise TooLate(f"train {run.number} has run already")
        return
    if cancelling or not stands_at_origin(train):
        raise TooLate(f"train {run.number} is in the district already, so it keeps its path")


def stands_at_origin(train: Train) -> bool:
    run, visit = train.run, train.visit
    return bool(run and visit and not run.entry and visit.station == run.calls[0].station)
