"""What each signal shows, from its route and the signal ahead."""

from peregon.line.objects import BlockSystem, SignalKind
from peregon.line.routes.route import Route, RouteKind
from peregon.protocol.values import TRAIN_ASPECTS, Aspect

FLAT_SPEED = 80  # km/h; from here up a turnout is flat, and its aspects carry green bars

_STEEP = {Aspect.TWO_YELLOWS, Aspect.TWO_YELLOWS_FLASHING, Aspect.THREE_YELLOWS}
_FLAT = {Aspect.TWO_YELLOWS_BAR, Aspect.TWO_YELLOWS_FLASHING_BAR, Aspect.FLASHING_GREEN_YELLOW_BAR}


def straight_aspect(ahead: Aspect, four_aspect: bool) -> Aspect:
    """For a block signal whose block is free, and for any straight route."""
    if ahead not in TRAIN_ASPECTS:
        return Aspect.YELLOW
    if ahead in _STEEP:
        return Aspect.FLASHING_YELLOW
    if four_aspect and ahead in (Aspect.YELLOW, Aspect.FLASHING_YELLOW):
        return Aspect.YELLOW_GREEN
    return Aspect.FLASHING_GREEN if ahead in _FLAT else Aspect.GREEN


def route_aspect(
    route: Route,
    ahead: Aspect,
    role: SignalKind,
    system: BlockSystem | None,
    *,
    from_main: bool,
    wrong_line: bool,
) -> Aspect:
    """`from_main` is for an exit signal's own track; `wrong_line` for the line at either end."""
    if route.is_shunting:
        return Aspect.WHITE
    if system is BlockSystem.TWO_ASPECT:
        return Aspect.GREEN
    if wrong_line and route.kind is RouteKind.DEPARTURE:
        return Aspect.FLASHING_YELLOW_WHITE
    is_open = ahead in TRAIN_ASPECTS
    side_exit = role is SignalKind.EXIT and not from_main
    if route.diverging_speed is None or side_exit:
        if system is BlockSystem.SEMI_AUTOMATIC and route.kind is RouteKind.DEPARTURE:
            return Aspect.GREEN
        if wrong_line:  # that entry signal has no green lamp
            return Aspect.YELLOW
        return straight_aspect(ahead, system is BlockSystem.FOUR_ASPECT)
    if route.diverging_speed < FLAT_SPEED or wrong_line:
        return Aspect.TWO_YELLOWS_FLASHING if is_open else Aspect.TWO_YELLOWS
    if not is_open:
        return Aspect.TWO_YELLOWS_BAR
    return Aspect.TWO_YELLOWS_FLASHING_BAR if ahead in _STEEP else Aspect.FLASHING_GREEN_YELLOW_BAR
