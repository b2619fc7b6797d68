"""A route as the API and `peregon routes` give it."""

from typing_extensions import TypedDict

from peregon.line.objects import Direction, Position
from peregon.line.routes.route import Route, RouteKind


class RouteView(TypedDict):
    id: str
    name: str
    station: str
    kind: RouteKind
    variant: bool
    start: str
    end: str
    buttons: list[str]  # everything that `set_route` takes as this route's `end`
    sections: list[str]
    switches: dict[str, Position]
    flank: dict[str, Position]
    fouling: list[str]
    hostile: list[str]
    approach: str
    line_track: str | None
    direction: Direction | None


def route_view(route: Route) -> RouteView:
    return RouteView(
        id=route.id,
        name=route.name,
        station=route.station,
        kind=route.kind,
        variant=route.variant,
        start=route.start,
        end=route.end,
        buttons=list(route.buttons),
        sections=list(route.sections),
        switches=dict(route.switches),
        flank=dict(route.flank),
        fouling=[fouling.section for fouling in route.fouling],
        hostile=sorted(route.hostile),
        approach=route.approach,
        line_track=route.line_track,
        direction=route.direction,
    )
