"""The frames that posts send under load."""

import random
from dataclasses import dataclass, field
from datetime import datetime

from peregon.cli.closed_loop import ClosedLoop
from peregon.district.district import District
from peregon.district.outcome import Outcome
from peregon.graph.schedule import Schedule
from peregon.line.model import Line
from peregon.protocol.values import Values
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway

Objects = dict[str, Values]


@dataclass
class Traffic:
    opening: dict[str, Objects] = field(default_factory=dict)  # each post's full frame
    frames: list[tuple[str, Objects]] = field(default_factory=list)  # with their posts


def at_rest(line: Line) -> dict[str, Objects]:
    posts = Posts(Railway(line, Schedule(line), 0))
    return {post: posts.full(post).objects for post in line.posts}


def midnight(line: Line) -> float:
    return datetime(2026, 3, 2, tzinfo=line.zone).timestamp()


def running_trains(line: Line, schedule: Schedule, frames: int) -> Traffic:
    """What the simulator's posts say while its trains run and their routes are set."""
    traffic, railway = Traffic(), Railway(line, schedule, midnight(line))

    def keep(outcome: Outcome) -> None:
        for frame in (entry.body for entry in outcome.entries if entry.kind == "telesignal"):
            if frame["full"]:
                traffic.opening[frame["post"]] = frame["objects"]
            else:
                traffic.frames.append((frame["post"], frame["objects"]))

    loop = ClosedLoop(District(line, schedule, railway.now, automatic=True), Posts(railway), keep)
    while len(traffic.frames) < frames:
        loop.run_until(railway.now + 60)
    return traffic


def out_of_order(line: Line, frames: int) -> Traffic:
    """Any section at all changes, which is the most work for tracking and alarms."""
    traffic, chance, occupied = Traffic(at_rest(line)), random.Random(1), set[str]()
    for section in chance.choices(list(line.sections.values()), k=frames):
        occupied ^= {section.id}
        traffic.frames.append((section.post, {section.id: {"occupied": section.id in occupied}}))
    return traffic
