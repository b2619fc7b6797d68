"""Lights the signals of the stations and of the automatic block."""

from peregon.line.objects import BlockSystem, LineTrack
from peregon.line.plan import NodeKind, Step
from peregon.line.routes.route import Route, RouteKind
from peregon.protocol.values import TRAIN_ASPECTS, Aspect
from peregon.simulator.aspects import route_aspect, straight_aspect
from peregon.simulator.equipment import Equipment
from peregon.simulator.interlocking import StationInterlocking


class Signalling:
    def __init__(self, equipment: Equipment, stations: dict[str, StationInterlocking]) -> None:
        self._equipment, self._line, self._stations = equipment, equipment.line, stations
        self._main_exits = {
            route.start
            for route in self._line.routes.values()
            if route.kind is RouteKind.DEPARTURE and route.diverging_speed is None
        }

    def relight(self, stations: set[str], line_tracks: set[str]) -> None:
        """Start from these, and follow each change back to the signals in rear."""
        line = self._line
        while stations or line_tracks:
            if stations:
                station = stations.pop()
                if self._light_station(station):
                    stations.add(station)
                    line_tracks.update(
                        t.id for s in line.area_of[station] for t in line.line_tracks_at[s]
                    )
            else:
                track = line.line_tracks[line_tracks.pop()]
                self._light_line(track)
                if sender := track.sender(self._equipment.directions[track.id]):
                    stations.add(sender)

    def _light_station(self, station: str) -> bool:
        aspects = dict.fromkeys(self._line.signals_around[station], Aspect.STOP)
        for locking in self._stations[station].lockings.values():
            if locking.is_signalled:
                aspects[locking.route.start] = self._aspect_for(locking.route)
            elif locking.calling_on and locking.locked:
                aspects[locking.route.start] = Aspect.CALLING_ON
        return any([self._equipment.show(*lit) for lit in aspects.items()])  # noqa: C419 - all are lit

    def _aspect_for(self, route: Route) -> Aspect:
        line, signal = self._line, self._line.signals[route.start]
        departure = route.line_track is not None
        track = line.track_of(route.end if departure else route.approach)
        direction, following = route.direction or signal.direction, route.next_signal
        if departure and track and track.semi_automatic and direction:
            entry = line.block_step(route.blocks_to_prove_free[-1], direction).signal
            following = entry.id if entry else None
        leaves = departure or route.steps[-1].node.kind is NodeKind.BOUNDARY
        beyond = Aspect.GREEN if leaves else Aspect.STOP  # a boundary, or a buffer stop
        return route_aspect(
            route,
            self._equipment.aspects[following] if following else beyond,
            signal.role,
            track.system if track else None,
            from_main=route.start in self._main_exits,
            wrong_line=bool(track and track.normal_direction not in (None, direction)),
        )

    def _awaits_locomotive(self, before: Step) -> bool:
        """A propelled train's driver is at its tail, and must not see the signal go to stop."""
        return (
            before.direction in self._line.propelled
            and before.signal is not None
            and self._equipment.aspects[before.signal.id] in TRAIN_ASPECTS
            and self._equipment.occupied(before.section)
        )

    def _light_line(self, track: LineTrack) -> None:
        equipment = self._equipment
        direction = equipment.directions[track.id]
        steps = [self._line.block_step(b, direction) for b in track.blocks_towards(direction)]
        entry = steps[-1].signal
        ahead = equipment.aspects[entry.id] if entry else Aspect.GREEN
        for before, block in zip(steps[-2::-1], steps[::-1], strict=False):
            # A red that cannot be shown is transferred to the signal in rear.
            entered = equipment.occupied(block.section) and not self._awaits_locomotive(before)
            covered = entered or (block.signal and equipment.red_is_out(block.signal.id))
            if covered and not track.semi_automatic:  # a distant signal has no red
                ahead = Aspect.STOP
            elif track.system is BlockSystem.TWO_ASPECT:
                ahead = Aspect.GREEN
            else:
                ahead = straight_aspect(ahead, track.system is BlockSystem.FOUR_ASPECT)
            if before.signal:
                equipment.show(before.signal.id, ahead)
                ahead = equipment.aspects[before.signal.id]
            if block.reverse.signal:
                equipment.show(block.reverse.signal.id, Aspect.DARK)
