import pytest

from peregon.protocol.commands import COMMANDS
from peregon.simulator.railway import Railway
from tests.support.lines import MIDNIGHT, line_named, schedule_of


class Field:
    """The simulator on its own, with no centre."""

    def __init__(self, name="loops", trains=None, edits=()):
        self.line = line_named(name, *edits)
        self.railway = Railway(self.line, schedule_of(self.line, trains or {}), MIDNIGHT)

    def do(self, kind, **fields):
        subject = next(iter(fields.values()))
        route = self.line.routes.get(subject)
        post = self.line.objects[route.start if route else subject].post
        self.railway.execute(COMMANDS.validate_python({"type": kind} | fields), post)

    def set_route(self, *routes):
        for route in routes:
            self.do("set_route", route=route)
        self.wait(5)

    def wait(self, seconds):
        for _ in range(seconds):
            self.railway.step(self.railway.now + 1)

    def occupy(self, section, occupied=True):
        self.railway.equipment.force(section, occupied or None)
        self.wait(1)

    def free(self, section):
        self.occupy(section, False)

    def value(self, object_id, name):
        return self.railway.equipment.values(object_id)[name]

    def aspects(self, *signals):
        return [self.value(signal, "aspect") for signal in signals]

    def locked(self, route):
        return [s for s in self.line.routes[route].sections if self.value(s, "locked")]


@pytest.fixture
def field():
    return Field()


@pytest.fixture
def make_field():
    return Field
