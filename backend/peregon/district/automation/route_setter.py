"""Sets each train's next route when it is due and safe, by a plan or by simple rules."""

from collections.abc import Iterator
from datetime import datetime

from peregon.district.automation.autodispatcher import Autodispatcher
from peregon.district.automation.berths import Berths, onward_legs
from peregon.district.automation.holds import Holds
from peregon.district.automation.outlook import Outlook, outlook_of
from peregon.district.tracking.roster import Roster
from peregon.district.tracking.train import Train
from peregon.graph.itinerary import Leg
from peregon.graph.timetable import DAY
from peregon.interlocking.check import check
from peregon.interlocking.situation import Situation
from peregon.line.objects import Direction, Signal, SignalKind
from peregon.line.routes.route import Route
from peregon.protocol.commands import ChangeDirection, FieldCommand, SetRoute
from peregon.protocol.refusals import Reason, Refusal
from peregon.traction.performance import KMH

BLOCKS_AHEAD = 3  # a reception is set when the train enters the third block before the signal
LEAD_FOR_A_PASS = 210.0  # seconds before its time that a departure may be set
LEAD_FOR_A_START = 25.0
LINE_KEPT = 60.0  # how long a line that was turned for a train waits for it
SWITCH_SHUNNED = 600.0
THROUGH_THE_THROATS = 180.0  # to start, and to draw the tail clear at the far end

Decision = FieldCommand | list[Refusal]


class RouteSetter:
    def __init__(
        self,
        situation: Situation,
        roster: Roster,
        longest_train: float,
        autodispatcher: Autodispatcher | None = None,
    ) -> None:
        self._autodispatcher = autodispatcher
        self._situation, self._line, self._roster = situation, situation.line, roster
        self.berths = Berths(situation, longest_train)
        self._turned_for: dict[str, tuple[Train, str | None, float]] = {}  # train, station, until
        self._boundaries = [
            Leg(track, direction)
            for track in self._line.line_tracks.values()
            for direction in Direction
            if track.single and not track.sender(direction)
        ]
        self.shunned: dict[str, float] = {}  # switches that did not move, and until when
        self.holds = Holds(situation)
        self.stations: set[str] = set()  # where it is switched on, and the dispatcher is master
        self.stacked: dict[Route, bool] = {}  # a person's routes; True if about to be set

    def commands(self, now: float) -> Iterator[FieldCommand]:
        """Each command must be submitted before the next is asked for."""
        self.holds.tick(now)
        self.shunned = {switch: until for switch, until in self.shunned.items() if until > now}
        self._turned_for = {i: kept for i, kept in self._turned_for.items() if kept[2] > now}
        trains = [train for train in self._roster.trains.values() if train.heading_known]
        auto = self._autodispatcher
        watching = self.stations or (auto and auto.plan)
        outlooks = [outlook_of(train, self._situation) for train in trains] if watching else []
        if auto:
            auto.review(outlooks, now)
        self._take_stock(outlooks, now)
        waiting: dict[Train, list[Refusal]] = {}
        for outlook in sorted(outlooks, key=lambda outlook: self._due(outlook, now)):
            decision = self._decide(outlook, now)
            if isinstance(decision, list):
                waiting[outlook.train] = decision
            else:
                yield decision
        for train in trains:
            if train.waiting != waiting.get(train, []):
                train.waiting = waiting.get(train, [])
                self._roster.touch(train)
        yield from self._admit_neighbours()

    def note_failure(self, command: FieldCommand, now: float) -> None:
        """Try another way for a while, where a switch would not move for a route."""
        if isinstance(command, SetRoute):
            route = self._line.routes[command.route or ""]
            for switch in self._situation.picture.not_in_position(route.positions):
                self.shunned[switch] = now + SWITCH_SHUNNED

    def _admit_neighbours(self) -> Iterator[FieldCommand]:
        """A single line from the boundary is set towards us only while a train can be taken."""
        auto = self._autodispatcher
        for leg in self._boundaries:
            if leg.to in self.stations and not self._is_kept(leg, None):
                is_planned = auto and auto.has_turn_for_newcomer(self.berths.entry_signal(leg))
                has_room = is_planned or self.berths.has_room(leg.to, leg.direction)
                wanted = leg.direction if has_room else leg.direction.opposite
                if self._situation.picture.direction(leg.track.id) is wanted.opposite:
                    turn = ChangeDirection(line_track=leg.track.id, direction=wanted)
                    if not check(turn, self._situation):
                        yield turn

    def _take_stock(self, outlooks: list[Outlook], now: float) -> None:
        bound_for = {train: to for train, to, _ in self._turned_for.values() if to}
        committed = []
        for outlook in outlooks:
            signal, track = outlook.signal, outlook.line_track
            if signal and signal.station and track and track.single and track.start and track.end:
                bound_for[outlook.train] = signal.station
                committed.append((outlook.blocks_away, outlook.train, signal.id))
        self.berths.take_stock(outlooks, bound_for)
        auto = self._autodispatcher
        for outlook in outlooks:  # a plan chooses tracks itself
            if auto and outlook.train in bound_for and (turn := auto.next_move(outlook)):
                route = self._line.routes[turn[0].route]
                if route.ends_on_track and route.station == bound_for[outlook.train]:
                    self.berths.promise(outlook.train, route.end)
        # A train sent by hand, or before a restart, has no promise yet, and needs one most.
        for _, train, entry in sorted(committed, key=lambda entry: entry[0]):
            if train not in self.berths.promised:
                for route in self.berths.receptions(train, entry, now):
                    if self.berths.is_vacant(route.end, train):
                        self.berths.promise(train, route.end)
                        break

    def _due(self, outlook: Outlook, now: float) -> float:
        run, signal = outlook.train.run, outlook.signal
        call = run and signal and run.call_at(signal.station or "", now)
        return call.departure if call else now

    def _decide(self, outlook: Outlook, now: float) -> Decision:
        train, signal = outlook.train, outlook.signal
        if outlook.stuck_at:
            return [Refusal(Reason.SIGNAL_CLOSED, outlook.stuck_at.start, outlook.stuck_at.id)]
        if train.missing or not signal or outlook.queued or outlook.blocks_away > BLOCKS_AHEAD:
            return []
        if outlook.unconfirmed or (signal.role is SignalKind.ENTRY and outlook.route):
            return []  # it has yet to get its last route, or to leave the station before
        if signal.station not in self.stations:
            return [Refusal(Reason.AUTOMATION_OFF, signal.station)]
        if signal.id in self.holds or any(route.start == signal.id for route in self.stacked):
            return [Refusal(Reason.MANUAL_HOLD, signal.id)]
        if signal.role is SignalKind.MAIN:
            return self._follow_plain_line(signal)
        if self._autodispatcher and self._autodispatcher.plan:
            return self._by_plan(outlook, signal, self._autodispatcher, now)
        if signal.role is SignalKind.EXIT:
            return self._depart(outlook, signal, now)
        return self._receive(outlook, signal, now)

    def _by_plan(
        self, outlook: Outlook, signal: Signal, autodispatcher: Autodispatcher, now: float
    ) -> Decision:
        if (turn := autodispatcher.next_move(outlook)) is None:
            return (
                []
                if autodispatcher.status == "replanning"
                else [Refusal(Reason.NO_WAY_ON, signal.id)]
            )
        (move, awaited), train = turn, outlook.train
        if awaited:
            return [Refusal(Reason.PLANNED_AFTER, move.signal, detail=", ".join(awaited))]
        if now < move.not_before:
            return self._not_due(train, min(move.not_before + LEAD_FOR_A_START, now + DAY))
        route = self._line.routes[move.route]
        if route.line_track and route.direction:
            leg = Leg(self._line.line_tracks[route.line_track], route.direction)
            return self._onto_line(train, [route], leg, now)
        return self._against(route) or SetRoute(route=route.id)

    def _follow_plain_line(self, signal: Signal) -> Decision:
        """Where a main signal has switches beyond it, a person chooses the way."""
        routes = [route for route in self._line.routes_from[signal.id] if not route.is_shunting]
        if len(routes) != 1 or routes[0].switches:
            return [Refusal(Reason.NO_WAY_ON, signal.id)]
        return self._against(routes[0]) or SetRoute(route=routes[0].id)

    def _receive(self, outlook: Outlook, signal: Signal, now: float) -> Decision:
        train, berths = outlook.train, self.berths
        suitable = berths.receptions(train, signal.id, now)
        if signal.role is SignalKind.ROUTE and not suitable:
            return self._depart(outlook, signal, now)
        # Until the last block there is time to wait for the best track.
        patient = outlook.blocks_away > 1 and train not in berths.promised
        routes = [
            route
            for route in (suitable[:1] if patient else suitable)
            if berths.may_take(train, route.end)
            or (berths.promised.get(train) == route.end and berths.is_vacant(route.end, train))
        ]
        refusals: list[Refusal] = []
        for route in routes[: 1 if outlook.blocks_away > 1 else None]:
            if not (against := self._against(route)):
                berths.promise(train, route.end)
                return SetRoute(route=route.id)
            refusals = refusals or against
        return refusals or [Refusal(Reason.NO_TRACK_FREE, signal.station)]

    def _depart(self, outlook: Outlook, signal: Signal, now: float) -> Decision:
        train, station = outlook.train, signal.station or ""
        call = train.run and train.run.call_at(station, now)
        if call and now < call.departure - (LEAD_FOR_A_START if call.stops else LEAD_FOR_A_PASS):
            return self._not_due(train, call.departure)
        legs = onward_legs(train, station, self._situation, now)
        routes = [
            route
            for route in self._line.routes_from[signal.id]
            if len(legs) == 1 and route.line_track == legs[0].track.id
        ]
        if not routes:
            return [Refusal(Reason.NO_WAY_ON, signal.id)]
        leg, berth = legs[0], None
        if against := self._closes_on(train, leg, max(now, call.departure if call else now)):
            return against
        if leg.track.single and leg.to:
            receptions = self.berths.receptions(train, self.berths.entry_signal(leg) or "", now)
            berth = next((r.end for r in receptions if self.berths.may_take(train, r.end)), None)
            if berth is None:
                return [Refusal(Reason.NO_TRACK_FREE, leg.to)]
        decision = self._onto_line(train, routes, leg, now)
        if berth and not isinstance(decision, list):
            self.berths.promise(train, berth)
        return decision

    def _closes_on(self, train: Train, leg: Leg, leaving: float) -> list[Refusal]:
        """A train is not sent into a booked possession that would begin before it is out."""
        closing = self._situation.closing
        places = [place for place in (leg.track.id, *leg.track.blocks) if place in closing]
        if not places:
            return []
        steps = [self._line.block_step(block, leg.direction) for block in leg.track.blocks]
        speed = min(train.performance.top_speed, *(step.speed * KMH for step in steps))
        out = leaving + sum(step.length for step in steps) / speed + THROUGH_THE_THROATS
        return [
            Refusal(Reason.ABOUT_TO_CLOSE, place, detail=self._clock_time(closing[place]))
            for place in places
            if closing[place] < out
        ]

    def _clock_time(self, time: float) -> str:
        return f"{datetime.fromtimestamp(time, self._line.zone):%H:%M}"

    def _not_due(self, train: Train, time: float) -> list[Refusal]:
        """Only a train that stands is said to be waiting."""
        stands = train.visit and train.visit.arrived
        return [Refusal(Reason.NOT_DUE, detail=self._clock_time(time))] if stands else []

    def _onto_line(self, train: Train, routes: list[Route], leg: Leg, now: float) -> Decision:
        verdicts = [(route, self._against(route)) for route in routes]
        for route, against in verdicts:
            if not against:
                self._turned_for.pop(leg.track.id, None)
                return SetRoute(route=route.id)
        against = verdicts[0][1]
        only_direction = all(
            refusal.reason in (Reason.WRONG_DIRECTION, Reason.NO_CONSENT) for refusal in against
        )
        if not only_direction or self._is_kept(leg, train):
            return against
        turn = ChangeDirection(line_track=leg.track.id, direction=leg.direction)
        if against := check(turn, self._situation):
            return against
        self._turned_for[leg.track.id] = train, leg.to, now + LINE_KEPT
        return turn

    def _is_kept(self, leg: Leg, train: Train | None) -> bool:
        kept = self._turned_for.get(leg.track.id)
        return leg.track.id in self.holds or bool(kept and kept[0] is not train)

    def _against(self, route: Route) -> list[Refusal]:
        picture = self._situation.picture
        for stacked, is_next in self.stacked.items():
            if is_next and stacked.id in route.hostile:
                return [Refusal(Reason.HOSTILE_ROUTE, stacked.start, stacked.id)]
        return check(SetRoute(route=route.id), self._situation) or [
            Refusal(Reason.MANUAL_HOLD if switch in self.holds else Reason.SWITCH_FAILED, switch)
            for switch in picture.not_in_position(route.positions)
            if switch in self.holds or switch in self.shunned
        ]
