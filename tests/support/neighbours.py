"""Two hand-worked districts that meet on a single line, and pass their words every second."""

import json
from itertools import pairwise

from tests.support.lines import line_named
from tests.support.panel import Panel

WEST = "id: loops\n", "id: w\n", "id: east,", "id: east, neighbour: e,"
EAST = "id: loops\n", "id: e\n", "id: west,", "id: west, neighbour: w,"
CARD = {"mass": 4200.0, "filled": {"by": "ДНЦ", "time": "2026-03-01T21:00:00.000Z"}}


def _as_stored(value):
    return json.loads(json.dumps(value))


class Pair:
    def __init__(self, east_trains=None, *, east=None, talking=True):
        self.west = Panel(line_named("loops", *WEST))
        self.east = Panel(east or line_named("loops", *EAST), east_trains)
        self.talking, self.outcomes, self._words = talking, [], {}
        routes = self.west.line.routes_from["b:Н1"]
        self.departure = next(route.id for route in routes if not route.is_shunting)
        self.wait(1)

    def wait(self, seconds):
        for _ in range(seconds):
            self.west.wait(1)
            self.east.wait(1)
            for speaker, listener in ((self.west, self.east), (self.east, self.west)):
                name, now = speaker.line.id, speaker.now
                if self.talking:
                    word = speaker.district.borders.word_for(listener.line.id, now)
                    self._words[name] = _as_stored(word)
                outcome = listener.district.hear(name, self._words.get(name), self.talking, now)
                if listener is self.east and outcome.entries:
                    self.outcomes.append(outcome)

    def run(self, panel, *sections):
        for behind, ahead in pairwise(sections):
            panel.occupy(ahead)
            self.wait(10)
            panel.free(behind)
            self.wait(10)

    def stand(self, number, card=None):
        """A train appears at the western district's last station."""
        self.west.occupy("b:IП")
        self.wait(7)
        train = self.west.district.tracker.roster.on["b:IП"]
        train.card = card
        if number:
            assert not self.west.refusals("set_train_number", train=train.id, number=number)
        self.wait(1)
        return train.id

    def send(self, number, card=None, to="east:3П"):
        train = self.stand(number, card)
        way = ["b:IП", "b:2СП", "b:ЧП", "east:1П", "east:2П", "east:3П"]
        self.west.lock(self.departure)
        self.run(self.west, *way[: way.index(to) + 1])
        return train

    def cross(self):
        self.east.occupy("west:1П")
        self.wait(10)
        self.west.free("east:3П")
        self.wait(10)

    def stored_memory(self, panel):
        return {"borders": _as_stored(panel.district.borders.memory)}

    @property
    def approach(self):
        return self.east.state["approaches"]["west"]

    def coming(self):
        return [(t["number"], t["stage"], t["blocks"]) for t in self.approach["trains"]]
