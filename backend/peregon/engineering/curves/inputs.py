"""What a running curve is made from. The block layout takes the same inputs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from peregon.engineering import units
from peregon.engineering.inputs import Choice, Inputs, Quantities, Quantity, Rows
from peregon.engineering.quantities import Impossible
from peregon.engineering.sheet import Text, joined
from peregon.engineering.units import KILONEWTONS, KMH, METRES, ORDINATE, PER_MILLE, PERCENT
from peregon.line.haulage import STEEPEST
from peregon.line.model import Line

SECTION, TRAIN = Text("Section", "Перегон"), Text("Design train", "Расчётный поезд")
OWN_CURVE = Text("Your own curve", "Своя кривая")
FROM_LINE = Text("By default, as the line file has it", "По умолчанию — как в файле участка")
_NUMBERS = units.PLAIN.to(6)
_FURTHEST = 20_000_000


def ordinate(label: Text, hint: Text | None = None, *, advanced: bool = False) -> Quantity:
    return Quantity(
        label, ORDINATE, -_FURTHEST, _FURTHEST, hint=hint, group=SECTION, advanced=advanced
    )


@dataclass(frozen=True, eq=False)
class Groups(Quantities):
    """Numbers in pairs or threes, each with a unit of its own. They are kept in one flat row."""

    parts: Sequence[Quantity] = ()

    @property
    def together(self) -> int:
        return len(self.parts)

    def read(self, given: object, line: Line | None) -> object:
        items = re.split(r",?[;\s]+", given.strip(" ;")) if isinstance(given, str) else given
        items = items if isinstance(items, list | tuple) else [items]
        if len(items) % len(self.parts) or len(items) > self.most:
            text = Text(
                "{n} numbers are given; give at most {most}, in groups of: {parts}",
                "задано чисел: {n}; нужно не более {most}, группами: {parts}",
            )
            parts = joined((part.title for part in self.parts), "; ")
            raise Impossible(None, text.fill(n=len(items), most=self.most, parts=parts))
        numbers = []
        for index, item in enumerate(items):
            part = self.parts[index % len(self.parts)]
            try:
                numbers.append(part.read(item, line))
            except Impossible as error:
                raise Impossible(None, part.blame(error.faults[0].text)) from error
        return tuple(numbers)


def _groups(label: Text, hint: Text, group: Text, *parts: Quantity, most: int = 600) -> Groups:
    return Groups(
        label, _NUMBERS, -_FURTHEST, _FURTHEST, most=most, parts=parts, hint=hint, group=group
    )


def in_groups(numbers: Sequence[float], size: int) -> list[Sequence[float]]:
    return [numbers[k : k + size] for k in range(0, len(numbers), size)]


def _tracks(line: Line) -> dict[str, str]:
    return {track.id: track.name for track in line.line_tracks.values()}


class SectionInputs(Inputs):
    section: Annotated[
        str | None,
        Choice(
            Text("Line track", "Путь перегона"),
            _tracks,
            group=SECTION,
            hint=Text("Not used if ordinates are given", "Не нужен, если заданы ординаты"),
        ),
    ] = None
    direction: Annotated[
        Literal["odd", "even"] | None,
        Choice(
            Text("Direction", "Направление"),
            {"odd": Text("odd", "нечётное"), "even": Text("even", "чётное")},
            group=SECTION,
            hint=Text("By default the track's own, or odd", "По умолчанию правильное или нечётное"),
        ),
    ] = None


class CurvePoint(Inputs):
    ordinate: Annotated[
        float,
        Quantity(
            Text("Ordinate", "Ордината"),
            ORDINATE,
            -_FURTHEST,
            _FURTHEST,
            aliases=("distance", "place", "путь", "расстояние", "пикет", "пк", "s"),
        ),
    ]
    time: Annotated[
        float | None, Quantity(Text("Time", "Время"), units.SECONDS, 0, 86_400, aliases=("t",))
    ] = None
    speed: Annotated[
        float | None, Quantity(Text("Speed", "Скорость"), KMH, 0, 400, aliases=("v",))
    ] = None
    all_out: Annotated[
        float | None, Quantity(Text("All-out speed", "Форсированная скорость"), KMH, 0, 400)
    ] = None


def _train(
    label: Text, unit: units.Unit, low: float, high: float, *, advanced: bool = False
) -> Quantity:
    return Quantity(label, unit, low, high, hint=FROM_LINE, group=TRAIN, advanced=advanced)


class RunInputs(Inputs):
    gradients: Annotated[
        tuple[float, ...],
        _groups(
            Text("Gradients", "Уклоны"),
            Text(
                "Metres and ‰ from the start, rising above zero: 1200 6; 800 -2,5",
                "Длина и ‰ от начала, подъём со знаком плюс: 1200 6; 800 -2,5",
            ),
            SECTION,
            Quantity(Text("length", "длина"), METRES, 1, 200_000),
            Quantity(Text("gradient", "уклон"), PER_MILLE, -STEEPEST, STEEPEST),
        ),
    ] = ()
    limits: Annotated[
        tuple[float, ...],
        _groups(
            Text("Speed limits", "Ограничения скорости"),
            Text("From, to and km/h: 120+00 126+50 40", "От, до и км/ч: 120+00 126+50 40"),
            SECTION,
            ordinate(Text("from", "от")),
            ordinate(Text("to", "до")),
            Quantity(Text("speed", "скорость"), KMH, 5, 400),
        ),
    ] = ()
    category: Annotated[
        Literal["freight", "passenger", "suburban", "other"],
        Choice(
            Text("Category", "Категория"),
            {
                "freight": Text("freight", "грузовой"),
                "passenger": Text("passenger", "пассажирский"),
                "suburban": Text("suburban", "пригородный"),
                "other": Text("other", "прочий"),
            },
            group=TRAIN,
        ),
    ] = "freight"
    length: Annotated[float | None, _train(Text("Length", "Длина"), METRES, 10, 5000)] = None
    speed: Annotated[
        float | None, _train(Text("Highest speed", "Наибольшая скорость"), KMH, 5, 400)
    ] = None
    mass: Annotated[
        float | None,
        _train(Text("Mass with the locomotive", "Масса с локомотивом"), units.TONNES, 10, 50_000),
    ] = None
    effort: Annotated[
        tuple[float, ...],
        _groups(
            Text("Tractive effort", "Сила тяги"),
            Text("km/h and kN: 0 600; 45 480; 90 170", "км/ч и кН: 0 600; 45 480; 90 170"),
            TRAIN,
            Quantity(Text("speed", "скорость"), KMH, 0, 400),
            Quantity(Text("force", "сила"), KILONEWTONS, 0, 5000),
            most=400,
        ),
    ] = ()
    normal_effort: Annotated[
        float | None,
        _train(
            Text("Effort in normal running", "Тяга в рациональном режиме"),
            PERCENT,
            30,
            100,
            advanced=True,
        ),
    ] = None
    resistance: Annotated[
        tuple[float, ...],
        Groups(
            Text("Resistance", "Сопротивление движению"),
            _NUMBERS,
            0,
            20,
            most=3,
            parts=[Quantity(Text(name, name), _NUMBERS, 0, 20) for name in "abc"],
            hint=Text("a b c of a + b·v + c·v², N/kN", "a b c в a + b·v + c·v², Н/кН"),
            group=TRAIN,
            advanced=True,
        ),
    ] = ()
    rotating_mass: Annotated[
        float | None,
        _train(Text("Rotating mass", "Вращающиеся массы"), PERCENT, 0, 30, advanced=True),
    ] = None
    braking: Annotated[
        float | None,
        _train(
            Text("Full service braking", "Полное служебное торможение"),
            units.ACCELERATION,
            0.1,
            2,
            advanced=True,
        ),
    ] = None
    curve: Annotated[
        tuple[CurvePoint, ...],
        Rows(
            Text("Running curve", "Кривая хода"),
            CurvePoint,
            hint=Text(
                "In place of the calculated one: ordinates, with times or speeds",
                "Вместо расчётной: ординаты и время или скорость",
            ),
            group=OWN_CURVE,
        ),
    ] = ()
    curve_of: Annotated[
        Literal["head", "middle"],
        Choice(
            Text("Its ordinates are of the train's", "Её ординаты относятся к"),
            {"head": Text("head", "голове"), "middle": Text("middle", "середине")},
            group=OWN_CURVE,
        ),
    ] = "head"
