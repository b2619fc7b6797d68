"""The design train's figures and forces, for checking on paper."""

from math import ceil

from peregon.engineering import units
from peregon.engineering.curves.inputs import TRAIN
from peregon.engineering.curves.run import DesignRun
from peregon.engineering.sheet import Column, Row, Step, Table, Text, sums
from peregon.traction.haul import G
from peregon.traction.performance import KMH, Performance

SPECIFIC = units.Unit(Text("N/kN", "Н/кН"), 2)
_ACCELERATION = units.ACCELERATION.to(3)


def train_steps(run: DesignRun) -> list[Step]:
    train, haul = run.train, run.train.haul

    def step(
        label: Text, formula: str, value: float, unit: units.Unit, put: Text | str = ""
    ) -> Step:
        return Step(label, formula, value, unit, put, TRAIN)

    steps = [step(Text("Length", "Длина"), "L", train.length, units.METRES)]
    if not run.is_own:
        top = train.top_speed / KMH
        steps.append(step(Text("Highest speed", "Наибольшая скорость"), "", top, units.KMH))
    label = Text("Full service braking", "Полное служебное торможение")
    steps.append(step(label, "b", train.braking, units.ACCELERATION))
    if haul:
        pull, numbers = haul.pull_at(0), (haul.share, haul.effort_at(0), haul.mass, G)
        steps += [
            step(Text("Mass", "Масса"), "m", haul.mass, units.TONNES),
            step(
                Text("Accelerating force at the start", "Ускоряющая сила при трогании"),
                "f = 1000·k·F / (m·g) − w",
                pull,
                SPECIFIC,
                sums("1000 · {} · {} / ({} · {}) − {}", *numbers, haul.resistance_at(0)),
            ),
            step(
                Text("Acceleration at the start, level", "Ускорение при трогании на площадке"),
                "a = g·(f − i) / (1000·(1 + γ))",
                train.acceleration_at(0),
                _ACCELERATION,
                sums("{} · {} / (1000 · {})", G, pull, haul.rotating_mass),
            ),
        ]
    return steps


def force_tables(train: Performance) -> list[Table]:
    if not (haul := train.haul):
        return []
    columns = [
        Column("speed", Text("Speed", "Скорость"), units.KMH),
        Column("effort", Text("Tractive effort F", "Сила тяги F"), units.KILONEWTONS),
        Column("resistance", Text("Resistance w", "Сопротивление w"), SPECIFIC),
        Column("pull", Text("Accelerating force f", "Ускоряющая сила f"), SPECIFIC),
        Column("acceleration", Text("Acceleration", "Ускорение"), _ACCELERATION),
    ]
    forces = haul.effort_at, haul.resistance_at, haul.pull_at
    rows = [
        Row([kmh, *(force(kmh) for force in forces), train.acceleration_at(kmh * KMH)])
        for kmh in range(0, ceil(train.top_speed / KMH) + 1, 10)
    ]
    title = Text("Forces on the level, in normal running", "Силы на площадке в рациональном режиме")
    return [Table("forces", title, columns, rows)]
