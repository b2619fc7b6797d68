"""Signal tables as sheets, and the files that a line names for its posts."""

from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from peregon.errors import Explained
from peregon.formats.sheets import Cell, Sheet
from peregon.formats.signal_table_rows import COLUMNS, read_rows
from peregon.formats.signal_table_sheets import read_sheets
from peregon.formats.timetable.findings import Findings
from peregon.graph.timetable import TimetableError
from peregon.line.controllers import Area, Controller
from peregon.line.model import Line
from peregon.line.objects import Signal
from peregon.line.text import UnreadableFile
from peregon.protocol.signals.buttons import Buttons
from peregon.protocol.signals.codec import shows_opening
from peregon.protocol.signals.default import button_name, default_table
from peregon.protocol.signals.meanings import HEALTHY, LIFE
from peregon.protocol.signals.packet import LONGEST_PACKET
from peregon.protocol.signals.table import POST, SignalTable

_NAMED = 5  # of the things that a table lacks


class SignalTableError(Explained):
    def __init__(self, faults: list[str]) -> None:
        self.faults = list(dict.fromkeys(faults))
        super().__init__("\n".join(self.faults))


@dataclass
class LoadedTables:
    tables: dict[str, SignalTable] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def table_sheet(title: str, tables: list[SignalTable]) -> Sheet:
    rows: list[list[Cell]] = []
    for table in tables:
        for part, bits in (("ТС", table.telesignals), ("ТУ", table.telecontrols)):
            for b in bits:
                inverted = "yes" if b.inverted else None
                place: list[Cell] = [table.post, part, b.group, b.bit, None]
                rows.append([*place, b.name, b.object, b.meaning, inverted, None])
        for r in table.registers:
            scale = None if r.object == POST else r.scale
            place = [table.post, "ТИ", None, None, r.number]
            rows.append([*place, r.name, r.object, r.meaning, None, scale])
    return Sheet(title, [names[0] for names in COLUMNS.values()], rows)


def load_tables(line: Line) -> LoadedTables:
    """The table of each polled post. Raises SignalTableError with every fault."""
    loaded, faults = LoadedTables(), []
    for post, controller in line.controllers.items():
        try:
            if controller.table:
                table, warnings = read_signal_table(line.folder / controller.table, line, post)
                loaded.warnings += warnings
            else:
                table = default_table(line, post)
        except SignalTableError as error:
            faults += error.faults
        else:
            loaded.tables[post] = table
            faults += [f"post {post}: {fault}" for fault in _address_faults(controller, table)]
    if faults:
        raise SignalTableError(faults)
    loaded.warnings = list(dict.fromkeys(loaded.warnings))
    return loaded


def read_signal_table(path: Path, line: Line, post: str) -> tuple[SignalTable, list[str]]:
    """One post's rows of a file, and warnings. Raises SignalTableError."""
    findings = Findings()
    try:
        table = read_rows(read_sheets(path, findings), line, post, findings)
        findings.raise_faults()
    except UnreadableFile as error:
        raise SignalTableError([f"{path}: {error}"]) from error
    except TimetableError as error:
        raise SignalTableError([f"{path}: {fault}" for fault in error.faults]) from error
    warnings = [*findings.warnings(), *(f"post {post} {lack}" for lack in _lacks(line, table))]
    return table, [f"{path}: warning: {text}" for text in warnings]


def _address_faults(controller: Controller, table: SignalTable) -> list[str]:
    at, bits_in = controller.addresses, controller.telesignals_in
    blocks = [
        ("telesignals", bits_in, at.telesignals, -(-table.bit_count // bits_in.width)),
        ("registers", Area(controller.registers_in), at.registers, table.register_count),
        ("commands", Area.HOLDING_REGISTERS, at.commands, LONGEST_PACKET),
    ]
    faults = [
        f"its {what} take {size} addresses from {start}, and so run past 65535"
        for what, _, start, size in blocks
        if start + size > 0x10000
    ]
    for (one, area, start, size), (other, area_2, start_2, size_2) in combinations(blocks, 2):
        if area is area_2 and max(start, start_2) < min(start + size, start_2 + size_2):
            faults.append(
                f"its {one} ({start} to {start + size - 1}) and its {other} ({start_2} to "
                f"{start_2 + size_2 - 1}) overlap in the {area}; see 'addresses'"
            )
    return faults


def _lacks(line: Line, table: SignalTable) -> list[str]:
    fitted: dict[str, set[str]] = {
        object_id: set() for object_id in (POST, *line.posts[table.post])
    }
    for object_id, meaning in ((r.object, r.meaning) for r in table.telesignals + table.registers):
        fitted[object_id].add(meaning)
    unknown = [i for i in line.posts[table.post] if not _is_told(line, i, fitted[i])]
    keys = {key.sense for key in table.telecontrols}
    buttons = [button_name(s, line) for s in Buttons(line, table.post).senses if s not in keys]
    lacks = []
    if unknown:
        lacks.append(f"lacks bits for {_some(unknown)}, which will be unknown in whole or in part")
    if buttons:
        lacks.append(f"lacks the buttons {_some(buttons)}, so their commands will be refused")
    if LIFE not in fitted[POST]:
        lacks.append("has no `life` register, so a frozen controller will not be noticed")
    if not any(
        b.meaning in (HEALTHY, "plus", "minus") and not b.inverted for b in table.telesignals
    ):
        lacks.append("has no `healthy` bit, and will be unknown whenever all its bits are 0")
    return lacks


def _is_told(line: Line, object_id: str, fitted: set[str]) -> bool:
    thing = line.objects[object_id]
    if isinstance(thing, Signal):
        return shows_opening(thing, fitted)
    needs = {
        "section": ["free occupied", *(["locked unlocked"] if thing.station else [])],
        "switch": ["plus", "minus"],
        "line_track": ["odd even"],
        "crossing": ["closed open", "fault"],
        "detector": ["hot_axle"],
    }
    return all(fitted.intersection(either.split()) for either in needs.get(thing.kind, ()))


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more
