"""This district's trains on their way to one boundary, as the neighbour is told of them."""

from collections.abc import Iterator

from peregon.district.automation.outlook import outlook_of
from peregon.district.tracking.roster import Roster
from peregon.district.tracking.train import Train
from peregon.graph.itinerary import Leg, legs_from
from peregon.graph.running_times import START_ALLOWANCE
from peregon.interlocking.situation import Situation
from peregon.line.borders import Border
from peregon.line.objects import Direction
from peregon.protocol.borders import ComingTrain, Offer, Stage, TrackWord
from peregon.protocol.times import to_text
from peregon.traction.performance import KMH

REMEMBERED = 30 * 60  # a crossing is told for this long, for a neighbour that was away
_PACE = 0.9  # of the highest speed that train and line allow


class Approach:
    """It takes in the line to the boundary, the last station, and the lines that lead to that."""

    def __init__(self, border: Border, situation: Situation, roster: Roster) -> None:
        self.border, self._situation, self._roster = border, situation, roster
        self._line = line = situation.line
        self._inner = {
            track.id: Leg(track, way)
            for track in line.line_tracks_at[border.station]
            for way in Direction
            if track.receiver(way) == border.station and track is not border.track
        }
        self._sections = {s.id for s in line.sections.values() if s.station == border.station}
        self._sections.update(border.blocks)
        for leg in self._inner.values():
            if leg.direction is border.outwards:
                self._sections.update(leg.track.blocks)
        # These two are replaced, not changed.
        self.reached: dict[str, float] = {}
        self.crossed: list[Offer] = []
        self._at_boundary: dict[str, Train] = {}

    def watch(self, now: float) -> None:
        """Note the moments at which trains come to the boundary, and go over it."""
        train = self._roster.on.get(self.border.blocks[-1])
        if train and train.direction is self.border.outwards:
            self._at_boundary[train.id] = train
            if train.id not in self.reached:
                self.reached = self.reached | {train.id: now}
        for train_id in self.reached:
            train = self._at_boundary.get(train_id) or self._roster.trains.get(train_id)
            if train and not train.gone and train.direction is self.border.outwards:
                continue
            if train and train.gone:
                self.note_crossing(train)
            self._at_boundary.pop(train_id, None)
            self.reached = {key: at for key, at in self.reached.items() if key != train_id}
        if self.crossed and (self.crossed[0]["left"] or 0) < now - REMEMBERED:
            self.crossed = self.crossed[1:]

    def note_crossing(self, train: Train) -> None:
        told = self._told(train, "crossed", None, train.seen_at)
        told["lost"] = False
        offer = Offer(train=told, reached=self.reached.get(train.id, 0), left=train.seen_at)
        self.crossed = [*self.crossed, offer]

    def word(self, now: float) -> TrackWord:
        border, occupied = self.border, self._situation.picture.occupied
        coming = sorted(self._coming(now), key=lambda pair: pair[0])
        offers = [Offer(train=t, reached=self.reached.get(t["id"]), left=None) for _, t in coming]
        return TrackWord(
            line=border.line,
            far_line=border.track.neighbour_line,
            use=border.use,
            in_sight=None not in map(occupied, self._sections),
            offers=[*self.crossed, *offers],
        )

    def _coming(self, now: float) -> Iterator[tuple[tuple[int, float], ComingTrain]]:
        """Each with its place in the queue."""
        border = self.border
        for train in self._roster.trains.values():
            head = self._line.sections[train.head.section]
            leg = self._inner.get(head.line_track or "")
            if head.line_track == border.track.id and train.direction is border.outwards:
                ahead = border.blocks[border.blocks.index(head.id) :]
                time = self._time_past(train, ahead, now)
                yield (0, len(ahead)), self._told(train, "on_line", len(ahead), time)
            elif head.station == border.station and self._is_bound_here(train):
                time = self._time_beyond(train, now, now)
                yield (1, time), self._told(train, "at_station", None, time)
            elif leg and train.direction is leg.direction and self._is_bound_here(train):
                blocks = leg.track.blocks_towards(leg.direction)
                ahead = blocks[blocks.index(head.id) :]
                time = self._time_beyond(train, self._time_past(train, ahead, now), now)
                yield (1, time), self._told(train, "approaching", len(ahead), time)

    def _is_bound_here(self, train: Train) -> bool:
        """By its route if it has one, else by its timetable, else if no other way leads on."""
        border = self.border
        if not train.heading_known:
            return False
        outlook = None if train.missing else outlook_of(train, self._situation)
        if outlook and outlook.line_track is border.track:
            return True
        for route in outlook.routes if outlook else ():
            if route.line_track and route.station == border.station:
                return route.line_track == border.track.id
        if call := train.run and train.run.call_at(border.station, train.seen_at):
            onward = call.onward
            if not onward or onward.direction is train.direction:
                return bool(onward and onward.track is border.track)
        legs = legs_from(border.station, self._line)
        return [leg.track for leg in legs if leg.direction is train.direction] == [border.track]

    def _running(self, train: Train, blocks: tuple[str, ...]) -> float:
        steps = (self._line.block_step(block, Direction.ODD) for block in blocks)
        top = train.performance.top_speed
        return sum(step.length / (min(top, step.speed * KMH) * _PACE) for step in steps)

    def _time_past(self, train: Train, blocks: tuple[str, ...], now: float) -> float:
        """When its head leaves the last of these. It is in the first, and may be standing."""
        entered = train.marks[-1][1] if train.marks else train.seen_at
        leaves = entered + self._running(train, blocks[:1])
        return (leaves if train.missing else max(leaves, now)) + self._running(train, blocks[1:])

    def _time_beyond(self, train: Train, at_station: float, now: float) -> float:
        """At the boundary, for a train that is at the last station from that time on."""
        call = train.run and train.run.call_at(self.border.station, now)
        visit = train.visit if train.visit and train.visit.station == self.border.station else None
        leaves = at_station
        stops = (call and call.stops) or (visit and visit.arrived)
        if stops and not (visit and visit.leaving_at):
            leaves = max(leaves, call.departure if call else 0)
            leaves += 60 * START_ALLOWANCE[train.category.carries_passengers]
        return leaves + self._running(train, self.border.blocks)

    def _told(self, train: Train, stage: Stage, blocks: int | None, time: float) -> ComingTrain:
        told = ComingTrain(
            id=train.id,
            number=train.number,
            category=train.category,
            provisional=train.provisional,
            stage=stage,
            station=self._line.stations[self.border.station].name,
            blocks=blocks,
            lost=train.missing,
            delay=train.delay,
            expected=to_text(round(time / 60) * 60),
        )
        if train.card:
            told["card"] = train.card
        return told
