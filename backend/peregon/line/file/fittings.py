"""Level crossings, detectors, and the parts of a station that others may command."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from peregon.line.crossings import KMH, warning_time
from peregon.line.file.schema import BlockLineEntry, LevelCrossingEntry, StationEntry
from peregon.line.file.site import Site
from peregon.line.file.tree import Place
from peregon.line.names import NameNotFound, find
from peregon.line.objects import (
    ControlMode,
    Detector,
    LevelCrossing,
    LineTrack,
    LocalGroup,
    RelayRoom,
    Section,
)


def fit_station(
    entry: StationEntry, station_id: str, switch_ids: Mapping[str, str], at: Place, site: Site
) -> None:
    line, station = site.line, site.line.stations[station_id]

    def switches(names: Sequence[str], place: Place) -> tuple[str, ...]:
        found = []
        for index, name in enumerate(names):
            try:
                found.append(switch_ids[find(name, switch_ids, "switch")])
            except NameNotFound as error:
                site.faults.add((*place, index), str(error))
        return tuple(dict.fromkeys(found))

    if site.claim(station_id, at):
        line.relay_rooms[station_id] = RelayRoom(
            id=station_id, name=station.name, station=station_id, post=station.post
        )
    if bool(entry.zone) != (entry.control == "combined"):
        key = "zone" if entry.zone else "control"
        site.faults.add((*at, key), "'control: combined' and a 'zone' of switches go together")
    zone = frozenset(switches(entry.zone, (*at, "zone")))
    line.stations[station_id] = replace(station, control=ControlMode(entry.control), zone=zone)
    for name, members in entry.local_groups.items():
        place, group_id = (*at, "local_groups", name), f"{station_id}:{name}"
        if not members:
            site.faults.add(place, f"the group {name} has no switches")
        elif site.claim(group_id, place):
            line.local_groups[group_id] = LocalGroup(
                id=group_id, name=name, station=station_id, switches=switches(members, place)
            )
    sections = {s.name: s for s in line.sections.values() if s.station == station_id}
    for index, crossing in enumerate(entry.level_crossings):
        place = (*at, "level_crossings", index)
        try:
            section = sections[find(crossing.section, sections, "section")]
        except NameNotFound as error:
            site.faults.add(place, str(error))
        else:
            _add_crossing(crossing, station_id, section, place, site)


def fit_line_track(entry: BlockLineEntry, track: LineTrack, at: Place, site: Site) -> None:
    def block(number: int, place: Place) -> Section | None:
        if number <= len(track.blocks):
            return site.line.sections[track.blocks[number - 1]]
        site.faults.add(place, f"there is no block {number}: the line has {len(track.blocks)}")
        return None

    for index, crossing in enumerate(entry.level_crossings):
        place = (*at, "level_crossings", index)
        if section := block(crossing.block, place):
            _add_crossing(crossing, track.id, section, place, site)
    for index, detector in enumerate(entry.detectors):
        place, detector_id = (*at, "detectors", index), f"{track.id}:{detector.name}"
        if (section := block(detector.block, place)) and site.claim(detector_id, place):
            site.line.detectors[detector_id] = Detector(
                id=detector_id,
                name=detector.name,
                station=None,
                post=track.post,
                section=section.id,
            )


def _add_crossing(
    entry: LevelCrossingEntry, owner: str, section: Section, place: Place, site: Site
) -> None:
    crossing_id = f"{owner}:{entry.name}"
    speed = max((step.speed for step in site.line.plan.steps_in[section.id]), default=site.speed)
    warning = max(warning_time(entry.length), site.line.rule_book.least_warning)
    if site.claim(crossing_id, place):
        site.line.crossings[crossing_id] = LevelCrossing(
            id=crossing_id,
            name=entry.name,
            station=section.station,
            post=section.post,
            section=section.id,
            warning_time=round(warning, 1),
            approach_length=round(KMH * speed * warning),
            length=entry.length,
        )
