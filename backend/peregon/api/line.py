"""What only a new line file changes: the districts, their objects, routes and drawing."""

import asyncio

from fastapi import APIRouter

from peregon.api.access import Caller, Runner, TheCentre
from peregon.api.editions import TheEdition
from peregon.api.problems import documented
from peregon.api.views import DistrictView, LineView, LocalGroupEntry, ObjectEntry, StationEntry
from peregon.graph.strips import strips_of
from peregon.line.drawing.shapes import Drawing
from peregon.line.objects import (
    Detector,
    FieldObject,
    LevelCrossing,
    LineTrack,
    Section,
    Signal,
    Switch,
)
from peregon.protocol.route_view import RouteView, route_view

router = APIRouter(prefix="/districts", tags=["line"], responses=documented(401, 404, 422))


@router.get("")
async def districts(centre: TheCentre, _: Caller) -> list[DistrictView]:
    """With those that another centre on the same database is running."""
    names = {line.id: line.name for line in centre.lines.values()}
    for district, owner in sorted(centre.owners.items()):
        if owner.address:
            names.setdefault(district, owner.name)
    return [DistrictView(id=district, name=name) for district, name in names.items()]


@router.get("/{district}/line")
async def line(edition: TheEdition) -> LineView:
    """The stations, and every object that a post reports on."""
    line = edition.line
    tracks: dict[str | None, list[str]] = {}
    for section in line.sections.values():
        if section.id in line.station_tracks:
            tracks.setdefault(section.station, []).append(section.id)
    return LineView(
        id=line.id,
        name=line.name,
        timezone=line.zone.key,
        stations=[
            StationEntry(
                id=s.id,
                name=s.name,
                km=s.km,
                post=s.post,
                tracks=tracks.get(s.id, []),
                control=s.control,
                zone=sorted(s.zone),
                local_groups=[
                    LocalGroupEntry(id=g.id, name=g.name, switches=list(g.switches))
                    for g in line.local_groups.values()
                    if g.station == s.id
                ],
            )
            for s in line.stations.values()
        ],
        objects=[_entry(thing) for thing in line.objects.values()],
        strips=strips_of(line),
        shifts=sorted(start.zfill(5) for start in line.records.shifts),
        day_ends=line.records.day_ends.zfill(5),
    )


@router.get("/{district}/routes")
async def routes(edition: TheEdition) -> list[RouteView]:
    """The route table, as derived from the track plan."""
    return [route_view(route) for route in edition.line.routes.values()]


@router.get("/{district}/drawing")
async def drawing(edition: TheEdition, runner: Runner) -> Drawing:
    """The schematic that the mimic shows."""
    drawn = runner if edition.line is runner.line else edition
    return await asyncio.to_thread(lambda: drawn.drawing)


def _entry(thing: FieldObject) -> ObjectEntry:
    entry = ObjectEntry(
        id=thing.id,
        kind=thing.kind,  # type: ignore[typeddict-item]
        name=thing.name,
        station=thing.station,
        post=thing.post,
    )
    match thing:
        case Section():
            entry["length"] = thing.length
            if thing.line_track:
                entry["line_track"] = thing.line_track
        case Switch():
            entry["sections"] = list(thing.sections)
        case Signal():
            entry["role"], entry["shunting"] = thing.role, thing.shunting
        case LineTrack():
            entry["sections"] = list(thing.blocks)
            entry["start"], entry["end"] = thing.start, thing.end
            entry["normal_direction"] = thing.normal_direction
            entry["reversible"] = thing.reversible
            entry["system"] = thing.system
        case LevelCrossing():
            entry["section"], entry["warning_time"] = thing.section, thing.warning_time
            entry["approach_length"] = thing.approach_length
        case Detector():
            entry["section"] = thing.section
    return entry
