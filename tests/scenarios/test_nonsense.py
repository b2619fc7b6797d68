"""Whatever the posts report and whatever is asked, the district stays whole and can restart."""

import json
import random
from dataclasses import replace

import pytest

from peregon.district.desk.desk import NotWaiting
from peregon.district.district import District
from peregon.district.past import Past
from peregon.protocol.frames import encode
from peregon.protocol.state import apply_changes
from tests.support.lines import line_named
from tests.support.panel import Panel

WHY = {"reason": "проверено"}


class Muddle(Panel):
    def __init__(self, name, seed):
        self.chance, self.followed, self.threads, self.memory = random.Random(seed), None, {}, {}
        trains = {"2001": ["a 00:02", "b 00:12"]} if name == "loops" else {}
        super().__init__(line_named(name), trains)
        self.followed = json.loads(encode(self.state))
        for station in self.line.stations:
            self.command("set_automation", station=station, enabled=True)

    def take(self, outcome):
        if outcome.changes and self.followed:
            apply_changes(self.followed, json.loads(encode(outcome.changes)))
        self.threads |= {t.id: replace(t, new_events=()) for t in outcome.threads}
        self.memory = outcome.memory or self.memory
        return super().take(outcome)

    def pick(self, things):
        return self.chance.choice(list(things))

    def toggle_section(self):
        near = [
            n
            for t in self.state["trains"]
            for s in t["sections"]
            for n in (s, *self.line.plan.neighbours(s))
        ]
        sections = {
            self.pick(near * 3 + list(self.line.sections)) for _ in range(self.pick([1, 1, 3]))
        }
        self.report(
            {s: {"occupied": self.pick([True, False] * 5 + [None])} for s in sorted(sections)}
        )

    def change_something_else(self):
        line, pick = self.line, self.pick
        self.set(pick(line.sections), locked=pick([True, False, False, False, None]))
        self.set(pick(line.switches), position=pick(["plus", "minus", "undetected", None]))
        self.set(
            pick(line.signals), aspect=pick(["stop", "stop", "green", "white", "calling_on", None])
        )
        self.set(pick(line.line_tracks), direction=pick(["odd", "even", None]))
        if self.chance.random() < 0.3:
            self.lock(pick(line.routes))

    def give_command(self):
        line, pick = self.line, self.pick
        route = line.routes[pick([*self.state["routes"], pick(line.routes)])]
        choices = [
            ("set_route", {"route": route.id, "stack": True}),
            ("cancel_route", {"route": route.id}),
            ("clear_signal", {"signal": route.start}),
            ("set_fleeting", {"signal": route.start, "enabled": True}),
            ("calling_on", {"signal": route.start} | WHY),
            ("artificial_release", {"sections": route.sections[:2]} | WHY),
            ("auxiliary_throw", {"switch": pick(line.switches), "position": "minus"} | WHY),
            ("unblock", {"object": route.end}),
            *(("acknowledge_alarm", {"alarm": alarm}) for alarm in list(self.state["alarms"])[:2]),
            *(
                ("set_train_number", {"train": t["id"], "number": "2001"})
                for t in self.state["trains"][:2]
            ),
        ]
        kind, fields = pick(choices)
        with pytest.raises(NotWaiting):
            record = self.command(kind, **fields)
            for _ in range(2):
                self.confirm(record)

    def work_a_link(self):
        down = [post for post in self.line.posts if post not in self.seq]
        self.connect(self.pick(down)) if down else self.disconnect(self.pick(self.line.posts))

    def restart(self):
        threads = [
            replace(t, tracking=json.loads(encode(t.tracking))) for t in self.threads.values()
        ]
        past = Past(self.now, self.followed, threads, json.loads(encode(self.memory)))
        self.district, self.followed = (
            District(self.line, self.district.schedule, self.now, past=past),
            None,
        )
        self.take(self.district.opening)
        self.followed, self.seq = json.loads(encode(self.state)), {}
        for post in self.line.posts:
            self.connect(post)

    def let_time_pass(self):
        self.wait(self.pick([1, 1, 3, 7, 20]))


def muddle_through(name, seed, steps):
    muddle = Muddle(name, seed)
    weights = {
        muddle.toggle_section: 30,
        muddle.let_time_pass: 12,
        muddle.change_something_else: 4,
        muddle.give_command: 6,
        muddle.work_a_link: 3,
        muddle.restart: 0.3,
    }
    for act in muddle.chance.choices(list(weights), list(weights.values()), k=steps):
        act()
        state = muddle.state
        placed = [s for train in state["trains"] if not train["lost"] for s in train["sections"]]
        assert len(placed) == len(set(placed)), "two trains are on one section"
    assert muddle.followed | {"time": ""} == json.loads(encode(state)) | {"time": ""}


@pytest.mark.parametrize("seed", [1, 3])
@pytest.mark.parametrize("name", ["loops", "junction", "reference", "demo"])
def test_nonsense_from_the_field_never_breaks_the_district(name, seed):
    muddle_through(name, seed, steps=1500)
