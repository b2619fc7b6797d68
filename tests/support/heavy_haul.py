"""A graded line with a heavy train, for running curves and block layout."""

from functools import cache

from peregon.line.file.reader import parse_line
from peregon.line.objects import Direction
from peregon.protocol.commands import COMMANDS
from peregon.simulator.railway import Railway
from tests.support.lines import MIDNIGHT, schedule_of

GRADIENTS = "gradients: [[1500, 2], [2500, 7], [1000, 0], [3600, -8]]"
LINE = f"""\
format: 1
id: haul
name: Липки — Дубки
speed: 90
trains:
  freight:  # the design train
    mass: 4700
    length: 1013
    speed: 90
    effort: [[0, 620], [10, 540], [46, 490], [55, 450], [70, 300], [90, 190]]
stations:
  - name: Липки
    id: a
    km: 7.45
    switches: [1, 3, 2, 4]
    tracks: &station
      - [west, Н>, НП 300, 1.toe]
      - [1.+, 3.toe]
      - [3.+, <Ч1, IП 1100, Н1>, 4.+]
      - [3.-, <Ч3, 3П 1100, Н3>, 4.-]
      - [1.-, <Ч2, 2П 1100, Н2>, 2.-]
      - [4.toe, 2.+]
      - [2.toe, ЧП 300, <Ч, east]
  - name: Дубки
    id: b
    km: 18.05
    switches: [1, 3, 2, 4]
    tracks: *station
lines:
  - {{from: boundary, to: a.west, id: west, blocks: 2}}
  - from: a.east
    to: b.west
    blocks: [1400, 2200, 2200, 1500, 1400]  # as built
    {GRADIENTS}
  - {{from: b.east, to: boundary, id: east, blocks: 3}}
"""
_DOUBLE_STATION = """\
    switches: [1, 3, 2, 4]
    tracks: &station
      - [west1, Н>, НП 300, 1.toe]
      - [1.+, 3.toe]
      - [3.+, IП 1100, Н1>, 4.+]
      - [3.-, 3П 1100, Н3>, 4.-]
      - [1.-, 5П 1100, Н5>, 2.-]
      - [4.toe, 2.+]
      - [2.toe, ЧДП 300, east1]
      - [west2, НДП 400, <Ч2, IIП 1100, ЧП 400, <Ч, east2]
"""
DOUBLE = (
    (LINE[: LINE.index("    switches")] + _DOUBLE_STATION + LINE[LINE.index("  - name: Дубки") :])
    .replace("id: west,", "id: west, tracks: 2,")
    .replace("id: east,", "id: east, tracks: 2,")
    .replace("to: b.west\n", "to: b.west\n    tracks: 2\n")
)


@cache
def line_from(text, *edits):
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return parse_line(text)


class Proving:
    """The simulator alone, with no centre."""

    def __init__(self, line, trains):
        self.line = line
        self.schedule = schedule_of(line, trains)
        self.railway = Railway(line, self.schedule, MIDNIGHT)
        if "east" in line.line_tracks:
            self.railway.equipment.directions["east"] = Direction.ODD

    def set_route(self, *routes):
        for route in routes:
            command = COMMANDS.validate_python({"type": "set_route", "route": route})
            self.railway.execute(command, self.line.routes[route].station)

    def step(self):
        self.railway.step(self.railway.now + 1)

    def until(self, has_happened, longest=3000):
        for _ in range(longest):
            if has_happened():
                return
            self.step()
        raise AssertionError("it never happened")

    def time_of(self, kind, station):
        found = (h.time for h in self.railway.happenings if (h.kind, h.station) == (kind, station))
        return next(found, None)
