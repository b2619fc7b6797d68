"""A survey's tracks, cut into pieces at every point where something happens."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf, isfinite
from typing import Literal

from peregon.formats.plans.survey import (
    BEYOND_THE_END,
    PORTS,
    Junction,
    PlanError,
    Signal,
    Spot,
    Survey,
    Track,
)

LONGEST_TRACK = 200_000.0  # metres
_STUB = 25.0


@dataclass(eq=False, slots=True)
class Point:
    kind: Literal["plain", "junction", "buffer", "boundary"] = "plain"
    junction: Junction | None = None
    is_joint: bool = False
    legs: dict[str, Leg] = field(default_factory=dict)  # leading away, by port; plain has a and b
    metres: float = 0  # along the line, in the odd direction


@dataclass(eq=False, slots=True)
class Piece:
    track: Track
    start: float  # on that track
    end: float
    speed: float = inf
    section: int = -1
    up: Leg = field(init=False)  # towards higher positions

    @property
    def length(self) -> float:
        return self.end - self.start


@dataclass(eq=False, slots=True)
class Leg:
    """A piece, taken in one direction."""

    piece: Piece
    origin: Point
    port: str
    back: Leg = field(init=False)
    signal: Signal | None = None  # at the origin, for movements onto this leg
    odd: bool = True

    @property
    def to(self) -> Point:
        return self.back.origin

    @property
    def onward(self) -> Leg | None:
        """The next leg, where the track simply goes on."""
        if self.to.kind != "plain":
            return None
        return self.to.legs["b" if self.back.port == "a" else "a"]

    def along(self) -> Iterator[Leg]:
        """This leg and those after it, as far as a junction or an end, or once round a ring."""
        leg: Leg | None = self
        while leg:
            yield leg
            leg = None if leg.onward is self else leg.onward


@dataclass(slots=True)
class _Cut:
    """A point as one track meets it: its ports towards lower and higher positions."""

    at: float
    point: Point
    down: str | None = None
    up: str | None = None
    rank: int = 0  # among cuts at one position

    @property
    def order(self) -> tuple[bool, bool, float, int]:
        return self.up is None, self.down is not None, self.at, self.rank


class Network:
    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.pieces: list[Piece] = []
        self.signals: list[tuple[Signal, Point, str]] = []  # with the port that it faces
        self._on_track: dict[str, list[Piece]] = defaultdict(list)
        self._cuts: dict[str, list[_Cut]] = defaultdict(list)
        if not survey.tracks:
            raise PlanError("the file holds no track")
        junctions = [self._add_junction(junction) for junction in survey.junctions]
        for spot in survey.joints:
            self._mark(spot, "a detector").is_joint = True
        for signal in survey.signals:
            # At a switch's own position, a signal stands in front of it.
            point = self._mark(signal.spot, f"signal {signal.id}", -2 if signal.upwards else 2)
            self.signals.append((signal, point, "b" if signal.upwards else "a"))
        limits = defaultdict(list)
        for limit in survey.speeds:
            limits[limit.track].append(limit)
            length = self._track(limit.track, "a speed limit").length
            for at in (limit.start, limit.end):
                if 0 < at < length:
                    self._mark(Spot(limit.track, at), "a speed limit")
        buffers = defaultdict(list)
        for spot in survey.buffers:
            buffers[spot.track].append(self._checked(spot, "a buffer stop"))
        for track in survey.tracks.values():
            self._lay_track(track, buffers[track.id])
            for piece in self._on_track[track.id]:
                middle = (piece.start + piece.end) / 2
                over = (x for x in limits[track.id] if (x.start - middle) * (x.end - middle) <= 0)
                piece.speed = min((limit.speed for limit in over), default=inf)
        for junction, point in zip(survey.junctions, junctions, strict=True):
            self._close_loose_ports(junction, point)

    @property
    def legs(self) -> list[Leg]:
        return [leg for piece in self.pieces for leg in (piece.up, piece.up.back)]

    @property
    def points(self) -> list[Point]:
        return list(dict.fromkeys(leg.origin for leg in self.legs))

    def piece_at(self, spot: Spot, what: str) -> Piece:
        return max(self.pieces_at(spot, what), key=lambda piece: piece.length)

    def pieces_at(self, spot: Spot, what: str) -> list[Piece]:
        at = self._checked(spot, what)
        return [piece for piece in self._on_track[spot.track] if piece.start <= at <= piece.end]

    def split(self, leg: Leg, metres: float) -> Point:
        """A new point, so far along a leg."""
        piece, point = leg.piece, Point()
        at = piece.start + metres if leg is piece.up else piece.end - metres
        far = piece.up.back
        rest = self._lay(
            piece.track, _Cut(at, point, up="b"), _Cut(piece.end, far.origin, far.port)
        )
        rest.speed, rest.up.back.signal = piece.speed, far.signal
        piece.end, far.origin, far.port, far.signal = at, point, "a", None
        point.legs["a"] = far
        return point

    def _track(self, track_id: str, what: str) -> Track:
        if track_id not in self.survey.tracks:
            raise PlanError(f"{what} is on track '{track_id}', which is not in the file")
        return self.survey.tracks[track_id]

    def _checked(self, spot: Spot, what: str) -> float:
        length = self._track(spot.track, what).length
        if not -BEYOND_THE_END <= spot.at <= length + BEYOND_THE_END:
            raise PlanError(f"{what} is at {spot.at:g} m on track {spot.track} of {length:g} m")
        return min(max(spot.at, 0), length)

    def _mark(self, spot: Spot, what: str, rank: int = -1) -> Point:
        cut = _Cut(self._checked(spot, what), Point(), "a", "b", rank)
        self._cuts[spot.track].append(cut)
        return cut.point

    def _add_junction(self, junction: Junction) -> Point:
        point = Point() if junction.kind == "link" else Point("junction", junction)
        cuts: list[tuple[str, _Cut]] = []
        for name, port in junction.ports.items():
            at = self._checked(Spot(port.track, port.at), junction.id)
            side = "up" if port.upwards else "down"
            halves = (c for t, c in cuts if (t, c.at, getattr(c, side)) == (port.track, at, None))
            if (cut := next(halves, None)) is None:
                cuts.append((port.track, cut := _Cut(at, point)))
                self._cuts[port.track].append(cut)
            setattr(cut, side, name)
        return point

    def _lay_track(self, track: Track, buffers: list[float]) -> None:
        if not isfinite(track.length) or not 0 <= track.length <= LONGEST_TRACK:
            raise PlanError(f"track {track.id} is {track.length:g} m long; the most is 200 km")
        cuts = self._cuts[track.id]
        for at, side, other in ((0.0, "up", "down"), (track.length, "down", "up")):
            joined = [cut for cut in cuts if getattr(cut, other) is None]
            if len(joined) > 1 or (joined and abs(joined[0].at - at) > BEYOND_THE_END):
                raise PlanError(f"track {track.id} is not joined once at each end, or less")
            if joined:
                joined[0].at = at
            else:
                stopped = any(abs(buffer - at) <= track.length / 2 for buffer in buffers)
                cuts.append(end := _Cut(at, Point("buffer" if stopped else "boundary")))
                setattr(end, side, "a")
        for low, high in pairwise(sorted(cuts, key=lambda cut: cut.order)):
            self._lay(track, low, high)

    def _lay(self, track: Track, low: _Cut, high: _Cut) -> Piece:
        piece = Piece(track, low.at, high.at)
        piece.up, back = (
            Leg(piece, low.point, low.up or ""),
            Leg(piece, high.point, high.down or ""),
        )
        piece.up.back, back.back = back, piece.up
        for leg in (piece.up, back):
            leg.origin.legs[leg.port] = leg
        self.pieces.append(piece)
        self._on_track[track.id].append(piece)
        return piece

    def _close_loose_ports(self, junction: Junction, point: Point) -> None:
        for port in PORTS[junction.kind]:
            if port not in point.legs:
                stub = Track(f"{junction.id}{port}", _STUB)
                self._lay(stub, _Cut(0, point, up=port), _Cut(_STUB, Point("buffer"), "a"))
                self.survey.inferred.append(f"a dead end at {junction.id}, which lacks a track")
