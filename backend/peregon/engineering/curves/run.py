"""A design train's run over a section, in normal running and all-out."""

from dataclasses import dataclass, replace
from itertools import pairwise

from peregon.engineering import units
from peregon.engineering.curves.ground import Ground
from peregon.engineering.curves.inputs import RunInputs, in_groups
from peregon.engineering.curves.own import own_curves
from peregon.engineering.quantities import Impossible
from peregon.engineering.sheet import Finding, Text
from peregon.engineering.units import PER_MILLE, amount
from peregon.line.haulage import TrainEntry
from peregon.line.model import Line
from peregon.line.norms import Category
from peregon.traction.curve import Curve, run_curve
from peregon.traction.performance import LEAST_BRAKING, Performance
from peregon.traction.running import Stall
from peregon.traction.stock import described

_FORCES = ("normal_effort", "resistance", "rotating_mass")


@dataclass(frozen=True, slots=True)
class DesignRun:
    ground: Ground
    train: Performance
    normal: Curve  # for timing
    all_out: Curve  # for braking; the same object where nothing tells them apart
    is_own: bool = False

    @property
    def findings(self) -> list[Finding]:
        if self.is_own and self.all_out is self.normal:
            text = Text(
                "The table has no all-out speeds, so the normal ones stand for them.",
                "В таблице нет форсированных скоростей; вместо них взяты рациональные.",
            )
            return [Finding("warning", text)]
        if self.is_own or self.train.haul:
            return []
        text = Text(
            "No mass and tractive effort are given, so this is the category's typical train: "
            "{a} on the level at any speed, normal and all-out alike.",
            "Масса и сила тяги не заданы, поэтому взят типовой поезд категории: "
            "{a} на площадке при любой скорости, в обоих режимах.",
        )
        return [Finding("note", text.fill(a=amount(self.train.acceleration, units.ACCELERATION)))]


def design_train(given: RunInputs, line: Line | None) -> Performance:
    """The line file's train of the category, with whatever is given in place of its own."""
    category = Category(given.category)
    effort = tuple((speed, force) for speed, force in in_groups(given.effort, 2))
    for (before, _), (after, _) in pairwise(effort):
        if after <= before:
            text = Text(
                "the speeds must rise, but {after} follows {before}",
                "скорости должны расти, но {after} идёт после {before}",
            )
            speeds = {"after": amount(after, units.KMH), "before": amount(before, units.KMH)}
            raise given.impossible("effort", text.fill(**speeds))
    names = ("length", "speed", "mass", "braking", *_FORCES)
    values = {name: getattr(given, name) for name in names} | {"effort": effort}
    changes = {name: value for name, value in values.items() if value not in (None, ())}
    entry = ((line and line.trains.get(category)) or TrainEntry()).model_copy(update=changes)
    if not entry.mass and (entry.effort or changes.keys() & _FORCES):
        raise given.missing("mass")
    if entry.mass and not entry.effort and not given.curve:
        text = Text(
            "no value is given; a mass of {mass} needs pairs of km/h and kN",
            "значение не задано; для массы {mass} нужны пары км/ч и кН",
        )
        raise given.impossible("effort", text.fill(mass=amount(entry.mass, units.TONNES)))
    return described(category, entry if entry.effort else entry.model_copy(update={"mass": None}))


def run_over(
    ground: Ground, train: Performance, start: float, end: float, *, starts: bool, stops: bool
) -> DesignRun:
    course = ground.course
    if course.profile:
        fall = course.profile.steepest_fall(start, end, train.length)
        if train.braking + train.gravity(fall) < LEAST_BRAKING:
            text = Text(
                "{braking} cannot hold the train on a fall of {fall}",
                "{braking} не удержит поезд на спуске {fall}",
            )
            braking = amount(train.braking, units.ACCELERATION)
            fall_text = amount(-fall, PER_MILLE)
            raise RunInputs.impossible("braking", text.fill(braking=braking, fall=fall_text))

    def curve(driven: Performance) -> Curve:
        limits, profile = course.limits, course.profile
        return run_curve(driven, start, end, limits, profile, starts=starts, stops=stops)

    try:
        normal = curve(train)
    except Stall as stall:
        raise _stalled(stall, ground, train) from stall
    return DesignRun(ground, train, normal, curve(train.all_out()) if train.haul else normal)


def own_run(given: RunInputs, ground: Ground, train: Performance) -> DesignRun:
    normal, all_out = own_curves(given, ground, train.length)
    return DesignRun(ground, replace(train, haul=None), normal, all_out or normal, is_own=True)


def _stalled(stall: Stall, ground: Ground, train: Performance) -> Impossible:
    text = Text(
        "The train stalls with its head at {place}, on a gradient of {gradient} under its length",
        "Поезд останавливается: голова на {place}, уклон под поездом {gradient}",
    ).fill(place=ground.written(stall.place), gradient=amount(stall.gradient, PER_MILLE))
    if haul := train.haul:
        text = Text(
            "{text}; in normal running {force} cannot move {mass} there",
            "{text}; в рациональном режиме {force} не хватает для {mass}",
        ).fill(
            text=text,
            force=amount(haul.share * haul.effort_at(0), units.KILONEWTONS),
            mass=amount(haul.mass, units.TONNES),
        )
    return Impossible(None, text)
