"""railML 2's connections, as junctions.

A switch or crossing lies on one track, and its connections lead to the others.
"""

from collections import defaultdict
from typing import NamedTuple
from xml.etree.ElementTree import Element

from peregon.formats.plans.railml.document import id_of, is_false, label, name_of, number
from peregon.formats.plans.railml.pointwork import (
    HANDS,
    OTHER_HAND,
    Branch,
    Setting,
    add_crossing,
    add_switch,
    curve_speed,
    short_track,
)
from peregon.formats.plans.railml2.tracks import Tracks
from peregon.formats.plans.survey import BEYOND_THE_END, Junction, PlanError, Port, Spot, Survey
from peregon.line.objects import Position

_CROSSOVER = 50.0  # metres, between two switches that are connected with no track


class _Leg(NamedTuple):
    port: Port | None
    course: str
    connection: Element | None = None  # None for the junction's own track


class Topology:
    def __init__(self, tracks: Tracks, survey: Survey, version: str) -> None:
        self._tracks, self._survey = tracks, survey
        self.settings: dict[str, dict[str, Setting]] = {}  # by switch, then by a route's word
        self._junctions = dict(tracks.placed("switch", "crossing"))
        self._owners = {c: j for j in self._junctions for c in j.iterfind("connection")}
        self._ports: dict[Element, Port] = {}  # where a connection to this element leads
        for track, (begin, end) in tracks.ends.items():
            self._ports[begin] = Port(track, 0, True)
            self._ports[end] = Port(track, survey.tracks[track].length, False)
        self._partners = self._pair()
        self._course_is_from_toe = self._vote(version)
        self._done: set[Element] = set()
        for end, port in list(self._ports.items()):
            if (other := self._partners.get(end)) in self._ports and end not in self._done:
                self._done |= {end, other}
                ports = {"a": port, "b": self._ports[other]}
                survey.junctions.append(Junction(f"the end of {port.track}", "link", ports))
        for element, spot in self._junctions.items():
            if element not in self._done:
                self._add(element, spot)

    def _pair(self) -> dict[Element, Element]:
        """Track ends and junctions' connections, each with the one that it is joined to."""
        written = {c: end for end in self._ports for c in end.iterfind("connection")}
        written |= {connection: connection for connection in self._owners}
        by_id = {end.get("id"): end for end in self._ports}
        by_id |= {connection.get("id"): holder for connection, holder in written.items()}
        wishes = [(holder, by_id.get(c.get("ref", ""))) for c, holder in written.items()]
        wished, partners = set(wishes), dict[Element, Element]()
        for one, other in sorted(wishes, key=lambda wish: wish[::-1] not in wished):
            if other is not None and one is not other and not partners.keys() & {one, other}:
                partners |= {one: other, other: one}
        loose = sum(holder not in partners for holder, _ in wishes)
        self._survey.left_out["connections that lead nowhere"] += loose
        return partners

    def _vote(self, version: str) -> bool:
        """Exporters give an incoming branch's side looking up the track, or from the toe.

        A loop that leaves a track and rejoins it shows which.
        """
        loops: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        for connection, junction in self._owners.items():
            port = self._ports.get(self._partners.get(connection, connection))
            if port and junction.tag == "switch" and connection.get("course") in HANDS:
                pair = port.track, self._junctions[junction].track
                loops[pair][connection.get("orientation", "")] = connection.get("course", "")
        votes = [len(set(sides.values())) == 2 for sides in loops.values() if len(sides) == 2]
        return sum(votes) > len(votes) / 2 if votes else version < "2.4"

    def _add(self, element: Element, spot: Spot) -> None:
        sides = self._sides(element, spot)
        low, high = len(sides[False]), len(sides[True])
        if (element.tag == "crossing" and low + high > 2 and max(low, high) == 2) or (
            low,
            high,
        ) == (2, 2):
            self._add_crossing(element, sides)
        elif max(low, high) > 1 and min(low, high) <= 1:
            self._add_switch(element, sides, facing_up=high > low)
        elif max(low, high) <= 1:
            legs = sides[False] + sides[True]
            ports = {name: leg.port for name, leg in zip("ab", legs, strict=False) if leg.port}
            if len(ports) == 2:
                self._survey.junctions.append(Junction(id_of(element), "link", ports))
            self._survey.left_out[f"{label(element)}, which has no branch"] += 1
        else:
            raise PlanError(f"{label(element)} joins {low} tracks to {high}; no switch does that")

    def _sides(self, element: Element, spot: Spot) -> dict[bool, list[_Leg]]:
        """The legs towards lower positions and higher ones; the junction's own track is first."""
        sides: dict[bool, list[_Leg]] = {False: [], True: []}
        connections = element.findall("connection")
        ends = dict(zip((False, True), self._tracks.ends[spot.track], strict=True))
        near = {
            side: end
            for side, end in ends.items()
            if abs(self._ports[end].at - spot.at) <= BEYOND_THE_END
        }
        unsaid = []
        for connection in connections:
            if self._partners.get(connection) not in near.values():
                leg = _Leg(self._far_port(connection), connection.get("course", ""), connection)
                if (orientation := connection.get("orientation")) in ("incoming", "outgoing"):
                    sides[orientation == "outgoing"].append(leg)
                else:
                    unsaid.append(leg)
        for leg in unsaid:
            side = leg.port.upwards if leg.port else True
            sides[side != bool(element.tag == "crossing" and sides[side])].append(leg)
        for side in (False, True):
            partner = self._partners.get(ends[side])
            others = len(sides[side]) > 1 or (element.tag == "switch" and all(sides.values()))
            stops_here = side in near and (partner in connections or (partner is None and others))
            if not stops_here:
                own = _Leg(Port(*spot, side), element.get("trackContinueCourse", ""))
                sides[side].insert(0, own)
        return sides

    def _far_port(self, connection: Element) -> Port | None:
        partner = self._partners.get(connection)
        if partner is None or partner in self._ports:
            return None if partner is None else self._ports[partner]
        mine, other = self._owners[connection], self._owners[partner]
        theirs = [self._partners.get(c) for c in other.iterfind("connection")]
        if other.tag == "crossing" and len(theirs) == 2 and all(c in list(mine) for c in theirs):
            self._done.add(other)  # one crossing, written on both of its tracks
            return Port(*self._junctions[other], upwards=connection is theirs[1])
        name = f"{name_of(mine) or id_of(mine)}-{name_of(other) or id_of(other)}"
        port, self._ports[connection] = short_track(self._survey, name, _CROSSOVER)
        self._survey.inferred.append(f"{_CROSSOVER:g} m of track between the switches {name}")
        return port

    def _add_switch(self, element: Element, sides: dict[bool, list[_Leg]], facing_up: bool) -> None:
        legs, toe = sides[facing_up], sides[not facing_up]
        plus = min(legs, key=lambda x: (x.course not in ("straight", ""), x.connection is not None))
        if legs[0].connection is None and plus.course != "straight":
            plus = legs[0]
        turns = [leg for leg in legs if leg is not plus]
        hands = HANDS if facing_up or self._course_is_from_toe else OTHER_HAND
        branches = [Branch(x.port, hands.get(x.course), _speed(x.connection)) for x in turns]
        own, toe_port = id_of(element), toe[0].port if toe else None
        *turning, straight = add_switch(
            self._survey, own, name_of(element), toe_port, plus.port, branches
        )
        words = dict.fromkeys(("straight", plus.course), straight)
        if len(turns) == 1 and turns[0].course in HANDS:
            words[OTHER_HAND[turns[0].course]] = straight
        elif len(turns) == 1 and plus.course in HANDS:
            words[OTHER_HAND[plus.course]] = turning[0]
        sided = {x.course: way for x, way in zip(turns, turning, strict=True) if x.course in HANDS}
        self.settings[own] = words | sided

    def _add_crossing(self, element: Element, sides: dict[bool, list[_Leg]]) -> None:
        own, kind = id_of(element), element.get("type", "")
        (a1, a2), (b1, b2) = ([*legs, _Leg(None, "")][:2] for legs in sides.values())
        is_slip = kind.endswith("SwitchCrossing") or element.tag == "switch"
        own_way_turns = is_slip and b1.course in HANDS and "straight" in (a2.course, b2.course)
        curves = {"a1", "a2"} if is_slip else set()
        if own_way_turns:
            a1, a2 = a2, a1
        if kind in ("simpleSwitchCrossing", "singleSwitchCrossing"):
            curves = {"a2" if own_way_turns else self._single_curve(element, a2, b2)}
        ports = {"a1": a1.port, "a2": a2.port, "b1": b1.port, "b2": b2.port}
        speeds = [speed for leg in (a1, a2, b2) if (speed := _speed(leg.connection))]
        speed = min(speeds, default=None)
        add_crossing(self._survey, own, name_of(element), ports, curves, speed=speed)
        if own_way_turns:  # one word names no other way: two are straight, and each curve has two
            setting = {f"{own}a": Position.MINUS, f"{own}b": Position.PLUS}
            self.settings[own] = {b1.course: setting}

    def _single_curve(self, element: Element, incoming: _Leg, outgoing: _Leg) -> str:
        """`passable` tells from which branch a train can turn onto the slip's own track."""
        barred = [
            leg.connection is None or is_false(leg.connection, "passable")
            for leg in (incoming, outgoing)
        ]
        if barred[0] == barred[1]:
            self._survey.inferred.append(
                f"the curve of the single slip {id_of(element)}, which the file does not tell: "
                "onto the outgoing branch; check it"
            )
        return "a2" if barred == [False, True] else "a1"


def _speed(connection: Element | None) -> float | None:
    return number(connection, "maxSpeed") or curve_speed(number(connection, "radius"))
