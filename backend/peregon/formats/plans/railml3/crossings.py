"""Flat crossings and slips in railML 3: four ends at one point."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element

from peregon.formats.plans.railml.document import id_of, refs
from peregon.formats.plans.railml.pointwork import HANDS, Setting, add_crossing
from peregon.formats.plans.railml3.elements import NetElements
from peregon.formats.plans.railml3.nodes import Node, Nodes, branch_speed
from peregon.formats.plans.survey import Port, Survey
from peregon.line.objects import Position


@dataclass(frozen=True, slots=True)
class Crossings:
    _net: NetElements
    _nodes: Nodes
    _controls: dict[str, list[Element]]  # each switchIS's switchIL elements
    _settings: dict[str, dict[str, Setting]]
    _survey: Survey

    def add(self, node: Node) -> bool:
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
        own, name = node.id_and_name(whole)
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
                self._settings[id_of(chooser)] = settings
        turning = [] if whole is None else whole.findall("turningBranch")
        speed = min(filter(None, map(branch_speed, turning)), default=None)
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
                        -self._net.alignment(first, across),
                        self._net.on_one_track(first, across),
                        sum(way in node.barred for way in same_side),
                        self._net.alignment(first, beside),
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


def _is_part(switch: Element) -> bool:
    return switch.get("type") == "switchCrossingPart" or bool(switch.get("belongsToParent"))
