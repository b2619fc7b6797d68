"""A district whose telesignals a test gives by hand."""

from itertools import pairwise

from peregon.district.district import District
from peregon.protocol.commands import COMMANDS
from peregon.protocol.frames import Result, Telesignal
from peregon.protocol.roles import Principal, Role
from tests.support.lines import MIDNIGHT, schedule_of

AT_REST = {
    "section": {"occupied": False, "locked": False},
    "switch": {"position": "plus"},
    "signal": {"aspect": "stop"},
    "line_track": {"direction": "odd"},
    "crossing": {"closed": False, "fault": False},
    "detector": {"hot_axle": 0},
    "station": {},
}
DISPATCHER = Principal("ДНЦ", Role.DISPATCHER)
SUPERVISOR = Principal("ДНЦС", Role.SUPERVISOR)
OFFICER = Principal("ДСП", Role.DUTY_OFFICER)


def at_rest(line, post):
    objects = {i: dict(AT_REST[line.objects[i].kind]) for i in line.posts[post]}
    for track in line.line_tracks.values():
        if track.id in objects and track.normal_direction:
            objects[track.id] = {"direction": track.normal_direction.value}
    return objects


class Panel:
    def __init__(self, line, trains=None, *, connected=True):
        self.line, self.now = line, MIDNIGHT
        self.district = District(line, schedule_of(line, trains or {}), self.now)
        self.field = {post: at_rest(line, post) for post in line.posts}
        self.seq = {}
        self.statuses, self.sent, self.events = {}, [], []
        for post in line.posts if connected else ():
            self.connect(post)

    def take(self, outcome):
        self.statuses |= {record["id"]: record for record in outcome.commands}
        self.sent += [telecontrol for _, telecontrol in outcome.telecontrols]
        for thread in outcome.threads:
            self.events += [(thread.number, e.kind, e.track, e.time) for e in thread.new_events]
        return outcome

    def frame(self, post, **frame):
        return self.take(self.district.receive(post, Telesignal(**frame), self.now))

    def connect(self, post):
        self.seq[post] = 0
        self.frame(post, seq=0, full=True, objects=self.field[post])

    def disconnect(self, post):
        del self.seq[post]
        self.take(self.district.lose_post(post, "closed", self.now))

    def report(self, objects):
        for post, mine in self.field.items():
            news = {i: values for i, values in objects.items() if i in mine}
            mine |= {i: mine[i] | values for i, values in news.items()}
            if news and post in self.seq:
                self.seq[post] += 1
                self.frame(post, seq=self.seq[post], objects=news)

    def set(self, object_id, **values):
        assert object_id in self.line.objects
        self.report({object_id: values})

    def occupy(self, *sections):
        for section in sections:
            self.set(section, occupied=True)

    def free(self, *sections):
        for section in sections:
            self.set(section, occupied=False)

    def lock(self, route_id, aspect=None):
        """The field reports a route as set."""
        route = self.line.routes[route_id]
        self.report(
            {switch: {"position": at.value} for switch, at in route.positions.items()}
            | {section: {"locked": True} for section in route.sections}
            | {route.start: {"aspect": aspect or ("white" if route.is_shunting else "yellow")}}
        )

    def run(self, *sections, seconds=20):
        """A train moves from the first of these sections to the last."""
        for behind, ahead in pairwise(sections):
            self.occupy(ahead)
            self.wait(seconds / 2)
            self.free(behind)
            self.wait(seconds / 2)

    def wait(self, seconds):
        end = self.now + seconds
        while self.now < end:
            self.now = min(end, self.now + 1)
            self.take(self.district.tick(self.now))

    def command(self, kind, who=DISPATCHER, **fields):
        command = COMMANDS.validate_python({"type": kind} | fields)
        return self.take(self.district.submit(command, who, self.now)).commands[0]

    def refusals(self, kind, **fields):
        return {(r["code"], r["object"]) for r in self.command(kind, **fields)["refusals"]}

    def confirm(self, record, who=SUPERVISOR):
        return self.take(self.district.confirm(record["id"], who, self.now)).commands[0]

    def answer(self, post, record, status="accepted", reason=None):
        result = Result(id=record["id"], status=status, reason=reason)
        self.take(self.district.receive(post, result, self.now))

    def status(self, record):
        return self.statuses[record["id"]]["status"]

    @property
    def state(self):
        return self.district.state(self.now)

    @property
    def alarms(self):
        return {(alarm["kind"], alarm["object"]): alarm for alarm in self.state["alarms"].values()}

    @property
    def trains(self):
        return {train["number"]: train["sections"] for train in self.state["trains"]}
