"""What a line file may say of its trains and gradients."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from peregon.line.norms import DECIMAL_COMMA, FileModel

STEEPEST = 60.0  # ‰
Slope = tuple[float, float]  # metres, and ‰ of rise


def _pair_of(what: str) -> BeforeValidator:
    def check(value: Any) -> Any:
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise ValueError(f"each is a pair, [{what}], written with a decimal point")
        return value

    return BeforeValidator(check)


def _speeds_rise(points: tuple[Slope, ...]) -> tuple[Slope, ...]:
    for (before, _), (after, _) in pairwise(points):
        if after <= before:
            raise ValueError(f"the speeds must rise, but {after:g} km/h follows {before:g} km/h")
    return points


Gradient = Annotated[
    tuple[
        Annotated[float, Field(ge=1, le=200_000), DECIMAL_COMMA],
        Annotated[float, Field(ge=-STEEPEST, le=STEEPEST), DECIMAL_COMMA],
    ],
    _pair_of("metres, ‰"),
]
EffortPoint = Annotated[
    tuple[
        Annotated[float, Field(ge=0, le=400), DECIMAL_COMMA],
        Annotated[float, Field(ge=0, le=5000), DECIMAL_COMMA],
    ],
    _pair_of("km/h, kN"),
]
Coefficient = Annotated[float, Field(ge=0, le=20), DECIMAL_COMMA]


class TrainEntry(FileModel):
    """The train of one category. What is left out stays as the category's typical train has it."""

    length: Annotated[float, Field(ge=10, le=5000), DECIMAL_COMMA] | None = None
    """In metres. A timetable may give a train its own."""
    speed: Annotated[float, Field(ge=5, le=400), DECIMAL_COMMA] | None = None
    """Its highest, in km/h."""
    mass: Annotated[float, Field(ge=10, le=50_000), DECIMAL_COMMA] | None = None
    """In tonnes, with the locomotive."""
    effort: Annotated[
        tuple[EffortPoint, ...], Field(max_length=200), AfterValidator(_speeds_rise)
    ] = ()
    """Tractive effort as [km/h, kN]. Beyond the last point the power stays the same."""
    normal_effort: Annotated[float, Field(ge=30, le=100), DECIMAL_COMMA] = 90
    """The per cent of that effort which is used in normal running."""
    resistance: tuple[Coefficient, Coefficient, Coefficient] | None = None
    """[a, b, c] of a + b·v + c·v², in N/kN with v in km/h."""
    rotating_mass: Annotated[float, Field(ge=0, le=30), DECIMAL_COMMA] = 6
    """The per cent that wheels and motors add to its inertia."""
    braking: Annotated[float, Field(ge=0.1, le=2), DECIMAL_COMMA] | None = None
    """Full service braking on level track, in m/s²."""

    @model_validator(mode="after")
    def _mass_and_effort_go_together(self) -> Self:
        if self.mass and not self.effort:
            raise ValueError(f"a mass of {self.mass:g} t needs an effort, as [[km/h, kN], …]")
        if self.effort and not self.mass:
            raise ValueError("an effort needs the train's mass, in tonnes")
        if not self.effort and (
            idle := self.model_fields_set & {"normal_effort", "resistance", "rotating_mass"}
        ):
            raise ValueError(f"{min(idle)} has no effect without a mass and an effort")
        return self


def slopes_between(slopes: Sequence[Slope], start: float, end: float) -> tuple[Slope, ...]:
    """The part of a profile between two distances along it. Beyond its end it is level."""
    part, here = [], 0.0
    for length, gradient in (*slopes, (end, 0.0)):
        if (inside := min(here + length, end) - max(here, start)) > 0:
            part.append((inside, gradient))
        here += length
    return tuple(part)
