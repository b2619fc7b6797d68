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
from peregon.formats.plans.railml3.crossings import Crossings
from peregon.formats.plans.railml3.elements import NetElements
from peregon.formats.plans.railml3.nodes import Node, Nodes, branch_speed
from peregon.formats.plans.survey import Junction, PlanError, Port, Survey


class Topology:
    def __init__(self, root: Element, net: NetElements, survey: Survey) -> None:
        self._net, self._survey, self._nodes = net, survey, Nodes(root, net, survey)
        self.settings: dict[str, dict[str, Setting]] = {}  # by switchIS or switchIL, then by hand
        self._controls: dict[str, list[Element]] = defaultdict(list)
        for control in root.iter("switchIL"):
            for ref in refs(control, "refersTo"):
                self._controls[ref].append(control)
        self._crossings = Crossings(net, self._nodes, self._controls, self.settings, survey)
        for node in self._nodes.all:
            self._add(node)
        for thing in self._nodes.unplaced:
            self._add_unplaced(thing)
        for ref, controls in self._controls.items():
            for control in controls:
                self.settings.setdefault(control.get("id", ""), self.settings.get(ref, {}))
        if unnamed := sum(len(node.ends) > 2 and not node.things for node in self._nodes.all):
            survey.inferred.append(f"switches and crossings where tracks meet: {unnamed}")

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
        elif len(node.ends) != 4 or not self._crossings.add(node):
            tracks = ", ".join(end.track for end in node.ends[:8])
            raise PlanError(f"the relations between {tracks} make no switch, slip or crossing")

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

        def straightness(end: Port) -> tuple[bool | float, ...]:
            radius = number(told.get(end), "radius")
            return (
                len(node.ends) > 3 and hands.get(end) not in HANDS,  # the middle one of three
                hands.get(end) == course,
                inf if radius == 0 else abs(radius or 0),
                branch_speed(told.get(end)) or inf,
                -self._net.alignment(toe, end),
                self._net.on_one_track(toe, end),
            )

        plus = max(node.onward(toe), key=straightness)
        turns = [end for end in node.onward(toe) if end != plus]
        branches = [
            Branch(x, HANDS.get(hands.get(x, "")), branch_speed(told.get(x))) for x in turns
        ]
        own, name = node.id_and_name(switch)
        ways = add_switch(self._survey, own, name, toe, plus, branches)
        by_end = dict(zip([*turns, plus], ways, strict=True))
        self.settings[own] = {hands[end]: way for end, way in by_end.items() if end in hands}
        for other in node.things[1:]:
            self._survey.left_out[f"{label(other)}, which is at the same point as {own}"] += 1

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
