"""The `exclude` and `amend` entries that bring a line file to the signed table."""

from collections import defaultdict
from typing import Any

from peregon.formats.route_comparison.findings import Comparison, Different
from peregon.line.file.amendments import Amender
from peregon.line.file.schema import ExclusionEntry
from peregon.line.model import Line
from peregon.line.names import NameNotFound
from peregon.line.objects import Position
from peregon.line.routes.route import Route

Entry = dict[str, Any]


def line_file_entries(found: Comparison, line: Line) -> dict[str, dict[str, list[Entry]]]:
    """By station, then by key. Notes in `found` any route that no entry can single out."""
    entries: dict[str, dict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    jobs = [(route, "exclude", Entry()) for route in found.extra]
    jobs += [(d.ours, "amend", change) for d in found.different if (change := _change(d, line))]
    extra = set(found.extra)
    for route, key, change in jobs:
        own = entries[route.station][key]
        if (entry := _pick(route, extra if key == "exclude" else None, line)) is None:
            found.notes.append(f"no entry can tell route {route.id} from its neighbours")
        elif entry | change not in own:
            own.append(entry | change)
    return {station: dict(keys) for station, keys in entries.items() if any(keys.values())}


def _signed(name: str, position: Position) -> str:
    return ("+" if position is Position.PLUS else "-") + name


def _change(different: Different, line: Line) -> Entry:
    flank = [switch for switch in different.switches if switch.is_of_flank]
    change = {
        "lock": [_signed(switch.name, switch.signed.position) for switch in flank if switch.signed],
        "unlock": [switch.name for switch in flank if not switch.signed],
        "free": [line.sections[section].name for section in different.to_free],
        "main": ("variant", "main", "variant") in different.others,
    }
    return {key: value for key, value in change.items() if value}


def _pick(route: Route, extra: set[Route] | None, line: Line) -> Entry | None:
    """A short entry that means only extra routes, or with no `extra`, exactly this one.

    An amendment names the whole path, since it would also fit routes that are already excluded.
    """
    area = line.area_of[route.station]
    switches = [switch for switch in line.switches.values() if switch.station in area]
    ids = {s.name: s.id for s in sorted(switches, key=lambda s: s.station == route.station)}
    amender = Amender(list(line.routes_from[route.start]), ids, line)
    signal = line.signals[route.start]
    kind = "shunting" if route.is_shunting else "train"
    start = {"from": signal.name}
    both = {"kind": kind} if signal.shunting and signal.governs_trains else {}

    def fits(entry: Entry) -> bool:
        try:
            meant = set(amender.meant(ExclusionEntry.model_validate(entry)))
        except NameNotFound:
            return False
        return route in meant and meant <= (extra or {route})

    for button in route.buttons:
        if end := line.signals.get(button) or line.sections.get(button):
            entry: Entry = start | {"to": end.name} | both
            over = [_signed(line.switches[s].name, at) for s, at in route.switches.items()]
            if fits(entry | {"over": over}):
                for position in list(over) if extra else ():
                    if fits(entry | {"over": (fewer := [p for p in over if p != position])}):
                        over = fewer
                return entry | ({"over": over} if over else {})
    return None
