"""A centre's figures for Prometheus. They are read when it asks, and cost the traffic nothing."""

import asyncio
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate

from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)

from peregon.centre.centre import Centre
from peregon.centre.runner import DistrictRunner
from peregon.centre.timings import BOUNDS, Timings
from peregon.protocol.commands import Status

_LAG_EVERY = 0.1  # seconds

Reading = Callable[[DistrictRunner], float]


def _links(field: str) -> Reading:
    return lambda r: sum(getattr(link, field) for link in r.switchboard.health.values())


_GAUGES: dict[str, tuple[str, Reading]] = {
    "screens": ("Screens on the stream.", lambda r: r.stream.screens),
    "store_failing": ("1 while the journal cannot be written.", lambda r: r.writer.failing),
    "store_waiting_records": ("Journal records not yet committed.", lambda r: r.writer.waiting),
    "planner_running": (
        "1 while the planner has a process.",
        lambda r: r.planning.worker.process is not None,
    ),
    "planner_failing": (
        "1 if the last round of planning failed.",
        lambda r: r.planning.adviser.failure is not None,
    ),
}
_COUNTERS: dict[str, tuple[str, Reading]] = {
    "frames": ("Frames taken from posts.", _links("frames")),
    "link_errors": ("Rejected frames, failed polls and lost links.", _links("errors")),
    "telecontrols": ("Telecontrols sent to posts.", _links("commands")),
    "planner_rounds": ("Rounds of planning.", lambda r: r.planning.adviser.revision),
}


def _posts(runner: DistrictRunner) -> Counter[str]:
    return Counter(
        "online" if post["online"] else "offline" if post["in_service"] else "out_of_service"
        for post in runner.district.bulletin.told("posts").values()
    )


def _alarms(runner: DistrictRunner, unacknowledged: bool) -> Counter[str]:
    return Counter(
        alarm["priority"]
        for alarm in runner.district.bulletin.told("alarms").values()
        if (alarm["acknowledged_by"] is None if unacknowledged else alarm["active"])
    )


def histogram(name: str, meaning: str, timings: Mapping[str | None, Timings]) -> Metric:
    """By district, or under None for the whole process."""
    family = HistogramMetricFamily(name, meaning, labels=[] if None in timings else ["district"])
    for district, times in timings.items():
        buckets = list(zip([*map(str, BOUNDS), "+Inf"], accumulate(times.counts), strict=True))
        family.add_metric([district] if district else [], buckets, times.total)
    return family


def district_metrics(centre: Centre) -> Iterator[Metric]:
    """A district that is not owned here has only its ownership and its epoch."""
    runners, by = centre.runners, ["district"]
    owned = GaugeMetricFamily("peregon_district_owned", "1 if this centre runs it.", labels=by)
    epoch = GaugeMetricFamily("peregon_district_epoch", "Rises at each takeover.", labels=by)
    for district in centre.lines:
        owned.add_metric([district], district in runners)
        if holder := runners.get(district) or centre.owners.get(district):
            epoch.add_metric([district], holder.epoch)
    yield from (owned, epoch)

    for kind, table in ((GaugeMetricFamily, _GAUGES), (CounterMetricFamily, _COUNTERS)):
        for name, (meaning, read) in table.items():
            family = kind(f"peregon_{name}", meaning, labels=by)
            for district, runner in runners.items():
                family.add_metric([district], read(runner))
            yield family

    def split(
        family: GaugeMetricFamily | CounterMetricFamily,
        values: tuple[str, ...],
        count: Callable[[DistrictRunner], Counter[str]],
    ) -> Metric:
        for district, runner in runners.items():
            counts = count(runner)
            for value in values:  # zeros too, or a rule would miss the first rise
                family.add_metric([district, value], counts[value])
        return family

    posts = GaugeMetricFamily("peregon_posts", "Field posts.", labels=[*by, "state"])
    yield split(posts, ("online", "offline", "out_of_service"), _posts)
    commands = CounterMetricFamily(
        "peregon_commands", "Commands that reached each status.", labels=[*by, "status"]
    )
    yield split(commands, tuple(status.value for status in Status), lambda r: r.command_counts)
    priorities, by_priority = ("high", "medium", "low"), [*by, "priority"]
    active = GaugeMetricFamily("peregon_alarms_active", "Standing alarms.", labels=by_priority)
    yield split(active, priorities, lambda r: _alarms(r, unacknowledged=False))
    unseen = GaugeMetricFamily(
        "peregon_alarms_unacknowledged", "Alarms that nobody has acknowledged.", labels=by_priority
    )
    yield split(unseen, priorities, lambda r: _alarms(r, unacknowledged=True))
    commits: dict[str | None, Timings] = {
        district: runner.writer.commit_times for district, runner in runners.items()
    }
    yield histogram("peregon_commit_seconds", "The time of each commit.", commits)


async def measure_lag(lag: Timings) -> None:
    """How late a timer fires is how long a frame would have waited."""
    while True:
        due = time.monotonic() + _LAG_EVERY
        await asyncio.sleep(_LAG_EVERY)
        lag.add(max(time.monotonic() - due, 0))
