"""Turns the inputs into a section with its design train, its brakes and its limits."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from math import inf

from peregon.engineering import units
from peregon.engineering.blocks.braking import Brakes, Need, NotInTable
from peregon.engineering.blocks.inputs import BlockInputs
from peregon.engineering.blocks.rules import Rules, Stretch
from peregon.engineering.curves.ground import Ground, as_given, between, chosen_section, section_of
from peregon.engineering.curves.run import DesignRun, design_train, own_run, run_over
from peregon.engineering.quantities import Impossible
from peregon.engineering.sheet import Text
from peregon.engineering.units import METRES, ORDINATE, amount
from peregon.line.model import Line
from peregon.line.norms import Category
from peregon.line.objects import BlockSystem
from peregon.line.profiles import RULE_BOOKS
from peregon.traction.performance import KMH, Performance

_LONGEST = 50_000
_ASPECTS = {BlockSystem.TWO_ASPECT: 2, BlockSystem.THREE_ASPECT: 3, BlockSystem.FOUR_ASPECT: 4}
_MAIN_LINE = Rules()


@dataclass(frozen=True, slots=True)
class Case:
    run: DesignRun
    brakes: Brakes
    stretch: Stretch
    rules: Rules

    @property
    def ground(self) -> Ground:
        return self.run.ground

    def names(self, count: int) -> list[Text | str]:
        """Of `count` signals from the exit to the entry, numbered back from the entry."""
        first = 1 if self.ground.direction == "odd" else 2
        numbers = [str(first + 2 * k) for k in reversed(range(count - 2))]
        at = {place: signal.name for place, signal in self.ground.course.signals}
        return [
            at.get(self.stretch.exit) or Text("exit", "вых."),
            *numbers,
            at.get(self.stretch.entry) or Text("entry", "вх."),
        ]


def case_of(given: BlockInputs, line: Line | None) -> Case:
    if line and given.exit is None and given.entry is None:
        ground = _section(given, line)
    else:
        ground = _ordinates(given)
    ground = as_given(ground, given, ground.course.exit)
    return _case(given, ground, design_train(given, line), line)


def opposite_case(given: BlockInputs, case: Case, line: Line) -> Case:
    """The same train the other way, over the line file's own gradients."""
    assert case.ground.track
    ground = section_of(line, case.ground.track, case.ground.direction.opposite)
    given = given.model_copy(update={"gradients": (), "curve": (), "stop": None})
    return _case(given, as_given(ground, given, 0), case.run.train, line)


def existing_signals(given: BlockInputs, case: Case) -> list[float]:
    ground, stretch = case.ground, case.stretch
    places = sorted(map(ground.place, given.signals)) or list(ground.course.joints[1:-1])
    signals = [stretch.exit, *places, stretch.entry]
    for place, (before, _) in zip(places, pairwise(signals), strict=False):
        if not before < place < stretch.entry:
            text = Text(
                "{place} is given twice, or is not between {exit} and {entry}",
                "{place} задана дважды или лежит не между {exit} и {entry}",
            )
            ends = {"exit": ground.written(stretch.exit), "entry": ground.written(stretch.entry)}
            raise given.impossible("signals", text.fill(place=ground.written(place), **ends))
    return signals


def _section(given: BlockInputs, line: Line) -> Ground:
    ground = chosen_section(given, line)
    track = ground.track
    assert track
    why = None
    if not (track.start and track.end):
        why = Text(
            "{name} has a station at one end only; give the ordinates of its exit and entry",
            "у пути «{name}» станция только с одной стороны; задайте ординаты светофоров",
        )
    elif track.semi_automatic:
        why = Text(
            "{name} has semi-automatic block, and so no block signals",
            "на пути «{name}» полуавтоматическая блокировка, проходных светофоров нет",
        )
    elif track.normal_direction is ground.direction.opposite:
        why = Text(
            "{name} has block signals only for the other direction",
            "на пути «{name}» проходные светофоры есть только для другого направления",
        )
    elif ground.course.axis > _LONGEST:
        why = Text("{name} is longer than 50 km", "путь «{name}» длиннее 50 км")
    if why:
        raise given.impossible("section", why.fill(name=track.name))
    if given.station_limit is not None:
        text = Text("the line file gives it", "она берётся из файла участка")
        raise given.impossible("station_limit", text)
    return ground


def _ordinates(given: BlockInputs) -> Ground:
    ground = between(given, "exit", "entry", _LONGEST)
    if given.station_limit is None:
        return ground
    limit, entry = ground.place(given.station_limit), ground.course.joints[-1]
    if not 0 <= limit < entry:
        text = Text(
            "{place} is not between the exit and the entry signal",
            "{place} лежит не между выходным и входным светофорами",
        )
        raise given.impossible("station_limit", text.fill(place=ground.written(limit)))
    return replace(ground, course=replace(ground.course, joints=(limit, entry)))


def _case(given: BlockInputs, ground: Ground, train: Performance, line: Line | None) -> Case:
    course, rules = ground.course, _rules(given, ground, line)
    run = _run(given, ground, train)
    unchecked = given.unchecked_speed
    if unchecked is None:
        unchecked = 50 if rules.shortest >= _MAIN_LINE.shortest else 0
    brakes = Brakes(
        train,
        Category(given.category).carries_passengers,
        course.profile,
        given.yellow_speed,
        unchecked,
        [(row.speed, (row.a, row.b, row.c)) for row in given.braking_table],
    )

    @cache
    def need_at(place: float) -> Need:
        return _need(brakes, place, run.all_out.speed_at(place) / KMH, ground)

    limit, entry = course.joints[0], course.joints[-1]
    stretch = Stretch(course.exit, entry, run.normal, train.length, need_at, limit, given.from_rest)
    return Case(run, brakes, stretch, rules)


def _need(brakes: Brakes, place: float, speed: float, ground: Ground) -> Need:
    try:
        need = brakes.need(place, speed)
    except NotInTable as error:
        text = Text("there is no row for {speed} or more", "нет строки для {speed} или выше")
        speed_text = amount(error.speed, units.KMH)
        raise BlockInputs.impossible("braking_table", text.fill(speed=speed_text)) from error
    if need.governing == inf:
        text = Text(
            "service braking cannot slow the train on the fall of {fall} beyond {place}",
            "служебное торможение не замедляет поезд на спуске {fall} за {place}",
        )
        fall = amount(-need.gradient, units.PER_MILLE)
        raise BlockInputs.impossible("braking", text.fill(fall=fall, place=ground.written(place)))
    return need


def _rules(given: BlockInputs, ground: Ground, line: Line | None) -> Rules:
    book = line.rule_book if line else RULE_BOOKS["main_line"]
    rules = Rules(
        given.aspects or (_ASPECTS.get(ground.track.system, 3) if ground.track else 3),
        given.shortest or book.shortest_block,
        given.longest,
        given.longest_final or book.longest_final_block,
        given.reserve / 100,
    )
    for name in ("longest", "longest_final"):
        if (most := getattr(rules, name)) < rules.shortest:
            text = Text(
                "{most} is less than the shortest block, {least}",
                "{most} меньше наименьшего блок-участка, {least}",
            )
            lengths = {"most": amount(most, METRES), "least": amount(rules.shortest, METRES)}
            raise given.impossible(name, text.fill(**lengths))
    return rules


def _run(given: BlockInputs, ground: Ground, train: Performance) -> DesignRun:
    """The curve must last from the head at the exit signal until the tail clears the entry."""
    start, clear = ground.course.exit, ground.course.joints[-1] + train.length
    if given.curve:
        run = own_run(given, ground, train)
        first, last = run.normal.places[0], run.normal.places[-1]
        if first > start + 1 or last < clear - 1e-6:
            text = Text(
                "it takes the head from {first} to {last}, but must from {start} to {clear}, "
                "where the tail clears the entry signal",
                "она ведёт голову от {first} до {last}, а нужно от {start} до {clear}, "
                "где хвост проходит входной светофор",
            )
            places = {"first": first, "last": last, "start": start, "clear": clear}
            raise given.impossible(
                "curve", text.fill(**{name: ground.written(at) for name, at in places.items()})
            )
        return run
    end = clear if given.stop is None else ground.place(given.stop)
    if not clear <= end <= clear + _LONGEST:
        raise _stops_short(given, ground, clear)
    stops = given.stop is not None
    return run_over(ground, train, start, end, starts=given.from_rest, stops=stops)


def _stops_short(given: BlockInputs, ground: Ground, clear: float) -> Impossible:
    text = Text(
        "{stop} is not within 50 km beyond {clear}, where the tail clears the entry signal",
        "{stop} лежит не в пределах 50 км за {clear}, где хвост проходит входной светофор",
    )
    stop = amount(given.stop or 0, ORDINATE)
    return given.impossible("stop", text.fill(stop=stop, clear=ground.written(clear)))
