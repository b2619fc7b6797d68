"""Which station track a train may have. This is what keeps a single line free of deadlock.

A train goes onto a single line only with a track promised at the far end, and trains of one
direction never take all the tracks of a station. So the foremost train of each direction can always
move: the next station has a track for it, and the line is emptied by trains that have theirs.
"""

from collections.abc import Iterable

from peregon.district.automation.outlook import Outlook
from peregon.district.tracking.train import Train
from peregon.graph.itinerary import Leg, legs_from
from peregon.interlocking.situation import Situation
from peregon.line.objects import Direction
from peregon.line.routes.route import Route


def onward_legs(train: Train, station: str, situation: Situation, now: float) -> list[Leg]:
    """Where the train goes from a station: by its timetable, else straight on."""
    if call := train.run and train.run.call_at(station, now):
        return [call.onward] if call.onward else []
    return [leg for leg in legs_from(station, situation.line) if leg.direction is train.direction]


class Berths:
    def __init__(self, situation: Situation, longest_train: float) -> None:
        self._situation, self._line = situation, situation.line
        self.longest_train = longest_train
        self.promised: dict[Train, str] = {}
        self._holders: dict[str, Train] = {}
        self._leads_to: dict[Route, frozenset[str]] = {}

    def take_stock(self, outlooks: Iterable[Outlook], bound_for: dict[Train, str]) -> None:
        """Note who is on or signalled to each track, and drop promises no longer needed."""
        sections = self._line.sections
        self.promised = {
            train: track
            for train, track in self.promised.items()
            if sections[track].station == bound_for.get(train)
        }
        self._holders = {track: train for train, track in self.promised.items()}
        for outlook in outlooks:
            for section in (*outlook.train.sections, outlook.track):
                if section in self._line.station_tracks:
                    self._holders[section] = outlook.train

    def promise(self, train: Train, track: str) -> None:
        if (old := self.promised.get(train)) and self._holders.get(old) is train:
            del self._holders[old]
        self.promised[train] = track
        self._holders[track] = train

    def entry_signal(self, leg: Leg) -> str | None:
        last = leg.track.blocks_towards(leg.direction)[-1]
        signal = self._line.block_step(last, leg.direction).signal
        return signal.id if signal else None

    def receptions(self, train: Train, signal: str, now: float) -> list[Route]:
        """The routes from a signal to tracks that suit the train, best first."""
        station = self._line.signals[signal].station or ""
        call = train.run and train.run.call_at(station, now)
        needs_platform = bool(call and call.stops and train.category.carries_passengers)
        onward = {leg.track.id for leg in onward_legs(train, station, self._situation, now)}
        routes = [
            route
            for route in self._line.routes_from[signal]
            if route.ends_on_track
            and not route.is_shunting
            and self._situation.blocks.keys().isdisjoint(route.switches)
            and self._situation.closed.keys().isdisjoint(route.sections)
            and (not onward or onward & self.lines_beyond(route))
        ]
        sections = self._line.sections
        longest = max((sections[route.end].length for route in routes), default=0)
        length = min(train.room_needed(self.longest_train), longest)
        return sorted(
            (route for route in routes if sections[route.end].length >= length),
            key=lambda route: (
                not (call and call.track == route.end),
                needs_platform and not sections[route.end].platform,
                route.variant,
                sum(position == "minus" for position in route.switches.values()),
            ),
        )

    def lines_beyond(self, route: Route) -> frozenset[str]:
        """The line tracks that a train can be sent to after this route."""
        if route not in self._leads_to:
            self._leads_to[route] = frozenset()  # yards may form a ring
            following = self._line.routes_from[route.next_signal] if route.next_signal else []
            self._leads_to[route] = (
                frozenset({route.line_track})
                if route.line_track
                else frozenset().union(
                    *(self.lines_beyond(other) for other in following if not other.is_shunting)
                )
            )
        return self._leads_to[route]

    def is_vacant(self, track: str, train: Train) -> bool:
        return self._holders.get(track, train) is train and self._is_clear(track)

    def has_room(self, station: str, direction: Direction) -> bool:
        newcomer = Train("", [], direction=direction, line=self._line)
        return any(self.may_take(newcomer, track) for track in self._tracks_for(station, direction))

    def may_take(self, train: Train, track: str) -> bool:
        if not self.is_vacant(track, train) or train.direction is None:
            return False
        station = self._line.sections[track].station or ""
        others = self._tracks_for(station, train.direction.opposite)
        if not others:  # a terminus
            return True
        same_way = False
        for other in others - {track}:
            holder = self._holders.get(other)
            if holder in (None, train):
                if self._is_clear(other):
                    return True
            elif holder and holder.direction is train.direction.opposite:
                return True
            elif holder and holder.direction:
                same_way = True
        return not same_way and self._way_is_open_beyond(station, train.direction)

    def _is_clear(self, track: str) -> bool:
        picture = self._situation.picture
        in_use = picture.occupied(track) is not False or picture.locked(track) is not False
        return not (in_use or track in self._situation.blocks or track in self._situation.closed)

    def _tracks_for(self, station: str, direction: Direction) -> set[str]:
        """The tracks that could take any train running in a direction."""
        legs = (Leg(track, direction) for track in self._line.line_tracks_at[station])
        signals = [
            self.entry_signal(leg) for leg in legs if leg.to == station and leg.on_right_line
        ]
        lengths = {
            route.end: self._line.sections[route.end].length
            for signal in filter(None, signals)
            for route in self._line.routes_from[signal]
            if route.ends_on_track and not route.is_shunting
        }
        enough = min(self.longest_train, max(lengths.values(), default=0))
        return {track for track, length in lengths.items() if length >= enough}

    def _way_is_open_beyond(self, station: str, direction: Direction) -> bool:
        """Where trains cannot cross, none may be coming before the next place where they can."""
        seen, ahead = {station}, [station]
        while ahead:
            for leg in legs_from(ahead.pop(), self._line):
                if leg.direction is not direction or not leg.track.single or leg.to in seen:
                    continue
                if leg.to is None:
                    if self._is_in_use_against(leg):
                        return False
                    continue
                seen.add(leg.to)
                tracks = self._tracks_for(leg.to, direction)
                holders = [self._holders.get(track) for track in tracks]
                if sum(map(self._can_hold_a_train, tracks)) > 1:
                    continue
                if any(holder and holder.direction is direction.opposite for holder in holders):
                    return False
                ahead.append(leg.to)
        return True

    def _can_hold_a_train(self, track: str) -> bool:
        holder = self._holders.get(track)
        return bool(holder and holder.direction) or self._is_clear(track)

    def _is_in_use_against(self, leg: Leg) -> bool:
        picture = self._situation.picture
        return picture.direction(leg.track.id) is not leg.direction and any(
            picture.occupied(block) is not False for block in leg.track.blocks
        )
