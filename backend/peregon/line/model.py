"""A whole district as its line file describes it."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from zoneinfo import ZoneInfo

from peregon.line.controllers import Controller
from peregon.line.drawing.hints import StationHints
from peregon.line.haulage import Slope, TrainEntry
from peregon.line.intervals import Allowances, Operations, Stated
from peregon.line.norms import Category, Limits, Numbers, Priorities, Records, Timers
from peregon.line.objects import (
    Detector,
    Direction,
    FieldObject,
    LevelCrossing,
    LineTrack,
    LocalGroup,
    RelayRoom,
    Section,
    Signal,
    Station,
    Switch,
)
from peregon.line.plan import NodeKind, Step, TrackPlan
from peregon.line.profiles import RULE_BOOKS, ProfileName, RuleBook
from peregon.line.routes.route import Route, RouteKind
from peregon.line.workload import Workload


@dataclass(eq=False, repr=False)
class Line:
    """Filled by the line file's reader, and never changed afterwards."""

    id: str
    name: str
    zone: ZoneInfo
    timers: Timers
    numbers: Numbers
    limits: Limits
    timetable_path: Path | None = None
    source: str = ""
    plan: TrackPlan = field(default_factory=TrackPlan)
    stations: dict[str, Station] = field(default_factory=dict)
    sections: dict[str, Section] = field(default_factory=dict)
    switches: dict[str, Switch] = field(default_factory=dict)
    signals: dict[str, Signal] = field(default_factory=dict)
    line_tracks: dict[str, LineTrack] = field(default_factory=dict)
    crossings: dict[str, LevelCrossing] = field(default_factory=dict)
    detectors: dict[str, Detector] = field(default_factory=dict)
    relay_rooms: dict[str, RelayRoom] = field(default_factory=dict)
    local_groups: dict[str, LocalGroup] = field(default_factory=dict)
    routes: dict[str, Route] = field(default_factory=dict)
    hints: dict[str, StationHints] = field(default_factory=dict)
    records: Records = field(default_factory=Records)
    priorities: Priorities = field(default_factory=Priorities)
    operations: Operations = field(default_factory=Operations)
    allowances: Allowances = field(default_factory=Allowances)
    intervals: Stated = field(default_factory=dict)
    signal_to_signal: bool = False
    joins: list[tuple[str, str]] = field(default_factory=list)  # stations, in the odd direction
    receiving: set[str] = field(default_factory=set)  # station tracks that the file names
    controllers: dict[str, Controller] = field(default_factory=dict)  # of the polled posts
    folder: Path = field(default_factory=Path)  # where the files that it names are looked for
    workload: Workload = field(default_factory=Workload)
    trains: dict[Category, TrainEntry] = field(default_factory=dict)
    # Of the blocks that are not level, in the odd direction.
    gradients: dict[str, tuple[Slope, ...]] = field(default_factory=dict)
    profile: ProfileName = "main_line"
    propelled: frozenset[Direction] = frozenset()  # in which trains run wagons first

    @property
    def rule_book(self) -> RuleBook:
        return RULE_BOOKS[self.profile]

    @cached_property
    def objects(self) -> dict[str, FieldObject]:
        return {
            **self.sections,
            **self.switches,
            **self.signals,
            **self.line_tracks,
            **self.crossings,
            **self.detectors,
            **self.relay_rooms,
        }

    @cached_property
    def posts(self) -> dict[str, list[str]]:
        """The ids of each post's objects."""
        posts = defaultdict(list)
        for thing in self.objects.values():
            posts[thing.post].append(thing.id)
        return dict(posts)

    @cached_property
    def signals_at(self) -> dict[str, list[str]]:
        signals: dict[str, list[str]] = {station: [] for station in self.stations}
        for signal in self.signals.values():
            if signal.station:
                signals[signal.station].append(signal.id)
        return signals

    @cached_property
    def area_of(self) -> dict[str, tuple[str, ...]]:
        """Joined stations share routes, so they are one interlocking."""
        areas: dict[str, tuple[str, ...]] = {station: (station,) for station in self.stations}
        for first, second in self.joins:
            if second not in areas[first]:
                merged = areas[first] + areas[second]
                areas |= dict.fromkeys(merged, merged)
        return areas

    @cached_property
    def signals_around(self) -> dict[str, list[str]]:
        """The signals of each station's whole interlocking."""
        return {
            station: [signal for member in area for signal in self.signals_at[member]]
            for station, area in self.area_of.items()
        }

    @cached_property
    def posts_around(self) -> dict[str, set[str]]:
        """With each post, those that report on the same interlocking."""
        posts = {post: {post} for post in self.posts}
        for station, area in self.area_of.items():
            posts[self.stations[station].post] |= {self.stations[member].post for member in area}
        return posts

    @cached_property
    def track_ends(self) -> dict[str, Step]:
        """Where a line worked from signal to signal begins: the step inwards, by its section."""
        ends = (NodeKind.BOUNDARY, NodeKind.BUFFER) if self.signal_to_signal else ()
        inwards = (step for step in self.plan.steps if step.reverse.node.kind in ends)
        return {step.section: step for step in inwards if not step.direction}

    @cached_property
    def line_tracks_at(self) -> dict[str, list[LineTrack]]:
        tracks: dict[str, list[LineTrack]] = {station: [] for station in self.stations}
        for track in self.line_tracks.values():
            for station in filter(None, (track.start, track.end)):
                tracks[station].append(track)
        return tracks

    @cached_property
    def routes_from(self) -> dict[str, list[Route]]:
        """Each signal's routes, main before variant."""
        routes: dict[str, list[Route]] = {signal: [] for signal in self.signals}
        for route in sorted(self.routes.values(), key=lambda route: route.variant):
            routes[route.start].append(route)
        return routes

    @cached_property
    def station_tracks(self) -> frozenset[str]:
        """The sections on which trains are received."""
        receiving = (RouteKind.RECEPTION, RouteKind.TRANSFER)
        routes = (r for r in self.routes.values() if r.kind in receiving and r.ends_on_track)
        return frozenset(route.sections[-1] for route in routes) | self.receiving

    @cached_property
    def crossings_on(self) -> dict[str, list[LevelCrossing]]:
        crossings = defaultdict(list)
        for crossing in self.crossings.values():
            crossings[crossing.section].append(crossing)
        return dict(crossings)

    def objects_of(self, route: Route) -> tuple[str, ...]:
        """Everything that a movement over a route goes through, to the end of its line."""
        track = self.line_tracks.get(route.line_track or "")
        beyond = (track.id, *track.blocks) if track else ()
        return route.start, *route.sections, *route.switches, *beyond

    def stations_beside(self, object_id: str) -> list[str]:
        """An object's station, or both ends of the line that it is on."""
        thing = self.objects[object_id]
        if thing.station:
            return [thing.station]
        if isinstance(thing, Signal):
            object_id = self.plan.before_signal[object_id].section
        elif isinstance(thing, LevelCrossing | Detector):
            object_id = thing.section
        track = self.line_tracks.get(object_id) or self.track_of(object_id)
        return [end for end in (track.start, track.end) if end] if track else []

    def tracks_by_name(self, station: str) -> dict[str, str]:
        """A station's tracks, under their ids and under their names."""
        own = [track for track in self.station_tracks if self.sections[track].station == station]
        return {track: track for track in own} | {self.sections[track].name: track for track in own}

    def receiving_steps(self, station: str, direction: Direction) -> list[Step]:
        """How a train running in a direction comes onto each track of a station."""
        routes = (
            route
            for signal in self.signals_at[station]
            if self.signals[signal].direction is direction
            for route in self.routes_from[signal]
            if route.ends_on_track and not route.is_shunting
        )
        steps = {r.end: next(s for s in r.steps if s.section == r.sections[-1]) for r in routes}
        return list(steps.values())

    def block_step(self, block: str, direction: Direction) -> Step:
        return next(step for step in self.plan.steps_in[block] if step.direction is direction)

    def track_of(self, block: str) -> LineTrack | None:
        """The line track that a section belongs to; None inside a station."""
        return self.line_tracks.get(self.sections[block].line_track or "")
