"""A station's switches, slips and flat crossings, as nodes that wait for their tracks."""

from collections import defaultdict
from dataclasses import dataclass, field
from math import inf

from peregon.line.file.schema import SlipEntry, StationEntry, SwitchEntry
from peregon.line.file.site import Site
from peregon.line.file.tree import Place
from peregon.line.names import NameNotFound, find, fold
from peregon.line.objects import Position, Station, Switch
from peregon.line.plan import Node, NodeKind, Way

DIVERGING_SPEED = {"1/6": 25, "1/9": 40, "1/11": 50, "1/18": 80, "1/22": 120}


@dataclass
class Pointwork:
    nodes: dict[str, Node] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    section_names: dict[str, str] = field(default_factory=dict)  # by node name
    switch_ids: dict[str, str] = field(default_factory=dict)  # by `2/4`, `2` and `4`


def ports_of(node: Node) -> list[str]:
    return list(dict.fromkeys(port for way in node.ways for port in way.ports))


def build_pointwork(entry: StationEntry, station: Station, at: Place, site: Site) -> Pointwork:
    work = Pointwork()
    blades: dict[str, tuple[SwitchEntry, Place]] = {}
    for index, switch in enumerate(entry.switches):
        place = (*at, "switches", index)
        switch_id = switch.id or site.id_for(station.id, switch.name)
        names = [name.strip() for name in switch.name.split("/")]
        if any(name in blades for name in names) or len(set(names)) < len(names):
            site.faults.add(place, f"switch {switch.name} is listed twice")
        elif site.claim(switch_id, place):
            blades |= dict.fromkeys(names, (switch, place))
            work.switch_ids |= dict.fromkeys([switch.name, *names], switch_id)

    def add(name: str, kind: NodeKind, ways: tuple[Way, ...], place: Place) -> None:
        if name in work.nodes:
            site.faults.add(place, f"'{name}' already names a switch, slip or crossing")
        else:
            work.nodes[name] = Node(kind, name, station.id, ways=ways)
            work.places[name] = place

    free_blades = dict(blades)
    for index, slip in enumerate(entry.slips):
        place = (*at, "slips", index)
        try:
            first, second = (
                free_blades.pop(find(name, free_blades, "free switch"))[0] for name in slip.switches
            )
        except NameNotFound as error:
            site.faults.add(place, str(error))
        else:
            add(slip.name, NodeKind.SLIP, _slip_ways(slip, first, second, work), place)
    for name, (switch, place) in free_blades.items():
        add(name, NodeKind.SWITCH, _switch_ways(switch, work.switch_ids[name]), place)
    for index, name in enumerate(entry.crossings):
        ways = (Way(("a1", "b1")), Way(("a2", "b2")))
        add(name, NodeKind.CROSSING, ways, (*at, "crossings", index))
    _assign_sections(entry, work, at, site)
    return work


def register_switches(entry: StationEntry, station: Station, work: Pointwork, site: Site) -> None:
    """Add the switches to the line, once their nodes know their sections."""
    sections = defaultdict(list)
    for node in work.nodes.values():
        for way in node.ways if node.section else ():
            for moved in way.needs:
                sections[moved].append(node.section or "")
    for switch in entry.switches:
        if switch_id := work.switch_ids.get(switch.name):
            site.line.switches[switch_id] = Switch(
                id=switch_id,
                name=switch.name,
                station=station.id,
                post=station.post,
                sections=tuple(dict.fromkeys(sections[switch_id])),
                auto_return=switch.auto_return,
            )


def _switch_ways(switch: SwitchEntry, switch_id: str) -> tuple[Way, ...]:
    def way(port: str, position: Position) -> Way:
        diverging = position != switch.straight
        speed = DIVERGING_SPEED[switch.frog] if diverging else inf
        return Way(("toe", port), {switch_id: position}, diverging, speed)

    return way("+", Position.PLUS), way("-", Position.MINUS)


def _slip_ways(slip: SlipEntry, a: SwitchEntry, b: SwitchEntry, work: Pointwork) -> tuple[Way, ...]:
    a_id, b_id = work.switch_ids[a.name], work.switch_ids[b.name]
    sides = (("1", Position.PLUS), ("2", Position.MINUS))
    ways = []
    for a_port, a_position in sides:
        for b_port, b_position in sides:
            diverging = a_port != b_port
            if diverging and (a_id == b_id or (slip.single and a_port == "2")):
                continue
            speed = DIVERGING_SPEED[a.frog] if diverging else inf
            needs = {a_id: a_position, b_id: b_position}
            ways.append(Way((f"a{a_port}", f"b{b_port}"), needs, diverging, speed))
    return tuple(ways)


def _assign_sections(entry: StationEntry, work: Pointwork, at: Place, site: Site) -> None:
    for section, members in entry.sections.items():
        for index, member in enumerate(members):
            place = (*at, "sections", section, index)
            try:
                name = find(member, work.nodes, "switch, slip or crossing")
            except NameNotFound as error:
                site.faults.add(place, str(error))
                continue
            if name in work.section_names:
                site.faults.add(place, f"{name} is already in section {work.section_names[name]}")
            work.section_names.setdefault(name, section)
    listed = {fold(section): section for section in entry.sections}
    for name in work.nodes:
        work.section_names.setdefault(name, listed.get(fold(f"{name}СП"), f"{name}СП"))
