"""Routes as programs list them: in JSON, or inside a track plan."""

from pydantic import BaseModel, TypeAdapter, ValidationError

from peregon.formats.plans.survey import Survey
from peregon.formats.signed_table.model import Mark, SignedRoute, SignedTable, SignedTableError
from peregon.line.objects import Position
from peregon.protocol.frames import describe


class _Listed(BaseModel):
    start: str
    end: str | None = None
    switches: dict[str, Position]
    id: str = ""
    kind: str | None = None
    variant: bool | None = None
    flank: dict[str, Position] | None = None
    sections: list[str] | None = None
    fouling: list[str] | None = None


def from_json(text: str) -> SignedTable:
    try:
        listed = TypeAdapter(list[_Listed]).validate_json(text)
    except ValidationError as error:
        raise SignedTableError(f"this is no list of routes: {describe(error.errors())}") from error
    routes = [
        SignedRoute(
            place=f"route {number}",
            start=route.start,
            marks={switch: Mark(at, flank=True) for switch, at in (route.flank or {}).items()}
            | {switch: Mark(at) for switch, at in route.switches.items()},
            id=route.id,
            ends=(route.end,) if route.end else (),
            to_track_end=route.end is None and "end" in route.model_fields_set,
            shunting=None if route.kind is None else route.kind == "shunting",
            variant=route.variant,
            sections=None if route.sections is None else " ".join(route.sections),
            fouling=None if route.fouling is None else " ".join(route.fouling),
            all_flank=route.flank is not None,
        )
        for number, route in enumerate(listed, start=1)
    ]
    return SignedTable(routes, by_id=True)


def from_survey(survey: Survey) -> SignedTable:
    routes = [
        SignedRoute(
            place=f"route {route.id}",
            start=route.start,
            marks={switch: Mark(at) for switch, at in route.switches.items()},
            name=route.name,
            ends=(route.end,) if route.end else route.signals_at_end,
            to_track_end=route.to_track_end,
            all_running=False,
            all_flank=False,
        )
        for route in survey.routes
    ]
    return SignedTable(routes, by_id=True, may_span=True)
