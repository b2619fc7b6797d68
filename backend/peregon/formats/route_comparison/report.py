"""A comparison in words, and as JSON."""

from collections.abc import Iterator
from typing import Any

from peregon.formats.plans.yaml_text import yaml_lines
from peregon.formats.route_comparison.entries import line_file_entries
from peregon.formats.route_comparison.findings import Comparison, Different
from peregon.formats.sheets import printable
from peregon.formats.signed_table.model import Mark, SignedRoute
from peregon.line.model import Line
from peregon.line.routes.route import Route


def comparison_text(found: Comparison, line: Line) -> str:
    return printable("\n".join(_lines(found, line))) + "\n"


def _lines(found: Comparison, line: Line) -> Iterator[str]:
    entries = line_file_entries(found, line)
    yield (
        f"{found.same} the same, {len(found.missing)} missing, "
        f"{len(found.different)} different, {len(found.extra)} extra."
    )
    if found.spanning:
        yield f"Of those that are the same, {found.spanning} are several of our routes in a row."
    yield from (f"Note: {note}." for note in found.notes)
    if found.missing:
        yield "\nMissing: in the signed table, but the track plan does not give them."
        yield from (f"  {_signed(row)}: {why}" for row, why in found.missing)
    if found.different:
        yield "\nDifferent:"
        for different in found.different:
            yield f"  {_ours(different.ours, line)}, {different.signed.place}"
            yield from (f"    {words}" for words in _differences(different))
    if found.extra:
        yield "\nExtra: derived, but not in the signed table. They do not fail the comparison."
        for route in found.extra:
            marks = (at.sign + line.switches[switch].name for switch, at in route.switches.items())
            yield f"  {_ours(route, line)} {' '.join(marks)}".rstrip()
    if found.not_compared:
        yield "\nNot compared, since they start at no signal; some extra routes may be theirs:"
        yield from (f"  {row.place}" for row in found.not_compared)
    for station, keys in entries.items():
        name = line.stations[station].name
        yield f"\n# Paste into station {name}; if it has such a list already, add to that list."
        yield from yaml_lines(keys, "    ")


def _signed(row: SignedRoute) -> str:
    ends = f"{row.start} → {' or '.join(row.ends)}" if row.ends else f"{row.start} {row.name}"
    marks = (f"({m.position.sign}{s})" if m.flank else f"{m}{s}" for s, m in row.marks.items())
    return f"{row.place}: {' '.join([ends.strip(), *marks])}"


def _ours(route: Route, line: Line) -> str:
    kind = route.kind + (", variant" if route.variant else "")
    return f"{line.stations[route.station].name}: {route.name} ({kind})"


def _differences(different: Different) -> Iterator[str]:
    for switch in different.switches:
        ours = (switch.ours or "blank") if switch.id else "has no such switch"
        remedy = "" if switch.is_of_flank else "; check the table and the track plan"
        yield f"switch {switch.name}: signed {switch.signed or 'blank'}, ours {ours}{remedy}"
    for other in different.others:
        yield f"{other.what}: signed {other.signed or 'none'}, ours {other.ours or 'none'}"


def comparison_json(found: Comparison, line: Line) -> dict[str, Any]:
    entries = line_file_entries(found, line)
    return {
        "agrees": found.agrees,
        "same": found.same,
        "missing": [_signed_json(row) | {"reason": why} for row, why in found.missing],
        "different": [
            _ours_json(d.ours)
            | {
                "place": d.signed.place,
                "differences": [
                    {"what": "switch", "switch": s.id, "name": s.name}
                    | {"signed": _mark_json(s.signed), "ours": _mark_json(s.ours)}
                    for s in d.switches
                ]
                + [other._asdict() for other in d.others],
            }
            for d in found.different
        ],
        "extra": [_ours_json(route) for route in found.extra],
        "not_compared": [_signed_json(row) for row in found.not_compared],
        "notes": found.notes,
        "entries": entries,
    }


def _mark_json(mark: Mark | None) -> dict[str, Any] | None:
    return mark._asdict() if mark else None


def _signed_json(row: SignedRoute) -> dict[str, Any]:
    return {
        "place": row.place,
        "start": row.start,
        "end": next(iter(row.ends), None),
        "switches": {switch: m.position for switch, m in row.marks.items() if not m.flank},
        "flank": {switch: m.position for switch, m in row.marks.items() if m.flank},
    }


def _ours_json(route: Route) -> dict[str, Any]:
    keys = ("id", "name", "station", "kind", "start", "end")
    return {key: getattr(route, key) for key in keys} | {"switches": dict(route.switches)}
