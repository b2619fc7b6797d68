"""Compares the derived route table with a signed one."""

from collections import Counter

from peregon.formats.route_comparison.findings import Comparison
from peregon.formats.route_comparison.naming import Lookup
from peregon.formats.route_comparison.wanted import Wanted
from peregon.formats.signed_table.model import SignedRoute, SignedTable, SignedTableError
from peregon.line.model import Line
from peregon.line.routes.route import Route


def compare(line: Line, table: SignedTable, station: str | None = None) -> Comparison:
    """`station` is for rows that name none. Raises SignedTableError."""
    result, lookup = Comparison(notes=list(table.notes)), Lookup(line, table.by_id)
    result.not_compared = [row for row in table.routes if row.start is None]
    rows = [row for row in table.routes if row.start is not None]
    if not rows:
        raise SignedTableError("none of its routes starts at a signal, so none can be compared")
    covered, wanted = set[str | None](), list[Wanted]()
    for row, at in zip(rows, _stations(rows, line, lookup, station), strict=True):
        if starts := lookup.signals(row.start or "", at):
            wanted.append(Wanted.of(row, starts[0], line, lookup))
            covered.add(line.signals[starts[0]].station)
        else:
            result.missing.append((row, f"the line has no signal {row.start}"))
    held: set[Route] = set()
    for one in list(wanted) if table.may_span else ():
        if chain := one.chain():
            held.update(chain)
            wanted.remove(one)
            result.same += 1
            result.spanning += len(chain) > 1
    pairs = _pair(wanted, held)
    for one in wanted:
        if one not in pairs:
            result.missing.append((one.row, _why_missing(one)))
        elif different := one.differences(pairs[one]):
            result.different.append(different)
        else:
            result.same += 1
    held.update(pairs.values())
    _add_extras(result, line, held, set(line.stations) if table.by_id else covered)
    return result


def _stations(
    rows: list[SignedRoute], line: Line, lookup: Lookup, given: str | None
) -> list[str | None]:
    """Rows that name no station are of the one station that fits them best."""
    named = [given if given and not row.station else lookup.station(row) for row in rows]
    fits: Counter[str | None] = Counter()
    unclear = None
    for row, station in zip(rows, named, strict=True):
        starts = [] if station else lookup.signals(row.start or "", None)
        unclear = row if len(starts) > 1 else unclear
        for start in starts:
            one = Wanted.of(row, start, line, lookup)
            near = [far[:2] for route in one.candidates if (far := one.distance(route))]
            fits[line.signals[start].station] += (0, 0) in near
    if unclear is None:
        return named
    (best, most), (_, next_most) = [*fits.most_common(2), (None, -1)][:2]
    if most == next_most:
        raise SignedTableError(
            f"{unclear.place}: several stations have a signal {unclear.start}; "
            "name the station in a column, a title or the sheet's name, or with --station"
        )
    return [station or best for station in named]


def _pair(wanted: list[Wanted], held: set[Route]) -> dict[Wanted, Route]:
    """The closest pairs first, so that a wrong row does not take a right one's route."""
    offers = [
        (distance, one, route)
        for one in wanted
        for route in one.candidates
        if (distance := one.distance(route)) is not None
    ]
    pairs: dict[Wanted, Route] = {}
    taken, fitting = set(held), dict[Wanted, Route]()
    for distance, one, route in sorted(offers, key=lambda offer: offer[0]):
        exact = distance[:2] == (0, 0)
        if one not in pairs and route not in taken and (exact or one not in fitting):
            pairs[one] = route
            taken.add(route)
        elif exact:
            fitting.setdefault(one, route)
    return fitting | pairs  # a row that is written twice is the same route again


def _why_missing(one: Wanted) -> str:
    if unknown := [name for name, found in one.marks.items() if not found]:
        return f"the line has no switch {', '.join(unknown)}"
    if not one.candidates:
        return "no route of this kind starts at that signal"
    if (one.ends or one.row.ends) and not any(map(one.ends_well, one.candidates)):
        return "no route from that signal ends there"
    return "no route from that signal runs over those switches"


def _add_extras(result: Comparison, line: Line, held: set[Route], covered: set[str | None]) -> None:
    """Only of the stations and kinds that the table deals with."""
    anywhere = {route.is_shunting for route in held}
    others = [route for route in line.routes.values() if route not in held]
    result.extra = [r for r in others if r.station in covered and r.is_shunting in anywhere]
    if absent := [s.name for s in line.stations.values() if s.id not in covered]:
        result.notes.append(
            f"not compared, since the table has no route there: {', '.join(absent)}"
        )
    for is_shunting, kind in ((True, "shunting"), (False, "train")):
        count = sum(r.station in covered and r.is_shunting == is_shunting for r in others)
        if count and is_shunting not in anywhere:
            result.notes.append(f"not compared, since the table has none: {count} {kind} routes")
