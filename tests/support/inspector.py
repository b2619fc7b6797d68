"""Runs centre and simulator together, and judges safety by where the trains physically are."""

from collections import defaultdict
from itertools import pairwise

from peregon.cli.closed_loop import ClosedLoop
from peregon.district.district import District
from peregon.protocol.commands import COMMANDS
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway
from tests.support.lines import MIDNIGHT
from tests.support.panel import DISPATCHER, SUPERVISOR

EVENTS = ("arrival", "departure", "pass")


class InspectedRun:
    def __init__(self, line, schedule, start=MIDNIGHT):
        self.line = line
        self.railway = Railway(line, schedule, start)
        self.district = District(line, schedule, start, automatic=True)
        self.recorded, self.commands, self.alarms = [], {}, {}
        self.loop = ClosedLoop(self.district, Posts(self.railway), self.note)

    def note(self, outcome):
        for thread in outcome.threads:
            self.recorded += [(thread.number, event) for event in thread.new_events]
        for alarm in filter(None, (outcome.changes or {}).get("alarms", {}).values()):
            self.alarms[alarm["kind"], alarm["object"]] = alarm
        self.commands |= {record["id"]: record for record in outcome.commands}

    def command(self, kind, **fields):
        command = COMMANDS.validate_python({"type": kind} | fields)
        outcome = self.district.submit(command, DISPATCHER, self.railway.now)
        self.loop.deliver(outcome)
        return outcome.commands[0]

    def responsible(self, kind, **fields):
        """Give it, have it confirmed, and wait for its end."""
        record = self.command(kind, reason="проверено на месте", **fields)
        assert record["status"] == "awaiting_confirmation", record["refusals"]
        self.loop.deliver(self.district.confirm(record["id"], SUPERVISOR, self.railway.now))
        self.run(300, until=lambda: self.commands[record["id"]]["status"] == "done")
        assert self.commands[record["id"]]["status"] == "done", self.commands[record["id"]]

    def run(self, seconds, until=None):
        end = self.railway.now + seconds
        while self.railway.now < end and not (until and until()):
            self.loop.run_until(self.railway.now + 1)
            self.inspect()

    def run_until_empty(self, at_most):
        """Let no further train be booked, and wait for those in the district to leave."""
        railway, neighbours = self.railway, self.railway.neighbours
        neighbours.booked_until = float("inf")
        self.run(at_most, until=lambda: not railway.trains and not neighbours.waiting)
        stuck = [
            (t["number"], t["sections"], [w["message"] for w in t["waiting"]])
            for t in self.state["trains"]
        ]
        assert not railway.trains and not neighbours.waiting, f"deadlock: {stuck}"
        self.run(30)

    def inspect(self):
        stretches, nodes = defaultdict(list), {}
        for train in self.railway.trains:
            spans = train.spans()
            for step, start, end in spans:
                if step.index % 2:
                    start, end = step.length - end, step.length - start
                for other, other_start, other_end in stretches[step.index // 2]:
                    apart = end < other_start or other_end < start
                    assert apart, f"{train.run.number} hit {other.run.number} on {step.section}"
                stretches[step.index // 2].append((train, start, end))
            for (step, _, _), (following, _, _) in pairwise(spans):
                assert nodes.setdefault(step.node, train) is train, f"collision at {step.node.name}"
                turn = step.follow(self.railway.equipment.positions.get)
                assert turn and turn.step is following, (
                    f"switch {step.node.name} moved under a train"
                )

    def happened(self, kind):
        return [happening for happening in self.railway.happenings if happening.kind == kind]

    def graph_errors(self):
        """Seconds from each true event to the recorded one, and the events left unmatched."""
        unmatched, errors, missing = list(self.recorded), [], []
        for truth in (h for h in self.railway.happenings if h.kind in EVENTS):
            for number, event in unmatched:
                same = (number, event.station, event.kind) == (
                    truth.number,
                    truth.station,
                    truth.kind,
                )
                if same and abs(event.time - truth.time) <= 60:
                    unmatched.remove((number, event))
                    errors.append(event.time - truth.time)
                    break
            else:
                missing.append(truth)
        return errors, missing, unmatched

    @property
    def state(self):
        return self.district.state(self.railway.now)
