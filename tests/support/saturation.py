"""Works one single-track section of the simulator flat out, a train each way in turn."""

from collections import deque
from itertools import count, pairwise
from math import inf

from peregon.engineering.intervals.sides import far_side, side_at
from peregon.graph.schedule import Run, Schedule
from peregon.line.norms import Category
from peregon.line.objects import Direction
from peregon.protocol.commands import ChangeDirection, SetRoute
from peregon.simulator.interlocking import Refused
from peregon.simulator.placing import take_off
from peregon.simulator.railway import Railway
from peregon.simulator.train import Piece, Train
from peregon.traction.stock import train_of
from tests.support.lines import MIDNIGHT


class Saturation:
    """A freight train always waits on a loop at each end, and the opposing one runs through.

    Each command is given the second that the field takes it. Trains are put on and taken off in
    the blocks next to the two stations, so that no other section holds them up.
    """

    def __init__(self, line, track):
        self.line, self.track = line, line.line_tracks[track]
        self.railway, self.numbers = Railway(line, Schedule(line), MIDNIGHT), count(2001)
        self.near = {way: side_at(self.track.sender(way), track, line) for way in Direction}
        self.sent = []

    def periods(self, pairs):
        """Minutes between the first movements of the odd trains."""
        waiting = {way: self._bring(way) for way in Direction}
        self._until(lambda: all(train.stay and train.stay.stopped for train in waiting.values()))
        for way in [*Direction] * pairs + [Direction.ODD]:
            self._send(waiting[way], way)
            waiting[way] = self._bring(way)
            self._let_through(way)
        events = (h for h in self.railway.happenings if h.station == self.track.start)
        left = [happening.time for happening in events if happening.kind == "departure"]
        return [(later - earlier) / 60 for earlier, later in pairwise(left)]

    def _bring(self, way):
        leg = far_side(self.near[way], self.line).inward
        main = self._receptions(self.near[way].inward)[0].end
        self._turn(leg)
        self._set(next(route for route in self._receptions(leg) if route.end != main))
        performance, number = train_of(Category.FREIGHT, self.line), str(next(self.numbers))
        run = Run(number, number, Category.FREIGHT, performance, (), None, self.railway.now)
        self.railway.equipment.count_train(self._last_block(leg).section, +1)
        self.railway.trains.append(Train(run, deque([Piece(self._last_block(leg), 0)]), 0))
        return self.railway.trains[-1]

    def _send(self, train, way):
        self._leave(train.pieces[-1].step.section, self.near[way].outward)
        self._until(lambda: train.pieces[0].step.direction)
        self.sent.append(train)

    def _let_through(self, way):
        side = self.near[way.opposite]
        self._set(main := self._receptions(side.inward)[0])
        self._leave(main.end, far_side(side, self.line).outward)

    def _leave(self, track, leg):
        self._turn(leg)
        routes = (route for route in self.line.routes.values() if route.approach == track)
        self._set(next(route for route in routes if route.line_track == leg.track.id))

    def _last_block(self, leg):
        return self.line.block_step(leg.track.blocks_towards(leg.direction)[-1], leg.direction)

    def _receptions(self, leg):
        routes = self.line.routes_from[self._last_block(leg).signal.id]
        return sorted(routes, key=lambda route: -(route.diverging_speed or inf))

    def _turn(self, leg):
        self._give(
            ChangeDirection(line_track=leg.track.id, direction=leg.direction), leg.track.post
        )

    def _set(self, route):
        self._give(SetRoute(route=route.id), self.line.signals[route.start].post)

    def _give(self, command, post):
        def is_taken():
            try:
                self.railway.execute(command, post)
            except Refused:
                return False
            return True

        self._until(is_taken)

    def _until(self, is_so):
        railway, limit = self.railway, self.railway.now + 3600
        while not is_so():
            assert railway.now < limit, "the section has come to a stand"
            for train in (train for train in self.sent if train.pieces):
                if self.line.track_of(train.pieces[0].step.section) not in (None, self.track):
                    take_off(train, railway.equipment, railway.now)
            railway.step(railway.now + 1)
