"""The points where railML 3's net elements meet, found from their relations."""

from collections import defaultdict
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from peregon.formats.plans.railml.document import id_of, label, name_of, number, refs
from peregon.formats.plans.railml.pointwork import curve_speed
from peregon.formats.plans.railml3.elements import NetElements
from peregon.formats.plans.survey import BEYOND_THE_END, PlanError, Port, Survey

Way = frozenset[Port]


@dataclass(eq=False, slots=True)
class Node:
    ends: list[Port]
    ways: list[Way]  # that a train can take
    barred: set[Way]
    things: list[Element] = field(default_factory=list)  # its switches and crossings

    def onward(self, end: Port) -> list[Port]:
        return [other for other in self.ends if frozenset((end, other)) in self.ways]

    def id_and_name(self, thing: Element | None) -> tuple[str, str]:
        if thing is None:
            return f"{self.ends[0].track}-{'begin' if self.ends[0].upwards else 'end'}", ""
        return id_of(thing), name_of(thing)


def branch_speed(branch: Element | None) -> float | None:
    return number(branch, "branchingSpeed", "joiningSpeed") or curve_speed(number(branch, "radius"))


class Nodes:
    def __init__(self, root: Element, net: NetElements, survey: Survey) -> None:
        self._net, self._survey = net, survey
        self._relations: dict[str, Way] = {}
        ways, barred = dict[Way, None](), set[Way]()
        near: dict[Port, list[Port]] = defaultdict(list)
        for relation in root.iter("netRelation"):
            if ends := self._ends(relation):
                self._relations[relation.get("id", "")] = way = frozenset(ends)
                navigability = relation.get("navigability", "both").lower()
                survey.left_out["one-way limits"] += navigability in ("ab", "ba")
                if navigability == "none":
                    barred.add(way)
                else:
                    ways[way] = None
                near[ends[0]].append(ends[1])
                near[ends[1]].append(ends[0])
        things = [*root.iter("switchIS"), *root.iterfind(".//crossings/crossing")]
        for thing in things:  # a crossing's two ways may have no relation between them
            named = [end for way in self.branches(thing).values() for end in sorted(way)]
            for end in named[1:]:
                near[named[0]].append(end)
                near[end].append(named[0])
        self._at: dict[Port, Node] = {}
        for first in near:
            if first not in self._at:
                self._at[first] = node = Node([first], [], set())
                for end in node.ends:
                    found = [other for other in dict.fromkeys(near[end]) if other not in self._at]
                    node.ends += found
                    self._at |= dict.fromkeys(found, node)
        for way in ways:
            self._at[min(way)].ways.append(way)
        for way in barred:
            self._at[min(way)].barred.add(way)
        self.unplaced = [thing for thing in things if not self._attach(thing)]
        self.all = list(dict.fromkeys(self._at.values()))

    def branches(self, thing: Element, kind: str = "Branch") -> dict[Element, Way]:
        return {
            child: self._relations[ref]
            for child in thing
            if child.tag.endswith(kind) and (ref := child.get("netRelationRef")) in self._relations
        }

    def end_under(self, thing: Element) -> Port | None:
        """The end of a net element that a switch or crossing is placed at."""
        for spot in self._net.spots(thing):
            length = self._survey.tracks[spot.track].length
            ends = Port(spot.track, 0, True), Port(spot.track, length, False)
            nearest = min(ends, key=lambda end: abs(end.at - spot.at))
            if thing.tag != "crossing" or abs(nearest.at - spot.at) <= BEYOND_THE_END:
                return nearest
        return None

    def _attach(self, thing: Element) -> bool:
        ends = [*(min(way) for way in self.branches(thing).values()), self.end_under(thing)]
        node = next((self._at[end] for end in ends if end in self._at), None)
        if node is None or len(node.ends) < 3:
            return False
        node.things.append(thing)
        return True

    def _ends(self, relation: Element) -> tuple[Port, Port] | None:
        ends = []
        for side in "AB":
            ref = next(iter(refs(relation, f"element{side}")), "")
            if ref not in self._net.by_id:
                self._survey.left_out["relations that lead nowhere"] += 1
            if ref not in self._survey.tracks:
                return None
            if (position := number(relation, f"positionOn{side}")) not in (0, 1):
                raise PlanError(f"{label(relation)} must have positionOn{side} 0 or 1")
            ends.append(Port(ref, position * self._survey.tracks[ref].length, position == 0))
        return None if ends[0] == ends[1] else (ends[0], ends[1])
