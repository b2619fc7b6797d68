"""Reads a line file into a line, or lists everything that is wrong with it."""

import re
from pathlib import Path
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from peregon.line.file import tree
from peregon.line.file.block_line import check_entry_signals, lay_block_line
from peregon.line.file.faults import Fault, Faults, LineFileError
from peregon.line.file.fittings import fit_station
from peregon.line.file.industrial import check_block_lengths, with_profile
from peregon.line.file.intervals import state_intervals
from peregon.line.file.joins import join_ends
from peregon.line.file.route_table import StationPart, derive_area, read_guards
from peregon.line.file.schema import LineFile
from peregon.line.file.site import Site
from peregon.line.file.station import StationBuilder
from peregon.line.file.validation import validate
from peregon.line.model import Line
from peregon.line.names import NameNotFound, find
from peregon.line.objects import Station
from peregon.line.text import UnreadableFile, read_text


def read_line(path: Path) -> Line:
    try:
        text = read_text(path)
    except UnreadableFile as error:
        raise LineFileError(str(path), [Fault(1, str(error))]) from error
    return parse_line(text, path)


def parse_line(text: str, path: Path = Path("line.yaml")) -> Line:
    """`path` names the file in faults, and is where its timetable is looked for."""
    try:
        root, repeated = tree.parse(text)
    except tree.NotYaml as error:
        raise LineFileError(str(path), [Fault(error.line, str(error))]) from error
    if not isinstance(root, tree.Mapping):
        cause = "a line file holds keys and values, starting with 'format: 1'"
        raise LineFileError(str(path), [Fault(1, cause)])
    faults = Faults(root)
    faults.found += [Fault(line, f"the key '{key}' is written twice") for line, key in repeated]
    salvage = validate(root, faults)
    line = _build(salvage.file, faults, salvage.dropped) if salvage.file else None
    if faults.found or not line or not salvage.file:
        raise LineFileError(str(path), faults.found)
    line.source, line.folder = text, path.parent
    if salvage.file.timetable:
        line.timetable_path = path.parent / salvage.file.timetable
    return line


def _build(file: LineFile, faults: Faults, dropped: set[str]) -> Line:
    file = with_profile(file, faults)
    line = Line(
        file.id, file.name, _zone(file.timezone, faults), file.timers, file.numbers, file.limits
    )
    line.records, line.signal_to_signal = file.records, file.signal_to_signal
    line.profile, line.propelled = file.profile, frozenset(file.propelled)
    line.workload = file.workload
    line.priorities, line.trains = file.priorities, file.trains
    line.operations, line.allowances = file.operations, file.allowances
    site = Site(line, faults, file.speed)
    builders = []
    unsound = set()  # stations whose plan has a fault, so that their routes would mislead
    for index, entry in enumerate(file.stations):
        at = ("stations", index)
        station_id = entry.id or re.sub(r"[^\w-]+", "-", entry.name).strip("-") or f"s{index + 1}"
        if station_id in line.stations:
            faults.add(at, f"another station already has the id '{station_id}'")
            continue
        line.stations[station_id] = station = Station(
            id=station_id,
            name=entry.name,
            km=entry.km,
            post=entry.post or station_id,
            simultaneous_reception=entry.simultaneous_reception,
        )
        line.hints[station_id] = entry.draw
        known = len(faults.found)
        builder = StationBuilder(entry, station, at, site)
        builder.build()
        builders.append((entry, station_id, at, builder))
        if len(faults.found) > known:
            unsound.add(station_id)
    line.plan.connect()
    # With an entry lost, the ends that it would have joined are no fault of their own.
    for index, block_line in enumerate(file.lines if "stations" not in dropped else ()):
        lay_block_line(block_line, ("lines", index), site)
    for index, ends in enumerate(file.joins if "stations" not in dropped else ()):
        join_ends(ends, ("joins", index), site)
    for name, end in site.ends.items():
        if "b" not in end.node.leaving:
            unsound.add(name.rpartition(".")[0])
        if not end.joined and not dropped & {"stations", "lines", "joins"}:
            faults.add(end.place, f"the end {name} dangles: no entry under 'lines' joins it")
    for _, station_id, _, builder in builders:
        known = len(faults.found)
        builder.place_signals()
        if len(faults.found) > known:
            unsound.add(station_id)
    line.plan.connect()
    check_entry_signals(site)
    check_block_lengths(site)
    areas: dict[tuple[str, ...], list[StationPart]] = {}
    for entry, station_id, at, builder in builders:
        fit_station(entry, station_id, builder.work.switch_ids, at, site)
        rules = read_guards(entry, station_id, builder.work.switch_ids, at, site)
        part = StationPart(entry, station_id, rules, at, builder.work.switch_ids)
        areas.setdefault(line.area_of[station_id], []).append(part)
    for area, parts in areas.items():
        if unsound.isdisjoint(area):
            for station_id in area:
                _check_sections_are_whole(station_id, site)
            derive_area(parts, site)
    if "stations" not in dropped:
        _add_controllers(file, line, faults)
    if not dropped & {"stations", "lines"}:
        line.intervals = state_intervals(file.intervals, line, faults)
    return line


def _add_controllers(file: LineFile, line: Line, faults: Faults) -> None:
    holders: dict[str, str] = {}
    for typed, controller in file.posts.items():
        try:
            post = find(typed, line.posts, "post")
        except NameNotFound as error:
            faults.add(("posts", typed), str(error))
            continue
        if line.controllers.setdefault(post, controller) is not controller:
            faults.add(("posts", typed), f"post {post} is written twice")
        elif (other := holders.setdefault(controller.address.lower(), post)) != post:
            faults.add(("posts", typed), f"post {other} is already at {controller.address}")


def _zone(name: str, faults: Faults) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        faults.add(("timezone",), f"'{name}' is not a time zone; write it as Europe/Moscow is")
        return ZoneInfo("UTC")


def _check_sections_are_whole(station: str, site: Site) -> None:
    for section in site.line.sections.values():
        steps = site.line.plan.steps_in[section.id]
        if section.station != station or not steps:
            continue
        reached, edge = {steps[0]}, [steps[0]]
        while edge:
            step = edge.pop()
            near = {step.reverse, *step.node.leaving.values()}
            fresh = {other for other in near if other.section == section.id} - reached
            reached |= fresh
            edge += fresh
        if len(reached) < len(steps):
            cause = f"section {section.name} lies in separate places; is its name used twice?"
            site.faults.add(site.places[section.id], cause)
