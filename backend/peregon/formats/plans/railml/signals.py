"""Which of a file's signals become ours."""

from typing import NamedTuple

from peregon.formats.plans.survey import Signal, Spot, Survey

MAIN, SHUNTING, UNSAID = "main", "shunting", ""
BOARD = "boards and indicators"
LEFT_OUT = {"distant": "distant signals", "repeater": "repeater signals"}


class Mast(NamedTuple):
    id: str
    name: str
    spot: Spot | None
    upwards: tuple[bool, ...]  # each way that it faces
    kind: str  # MAIN, SHUNTING, UNSAID, or what it is left out as


def add_signals(masts: list[Mast], survey: Survey) -> None:
    """After the routes, since a signal that one of them names is always kept."""
    named = {end for route in survey.routes for end in (route.start, route.end)}
    # Where the file tells its main signals, one of no stated kind does not admit trains.
    unsaid = SHUNTING if any(mast.kind == MAIN for mast in masts) else MAIN
    guessed = 0
    for mast in masts:
        kind = MAIN if mast.id in named and mast.kind != SHUNTING else mast.kind or unsaid
        if kind not in (MAIN, SHUNTING):
            survey.left_out[kind] += 1
        elif mast.spot is None or not mast.upwards:
            survey.left_out[f"signal {mast.id}, which has no direction or lies on no track"] += 1
        else:
            guessed += mast.kind == UNSAID and mast.id not in named
            survey.signals += [
                Signal(own, mast.spot, upwards, mast.name, kind == MAIN, kind == SHUNTING)
                for own, upwards in zip((mast.id, f"{mast.id}-back"), mast.upwards, strict=False)
            ]
    if guessed:
        survey.inferred.append(f"{unsaid} signals from those of no stated kind: {guessed}")
