"""Adds up the trains that finished in a period."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from statistics import fmean

from peregon.graph.report.lateness import delay_of, lateness, losses, running_of
from peregon.graph.report.period import Period
from peregon.graph.report.speeds import Hop, hops_of, speed_of
from peregon.graph.report.view import Figures, Report, ReportedTrain, Share
from peregon.line.norms import Category
from peregon.line.objects import Direction
from peregon.protocol.papers.marks import Service
from peregon.protocol.state import EventView, ThreadView
from peregon.protocol.times import to_text


@dataclass(frozen=True, slots=True)
class _Journey:
    thread: ThreadView
    view: ReportedTrain
    hops: list[Hop]
    tolerance: int


def report_of(period: Period) -> Report:
    """A train belongs to the one period in which it reached its last station."""
    tolerances = {kind: getattr(period.line.records.on_time, kind) for kind in Category}
    threads = [t for t in period.threads if any(period.holds(e["time"]) for e in t["events"])]
    finished = [thread for thread in threads if _has_finished(thread, period)]
    journeys = [
        _journey(thread, tolerances[thread["category"]], period)
        for thread in finished
        if period.holds(_arrival(thread)["time"])
    ]
    journeys.sort(key=lambda journey: journey.view["arrived"])
    return Report(
        start=to_text(period.start),
        end=to_text(period.end),
        tolerances=tolerances,
        under_way=len(threads) - len(finished),
        total=_figures(journeys),
        categories={
            kind: _figures([j for j in journeys if j.view["category"] == kind]) for kind in Category
        },
        trains=[journey.view for journey in journeys],
    )


def _has_finished(thread: ThreadView, period: Period) -> bool:
    """One that is still in the district has, if it has no further station to reach."""
    if thread["id"] not in period.live:
        return True
    events, run = thread["events"], period.run_of(thread)
    here = events[-1]["station"]
    way = [period.links.get((event["station"], here)) for event in events]
    if not (came := next(filter(None, reversed(way)), None)):
        return False
    if run:
        return run.calls[-1].station == here
    onward = (link for (start, _), link in period.links.items() if start == here)
    return events[-1]["kind"] != "arrival" and all(link[1] is not came[1] for link in onward)


def _arrival(thread: ThreadView) -> EventView:
    events = thread["events"]
    return [*takewhile(lambda e: e["station"] == events[-1]["station"], reversed(events))][-1]


def _journey(thread: ThreadView, tolerance: int, period: Period) -> _Journey:
    events, run, causes = thread["events"], period.run_of(thread), period.causes.of(thread["id"])
    first, arrival = events[0], _arrival(thread)
    departure = [*takewhile(lambda e: e["station"] == first["station"], events)][-1]
    late = lateness(events)
    begins_here = bool(run and not run.entry and run.calls[0].station == first["station"])
    # Delay that a train brings with it is the neighbour's, unless a cause is marked for it.
    answered_for = any(mark["stations"] == [first["station"]] for mark in causes)
    charged = [(first["station"], 0), *late] if begins_here or answered_for else late
    if late:
        lost, delay = losses(charged), delay_of(charged, tolerance, bool(causes))
    else:  # with no path of its own, a train is held to the usual running times
        lost = Counter({event["station"]: max(0, event.get("running", 0)) for event in events})
        delay = sum(lost[station] for station in {mark["stations"][0] for mark in causes})
    # A train that is held at its last station has been delayed in the district too.
    at_the_end = lateness(events[events.index(arrival) :]) or late[-1:]
    worst = max((minutes for _, minutes in at_the_end), default=0)
    view = ReportedTrain(
        id=thread["id"],
        number=thread["number"],
        category=thread["category"],
        origin=first["station"],
        destination=arrival["station"],
        departed=departure["time"],
        arrived=arrival["time"],
        late_in=late[0][1] if late else None,
        late_departing=_late_at(departure),
        late_out=_late_at(arrival),
        running=running_of(late[0][1], worst, tolerance) if late else None,
        charges=period.causes.charges(thread["id"], delay, lost),
    )
    return _Journey(thread, view, hops_of(events, period.links), tolerance)


def _late_at(event: EventView) -> int | None:
    return next((late for _, late in lateness([event])), None)


def _figures(journeys: Sequence[_Journey]) -> Figures:
    hops = [hop for journey in journeys for hop in journey.hops]
    ran = [journey.view["running"] for journey in journeys if journey.view["running"]]
    cards = [journey.thread["card"] for journey in journeys if "card" in journey.thread]
    delays = dict.fromkeys(Service, 0)
    for charge in (charge for journey in journeys for charge in journey.view["charges"]):
        delays[charge["service"]] += charge["minutes"]
    return Figures(
        trains=len(journeys),
        departed_on_time=_on_time((j.view["late_departing"], j.tolerance) for j in journeys),
        ran_on_time=_share([how == "on_time" for how in ran]),
        delay_reduced=_share([how == "reduced" for how in ran]),
        ran_late=_share([how == "late" for how in ran]),
        arrived_on_time=_on_time((j.view["late_out"], j.tolerance) for j in journeys),
        delay_minutes=delays,
        speed=speed_of(hops),
        speed_by_direction={
            way: speed_of(hop for hop in hops if hop.direction is way) for way in Direction
        },
        mean_mass=_mean([card["mass"] for card in cards if "mass" in card]),
        mean_length=_mean([card["length"] for card in cards if "length" in card]),
    )


def _on_time(trains: Iterable[tuple[int | None, int]]) -> Share:
    return _share([late <= tolerance for late, tolerance in trains if late is not None])


def _share(verdicts: list[bool]) -> Share:
    percent = round(100 * fmean(verdicts), 1) if verdicts else None
    return Share(trains=sum(verdicts), of=len(verdicts), percent=percent)


def _mean(values: list[float]) -> float | None:
    return round(fmean(values), 1) if values else None
