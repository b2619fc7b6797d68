"""Each command of a post as the buttons that give it, in the order in which they are pressed."""

from collections.abc import Iterator, Sequence

from peregon.line.model import Line
from peregon.line.objects import Direction, LevelCrossing, LineTrack, Position, Signal, Switch
from peregon.line.routes.route import Route
from peregon.protocol import commands
from peregon.protocol.commands import FieldCommand
from peregon.protocol.signals.table import POST, Sense

Presses = tuple[Sense, ...]

RELEASE = "artificial_release"
# Each button's word, and what follows its object's name by custom.
SUFFIXES = {
    "train_route": "КН",
    "shunting_route": "КНМ",
    "variant": "ВК",
    "cancel": "ВОГ",
    "clear": "ОС",
    "close": "ЗС",
    "fleeting_on": "АД",
    "fleeting_off": "ОАД",
    "calling_on": "ПС",
    "throw_plus": "ПУ",
    "throw_minus": "МУ",
    "auxiliary_plus": "ПУВК",
    "auxiliary_minus": "МУВК",
    RELEASE: "ИР",
    "direction_odd": "СНН",
    "direction_even": "СНЧ",
    "emergency_odd": "АСНН",
    "emergency_even": "АСНЧ",
    "clear_line": "ИВ",
    "close_crossing": "ЗП",
    "open_crossing": "ОП",
    "local_on": "РМУ",
    "local_off": "ОМУ",
}
_WHY = "by telecontrol"  # a reason stays in the centre's journal, and no packet carries it
MOST_SECTIONS = 50


class Buttons:
    def __init__(self, line: Line, post: str) -> None:
        self._line = line
        self._things = [line.objects[object_id] for object_id in line.posts[post]]
        self._groups = [
            group.id
            for group in line.local_groups.values()
            if line.switches[group.switches[0]].post == post
        ]
        self._commands = dict(self._offered())
        self._presses = {_key(command): presses for presses, command in self._commands.items()}

    @property
    def senses(self) -> list[Sense]:
        """Every button that some command needs."""
        return list(dict.fromkeys(sense for presses in self._commands for sense in presses))

    def presses(self, command: FieldCommand) -> Presses | None:
        """None for a command that is not this post's."""
        if isinstance(command, commands.ArtificialRelease):
            return tuple(Sense(section, RELEASE) for section in command.sections)
        return self._presses.get(_key(command))

    def command(self, presses: Sequence[Sense]) -> FieldCommand | None:
        if 0 < len(presses) <= MOST_SECTIONS and all(p.meaning == RELEASE for p in presses):
            sections = tuple(press.object for press in presses)
            return commands.ArtificialRelease(sections=sections, reason=_WHY)
        return self._commands.get(tuple(presses))

    def _offered(self) -> Iterator[tuple[Presses, FieldCommand]]:
        for thing in self._things:
            if isinstance(thing, Signal):
                yield from self._route_commands(thing)
        for object_id, word, command in self._single_commands():
            yield (Sense(object_id, word),), command

    def _route_commands(self, signal: Signal) -> Iterator[tuple[Presses, FieldCommand]]:
        taken = set()
        for route in self._line.routes_from[signal.id]:
            word = "shunting_route" if route.is_shunting else "train_route"
            presses: Presses = (Sense(signal.id, word), Sense(self._end_button(route), word))
            if route.variant or presses in taken:
                presses += (Sense(route.id, "variant"),)
            taken.add(presses)
            yield presses, commands.SetRoute(route=route.id, start=route.start, end=route.end)
            yield (Sense(POST, "cancel"), *presses), commands.CancelRoute(route=route.id)
            if not route.is_shunting:
                call = commands.CallingOn(signal=signal.id, route=route.id, reason=_WHY)
                yield (Sense(signal.id, "calling_on"), *presses), call

    def _end_button(self, route: Route) -> str:
        """As on a panel: reception on track 1 ends at Ч1."""
        signals = (i for i in route.buttons if i in self._line.signals and i != route.start)
        return next(signals, route.end)

    def _single_commands(self) -> Iterator[tuple[str, str, FieldCommand]]:
        on_off = (("on", True), ("off", False))
        for thing in self._things:
            it = thing.id
            match thing:
                case Signal() if thing.station:
                    yield it, "clear", commands.ClearSignal(signal=it)
                    yield it, "close", commands.CloseSignal(signal=it)
                    for word, on in on_off if thing.governs_trains else ():
                        yield it, f"fleeting_{word}", commands.SetFleeting(signal=it, enabled=on)
                case Switch():
                    for to in Position:
                        yield it, f"throw_{to}", commands.ThrowSwitch(switch=it, position=to)
                        forced = commands.AuxiliaryThrow(switch=it, position=to, reason=_WHY)
                        yield it, f"auxiliary_{to}", forced
                case LineTrack():
                    for way in Direction:
                        turn = commands.ChangeDirection(line_track=it, direction=way)
                        yield it, f"direction_{way}", turn
                        urge = commands.EmergencyDirection(
                            line_track=it, direction=way, reason=_WHY
                        )
                        yield it, f"emergency_{way}", urge
                    if thing.semi_automatic:
                        yield it, "clear_line", commands.ClearLine(line_track=it, reason=_WHY)
                case LevelCrossing():
                    for word, shut in (("close", True), ("open", False)):
                        work = commands.WorkCrossing(crossing=it, closed=shut, reason=_WHY)
                        yield it, f"{word}_crossing", work
                case _ if thing.kind == "section" and thing.station:
                    yield it, RELEASE, commands.ArtificialRelease(sections=(it,), reason=_WHY)
        for group in self._groups:
            for word, on in on_off:
                yield group, f"local_{word}", commands.SetLocalControl(group=group, enabled=on)


def _key(command: FieldCommand) -> tuple[object, ...]:
    return tuple(
        value for name, value in command if name not in ("reason", "stack", "start", "end")
    )
