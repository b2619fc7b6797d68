"""Makes a junction of each point where railML 3's net elements meet."""

from collections import defaultdict
from math import inf
from xml.etree.ElementTree import Element

from peregon.formats.plans.railml.document import id_of, label, name_of, number, refs
from peregon.formats.plans.railml.pointwork import (
    HANDS,
    OTHER_HAND,
    Branch,
    Setting,
    add_crossing,
    add_switch,
)
from peregon.formats.plans.railml3.elements import NetElements
from peregon.formats.plans.railml3.nodes import Node, Nodes
from peregon.formats.plans.survey import Junction, PlanError, Port, Survey
from peregon.line.objects import Position


class Topology:
    def __init__(self, root: Element, net: NetElements, survey: Survey) -> None:
        self._net, self._survey, self._nodes = net, survey, Nodes(root, net, survey)
        self.settings: dict[str, dict[str, Setting]] = {}  # by switchIS or switchIL, then by hand
        self._controls: dict[str, list[Element]] = defaultdict(list)
        for control in root.iter("switchIL"):
            for ref in refs(control, "refersTo"):
                self._controls[ref].append(control)
        self._unnamed = 0
        for node in self._nodes.all:
            self._add(node)
        for thing in self._nodes.unplaced:
            self._add_unplaced(thing)
        for ref, controls in self._controls.items():
            for control in controls:
                self.settings.setdefault(control.get("id", ""), self.settings.get(ref, {}))
        if self._unnamed:
            survey.inferred.append(f"switches and crossings where tracks meet: {self._unnamed}")

    def _add(self, node: Node) -> None:
        named = [way for thing in node.things for way in self._nodes.branches(thing).values()]
        if len(node.ends) == 3 and len(set(named)) == 2:
            node.ways = list(dict.fromkeys(named))  # some exporters let trains turn at the frog
        node.ends = [end for end in node.ends if node.onward(end)]
        toe = max(node.ends, key=lambda end: len(node.onward(end)), default=None)
        if toe is None:
            return
        if len(node.ends) == 2:
            ports = dict(zip("ab", node.ends, strict=True))
            self._survey.junctions.append(Junction(f"the end of {toe.track}", "link", ports))
        elif len(node.ways) == len(node.onward(toe)) == len(node.ends) - 1:
            self._add_switch(node, toe)
        elif len(node.ends) != 4 or not self._add_crossing(node):
            tracks = ", ".join(end.track for end in node.ends[:8])
            raise PlanError(f"the relations between {tracks} make no switch, slip or crossing")

    def _heading(self, thing: Element | None, node: Node) -> tuple[str, str]:
        if thing is None:
            self._unnamed += 1
            return f"{node.ends[0].track}-{'begin' if node.ends[0].upwards else 'end'}", ""
        return id_of(thing), name_of(thing)

    def _add_switch(self, node: Node, toe: Port) -> None:
        switch = next(iter(node.things), None)
        given = {} if switch is None else self._nodes.branches(switch)
        told = {end: branch for branch, way in given.items() for end in way - {toe}}
        hands = {end: branch.tag.removesuffix("Branch") for end, branch in told.items()}
        course = ""
        if switch is not None:
            course = switch.get("continueCourse") or OTHER_HAND.get(
                switch.get("branchCourse", ""), ""
            )
        same_track = set(self._net.track_of[toe.track])

        def straightness(end: Port) -> tuple[bool | float, ...]:
            radius = number(told.get(end), "radius")
            return (
                len(node.ends) > 3 and hands.get(end) not in HANDS,  # the middle one of three
                hands.get(end) == course,
                inf if radius == 0 else abs(radius or 0),
                _speed(told.get(end)) or inf,
                bool(same_track.intersection(self._net.track_of[end.track])),
            )

        plus = max(node.onward(toe), key=straightness)
        turns = [end for end in node.onward(toe) if end != plus]
        branches = [Branch(x, HANDS.get(hands.get(x, "")), _speed(told.get(x))) for x in turns]
        own, name = self._heading(switch, node)
        ways = add_switch(self._survey, own, name, toe, plus, branches)
        by_end = dict(zip([*turns, plus], ways, strict=True))
        self.settings[own] = {hands[end]: way for end, way in by_end.items() if end in hands}
        for other in node.things[1:]:
            self._survey.left_out[f"{label(other)}, which is at the same point as {own}"] += 1

    def _add_crossing(self, node: Node) -> bool:
        """False if the four ends are not two on each side."""
        wholes = [thing for thing in node.things if not _is_part(thing)]
        parts = [thing for thing in node.things if _is_part(thing)]
        if len(wholes) == 2 and not parts and all(x.find("leftBranch") is not None for x in wholes):
            wholes, parts = [], wholes  # a slip written as its two switches
        whole = next(iter(wholes), None)
        if whole is None and parts:
            whole = self._net.by_id.get(parts[0].get("belongsToParent", ""))
        if (ends := self._arrange(node, whole)) is None:
            return False
        own, name = self._heading(whole, node)
        a1, a2, b1, b2 = ends
        curves = {key for key, way in (("a1", {a1, b2}), ("a2", {a2, b1})) if way in node.ways}
        sides = ({a1: Position.PLUS, a2: Position.MINUS}, {b1: Position.PLUS, b2: Position.MINUS})
        blades = [f"{own}a", f"{own}b"]
        choosers = [(x, self._choice(x, node)) for x in (*self._controls.get(own, ()), *parts)]
        for index, side in enumerate(sides):
            mine = {x: ways for x, ways in choosers if ways and set(ways.values()) == side.keys()}
            blades[index] = next(map(id_of, reversed(mine)), blades[index])
            for chooser, ways in mine.items():
                settings = {hand: {blades[index]: side[end]} for hand, end in ways.items()}
                self.settings[id_of(chooser)] = settings
        turning = [] if whole is None else whole.findall("turningBranch")
        speed = min(filter(None, map(_speed, turning)), default=None)
        ports: dict[str, Port | None] = {"a1": a1, "a2": a2, "b1": b1, "b2": b2}
        add_crossing(self._survey, own, name, ports, curves, (blades[0], blades[1]), speed)
        return True

    def _arrange(self, node: Node, whole: Element | None) -> tuple[Port, Port, Port, Port] | None:
        """a1, a2, b1 and b2. The straight way a1 to b1 is the one that the slip is placed on."""
        straight = (
            [] if whole is None else [*self._nodes.branches(whole, "straightBranch").values()]
        )
        placed = None if whole is None else self._nodes.end_under(whole)
        first = placed if placed and placed in node.ends else node.ends[0]
        options = []
        for across in node.onward(first):
            rest = [end for end in node.ends if end not in (first, across)]
            for beside, far in (rest, rest[::-1]):
                same_side = [frozenset((first, beside)), frozenset((across, far))]
                if {beside, far} in node.ways and not any(way in node.ways for way in same_side):
                    likelihood = (
                        {first, across} in straight or {beside, far} in straight,
                        bool(
                            {*self._net.track_of[first.track]} & {*self._net.track_of[across.track]}
                        ),
                        sum(way in node.barred for way in same_side),
                        first.upwards == beside.upwards,
                    )
                    ends = (
                        (across, far, first, beside)
                        if first.upwards
                        else (first, beside, across, far)
                    )
                    options.append((likelihood, ends))
        if len(node.ways) == 4 and not straight:
            tracks = ", ".join(end.track for end in node.ends)
            self._survey.inferred.append(f"the straight ways of the slip between {tracks}")
        return max(options, key=lambda option: option[0])[1] if options else None

    def _choice(self, chooser: Element, node: Node) -> dict[str, Port]:
        """The ends between which half of a slip chooses, by hand."""
        if chooser.tag == "switchIS":
            ways = {
                b.tag.removesuffix("Branch"): w for b, w in self._nodes.branches(chooser).items()
            }
            left, right = (ways.get(hand, frozenset()) for hand in HANDS)
            return dict(zip(HANDS, (*(left - right), *(right - left)), strict=False))
        lefts, rights = (self._ends_on(refs(chooser, f"branch{h.title()}"), node) for h in HANDS)
        pairs = [
            {"left": left, "right": right}
            for left in lefts
            for right in rights
            if left != right and {left, right} not in node.ways
            if set(node.onward(left)) & set(node.onward(right))
        ]
        return pairs[0] if len(pairs) == 1 else {}

    def _ends_on(self, tracks: list[str], node: Node) -> list[Port]:
        return [
            end
            for end in node.ends
            if end.track in tracks
            or any(t.get("id") in tracks for t in self._net.track_of[end.track])
        ]

    def _add_unplaced(self, thing: Element) -> None:
        """Two tracks may cross with neither of them cut there."""
        spots = self._net.spots(thing)
        if thing.tag == "crossing" and len(spots) == 2:
            ports: dict[str, Port | None] = {
                f"{side}{count}": Port(*spot, upwards=side == "b")
                for count, spot in enumerate(spots, start=1)
                for side in "ab"
            }
            add_crossing(self._survey, id_of(thing), name_of(thing), ports, set())
        elif not any(thing.get("id") == junction.id for junction in self._survey.junctions):
            self._survey.left_out[f"{label(thing)}, where no tracks meet"] += 1


def _is_part(switch: Element) -> bool:
    return switch.get("type") == "switchCrossingPart" or bool(switch.get("belongsToParent"))


def _speed(branch: Element | None) -> float | None:
    return number(branch, "branchingSpeed", "joiningSpeed") or None
