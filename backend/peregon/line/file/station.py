"""Lays one station's tracks into the plan."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from peregon.line.file.items import BadItem, direction_of, expand, role_of
from peregon.line.file.pointwork import Pointwork, build_pointwork, ports_of, register_switches
from peregon.line.file.schema import SectionItem, SignalItem, StationEntry
from peregon.line.file.site import OpenEnd, Site
from peregon.line.file.tree import Place
from peregon.line.names import NameNotFound, find, fold
from peregon.line.objects import Direction, Section, Signal, SignalKind, Station
from peregon.line.plan import End, Node, NodeKind, Step, joint

SWITCH_LEG = 25.0  # metres from a switch to its joint, where the file gives no length

Item = SignalItem | SectionItem


@dataclass
class _Signal:
    item: SignalItem
    role: SignalKind
    step: Step
    place: Place


class StationBuilder:
    def __init__(self, entry: StationEntry, station: Station, at: Place, site: Site) -> None:
        self._entry, self._station, self._at, self._site = entry, station, at, site
        self.work: Pointwork = build_pointwork(entry, station, at, site)
        self._sections: dict[str, tuple[str, str]] = {}  # folded name → id, name
        self._signals: list[_Signal] = []
        self._signals_at_ends: list[tuple[SignalItem, Node, Place]] = []
        self._taken: set[tuple[str, str]] = set()

    def build(self) -> None:
        for row, track in enumerate(self._entry.tracks):
            for column, item in enumerate(track):
                if isinstance(item, SectionItem) and item.id:
                    self._section(item.section, (*self._at, "tracks", row, column), item.id)
        for name, node in self.work.nodes.items():
            node.section = self._section(self.work.section_names[name], self.work.places[name])
        for row, track in enumerate(self._entry.tracks):
            self._lay_track(track, (*self._at, "tracks", row))
        self._report_loose_ports()
        register_switches(self._entry, self._station, self.work, self._site)
        self._register_sections()

    def place_signals(self) -> None:
        """Run after the block lines are laid, since an entry signal is approached over one."""
        for item, node, place in self._signals_at_ends:
            outside = node.leaving.get("b")
            self._add_signal(item, outside.reverse if outside else None, place)
        has_shunting = any(signal.role is SignalKind.SHUNTING for signal in self._signals)
        for signal in self._signals:
            item, role = signal.item, signal.role
            signal_id = item.id or self._site.id_for(self._station.id, item.signal)
            if not self._site.claim(signal_id, signal.place):
                continue
            if signal.step.signal:
                cause = f"{item.signal} and {signal.step.signal.name} face one way at one joint"
                self._site.faults.add(signal.place, cause)
                continue
            usual = has_shunting and role not in (SignalKind.ENTRY, SignalKind.MAIN)
            shunting = usual if item.shunting is None else item.shunting
            by_name = direction_of(item.signal)
            if self._site.line.signal_to_signal:  # its tracks are written in the odd direction
                by_name = Direction.ODD if item.faces == "forward" else Direction.EVEN
            signal.step.signal = self._site.line.signals[signal_id] = Signal(
                id=signal_id,
                name=item.signal,
                station=self._station.id,
                post=self._station.post,
                role=role,
                shunting=shunting or role is SignalKind.SHUNTING,
                direction=signal.step.direction or by_name,
            )

    def _lay_track(self, track: list[str | Item], at: Place) -> None:
        if len(track) < 2 or not isinstance(track[0], str) or not isinstance(track[-1], str):
            self._site.faults.add(at, "a track starts and finishes with an end, such as 1.toe")
            return
        start, end = self._end(track[0], (*at, 0)), self._end(track[-1], (*at, len(track) - 1))
        items: list[tuple[Item, Place]] = []
        sound = True
        for column, short in enumerate(track[1:-1], start=1):
            try:
                items.append((expand(short), (*at, column)))
            except BadItem as error:
                self._site.faults.add((*at, column), str(error))
                sound = False
        if not (start and end and sound):
            return
        if leg := self._missing_leg(start[0], items[0][0] if items else None):
            items.insert(0, (leg, at))
        if leg := self._missing_leg(end[0], items[-1][0] if items else None):
            items.append((leg, at))
        if any(isinstance(item, SectionItem) for item, _ in items):
            self._lay_items(start, end, items)
        else:
            self._site.faults.add(at, "this track has no section")

    def _missing_leg(self, node: Node, beside: Item | None) -> SectionItem | None:
        """The track next to a switch belongs to its section, whether or not that is written."""
        if node.section is None:
            return None
        name = self.work.section_names[node.name]
        if isinstance(beside, SectionItem) and fold(beside.section) == fold(name):
            return None
        return SectionItem(section=name, length=SWITCH_LEG)

    def _lay_items(self, start: End, end: End, items: list[tuple[Item, Place]]) -> None:
        steps: list[Step] = []
        signals: list[tuple[SignalItem, int, Place]] = []
        pieces = sum(isinstance(item, SectionItem) for item, _ in items)
        here = start
        for item, place in items:
            if isinstance(item, SignalItem):
                signals.append((item, len(steps), place))
                continue
            there = end if len(steps) == pieces - 1 else (joint(), "a")
            speed = item.speed or self._entry.speed or self._site.speed
            section = self._section(item.section, place)
            steps.append(self._site.line.plan.lay(here, there, section, item.length, speed))
            here = there[0], "b"
        for item, gap, place in signals:
            before = steps[gap - 1] if gap else None
            after = steps[gap].reverse if gap < pieces else None
            approach, beyond = (before, after) if item.faces == "forward" else (after, before)
            outer = (end if gap else start)[0]
            if approach and beyond and approach.section != beyond.section:
                self._add_signal(item, approach, place)
            elif beyond and not approach and outer.kind is NodeKind.JOINT:
                self._signals_at_ends.append((item, outer, place))
            else:
                cause = f"signal {item.signal} must stand between two different sections"
                self._site.faults.add(place, cause)

    def _add_signal(self, item: SignalItem, approach: Step | None, place: Place) -> None:
        try:
            is_main = self._site.line.signal_to_signal and not item.kind
            role = SignalKind.MAIN if is_main else role_of(item)
        except BadItem as error:
            self._site.faults.add(place, str(error))
            return
        if approach:
            self._signals.append(_Signal(item, role, approach, place))

    def _end(self, text: str, place: Place) -> End | None:
        is_boundary = text == NodeKind.BOUNDARY and self._site.line.signal_to_signal
        if is_boundary or text in (NodeKind.BUFFER, NodeKind.TRAP):
            return Node(NodeKind(text), station=self._station.id), "a"
        if "." in text:
            return self._port(text, place)
        key = f"{self._station.id}.{text}"
        if text in self.work.nodes:
            ports = ", ".join(f"{text}.{port}" for port in ports_of(self.work.nodes[text]))
            cause = f"say which end of {text} is meant: {ports}"
        elif not re.fullmatch(r"[\w-]+", text):
            cause = f"'{text}' is not an end; write a port such as 1.toe, buffer, trap or a word"
        elif key in self._site.ends:
            cause = f"the end '{text}' is used twice"
        else:
            self._site.ends[key] = OpenEnd(joint(), place)
            return self._site.ends[key].node, "a"
        self._site.faults.add(place, cause)
        return None

    def _port(self, text: str, place: Place) -> End | None:
        typed, _, port = text.rpartition(".")
        port = {"−": "-", "–": "-", "plus": "+", "minus": "-"}.get(port, port)
        try:
            node = self.work.nodes[find(typed, self.work.nodes, "switch, slip or crossing")]
        except NameNotFound as error:
            self._site.faults.add(place, str(error))
            return None
        if port not in ports_of(node):
            cause = f"{node.kind} {node.name} has no end '{port}': {', '.join(ports_of(node))}"
        elif (node.name, port) in self._taken:
            cause = f"{node.name}.{port} is joined to two tracks"
        else:
            self._taken.add((node.name, port))
            return node, port
        self._site.faults.add(place, cause)
        return None

    def _section(self, name: str, place: Place, own_id: str | None = None) -> str:
        if fold(name) not in self._sections:
            section_id = own_id or self._site.id_for(self._station.id, name)
            self._site.claim(section_id, place)
            self._sections[fold(name)] = section_id, name
        return self._sections[fold(name)][0]

    def _report_loose_ports(self) -> None:
        for name, node in self.work.nodes.items():
            loose = [f"{name}.{port}" for port in ports_of(node) if (name, port) not in self._taken]
            if loose:
                cause = f"{node.kind} {name} dangles: no track is joined to {' or '.join(loose)}"
                self._site.faults.add(self.work.places[name], cause)

    def _find_all(
        self, typed: Sequence[str], names: Iterable[str], key: Place, what: str = "track"
    ) -> set[str]:
        found = set()
        for index, name in enumerate(typed):
            try:
                found.add(find(name, names, what))
            except NameNotFound as error:
                self._site.faults.add((*self._at, *key, index), str(error))
        return found

    def _register_sections(self) -> None:
        ids = {name: section_id for section_id, name in self._sections.values()}
        platforms = self._find_all(self._entry.platforms, ids, ("platforms",))
        self._find_all(self._entry.draw.tracks, ids, ("draw", "tracks"))
        for hand in ("left", "right"):
            switches = getattr(self._entry.draw, hand)
            self._find_all(switches, self.work.nodes, ("draw", hand), "switch or slip")
        receiving = self._find_all(self._entry.receiving, ids, ("receiving",))
        self._site.line.receiving |= {ids[name] for name in receiving}
        with_switches = {node.section for node in self.work.nodes.values()}
        for name, section_id in ids.items():
            self._site.line.sections[section_id] = Section(
                id=section_id,
                name=name,
                station=self._station.id,
                post=self._station.post,
                length=sum(step.length for step in self._site.line.plan.steps_in[section_id]) / 2,
                km=self._station.km,
                has_switches=section_id in with_switches,
                platform=name in platforms,
            )
