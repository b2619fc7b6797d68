"""`peregon design blocks`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil

from peregon.engineering.blocks import tables, words, writing
from peregon.engineering.blocks.braking import NotInTable
from peregon.engineering.blocks.case import Case, case_of, existing_signals, opposite_case
from peregon.engineering.blocks.inputs import BlockInputs
from peregon.engineering.blocks.layout import Layout, lay_out
from peregon.engineering.blocks.plot import plot
from peregon.engineering.blocks.survey import Survey, survey
from peregon.engineering.catalogue import Calculation, Sources
from peregon.engineering.curves.workings import train_steps
from peregon.engineering.plots import Flag
from peregon.engineering.quantities import Impossible
from peregon.engineering.sheet import Finding, Result, Sheet, Text, joined
from peregon.engineering.units import KMH, METRES, MINUTES, amount
from peregon.line.model import Line
from peregon.line.objects import BlockSystem
from peregon.traction import performance
from peregon.traction.curve import limit_for

_MOST_BLOCKS = 200  # that a line file takes
_SAMPLED_EVERY = 100  # metres


def calculate(given: BlockInputs, sources: Sources) -> Sheet:
    case = case_of(given, sources.line)
    is_existing = bool(case.ground.track or given.signals)
    if given.check or given.signals or (is_existing and given.headway is None):
        if not is_existing:
            raise given.missing("signals")
        short_start = given.short_start and case.rules.aspects > 2
        found = survey(
            existing_signals(given, case), case.stretch, case.rules, short_start=short_start
        )
        return _sheet(found, case, given.headway and given.headway * 60)
    if given.headway is None:
        raise given.missing("headway")
    return _laid_out(given, given.headway * 60, case, sources.line)


def _laid_out(given: BlockInputs, headway: float, case: Case, line: Line | None) -> Sheet:
    track, opposite = case.ground.track, None
    if case.rules.aspects > 3 or (track and track.system is BlockSystem.FOUR_ASPECT):
        text = Text(
            "four-aspect signals can be checked, but are not laid out",
            "четырёхзначную автоблокировку можно проверить, но не расставить",
        )
        raise given.impossible("aspects" if given.aspects == 4 else "section", text)
    if line and track and track.single:
        opposite = opposite_case(given, case, line)
        back = opposite.stretch
        places = range(ceil(back.exit), ceil(back.entry), _SAMPLED_EVERY)
        need = max(case.rules.shortest, *(back.need_at(place).governing for place in places), 0)
        case = replace(case, stretch=replace(case.stretch, opposing_need=need))
    *rejected, layout = lay_out(headway, case.stretch, case.rules)
    _refuse_unless_it_holds(layout, headway, case)
    sheet, names = _sheet(layout.survey, case, layout.headway), case.names(len(layout.signals))
    lengths = writing.block_lengths(layout.places, case.ground)
    changes = writing.line_changes(lengths, track, line) if line and track else None
    findings = [*_layout_findings(layout, headway, case), *sheet.findings]
    if opposite:
        findings += _the_other_way(layout, case, opposite)
    title = f"{track.name if track else 'Blocks'}: for {words.minutes(layout.headway).english}"
    laid_for = Text("Laid out for", "Расставлено для")
    flag: Flag = "warning" if rejected else "good"
    return replace(
        sheet,
        results=[
            Result("laid_out_for", laid_for, layout.headway / 60, MINUTES, flag),
            *sheet.results,
        ],
        steps=[*tables.first_span_steps(layout, case), *sheet.steps],
        tables=[
            tables.placing(layout, case, names),
            *sheet.tables,
            *([tables.rejected(rejected, case)] if rejected else ()),
        ],
        findings=findings,
        line_file=writing.snippet(changes or {("blocks",): lengths}, title),
        line_changes=changes,
    )


def _refuse_unless_it_holds(layout: Layout, headway: float, case: Case) -> None:
    if not layout.holds:
        text = Text(
            "No layout meets the limits for {headway} or more. At {last}, {why}",
            "Нормы не выполнить для интервала {headway} и больше. При {last}: {why}",
        )
        tried = {"headway": words.minutes(headway), "last": words.minutes(layout.headway)}
        raise Impossible(None, text.fill(why=words.why_not(layout, case.ground), **tried))
    if (count := len(layout.survey.blocks)) > _MOST_BLOCKS:
        text = Text("it gives {n} blocks; the most is 200", "выходит {n} блок-участков, более 200")
        raise BlockInputs.impossible("headway", text.fill(n=count))


def _sheet(found: Survey, case: Case, target: float | None) -> Sheet:
    names, real = case.names(len(found.blocks) + 1), found.worst.seconds
    with_reserve, limiting = real / (1 - case.rules.reserve), found.blocks[found.limiting]
    flag: Flag | None = None
    findings = [Finding("fault", words.sentence(t)) for t in words.failures(found, case.ground)]
    failed = len(findings)
    if target:
        flag = "good" if with_reserve <= target + 0.01 else "warning" if real <= target else "fault"
    if target and flag in ("warning", "fault"):
        text = Text(
            "The target of {target} is not met: it takes {real}, or {more} with the reserve.",
            "Интервал {target} не обеспечен: этим светофорам нужно {real}, а с запасом {more}.",
        )
        times = {"target": target, "real": real, "more": with_reserve}
        findings.append(Finding(flag, text.fill(**{k: words.minutes(t) for k, t in times.items()})))
    results = [
        Result(
            "headway",
            Text("Real headway", "Фактический интервал"),
            real / 60,
            MINUTES,
            flag,
            words.span(names[found.worst.first], names[found.worst.last]),
        ),
        Result("with_reserve", Text("With the reserve", "С запасом"), with_reserve / 60, MINUTES),
        Result(
            "limiting_block",
            Text("Limiting block", "Ограничивающий блок-участок"),
            words.span(names[found.limiting], names[found.limiting + 1]),
            note=words.span(case.ground.written(limiting.start), case.ground.written(limiting.end)),
        ),
        Result("block_signals", Text("Block signals", "Проходных светофоров"), len(names) - 2),
        Result(
            "failed_checks",
            Text("Length and braking faults", "Нарушений длины и торможения"),
            failed,
            flag="fault" if failed else "good",
        ),
    ]
    return Sheet(
        results,
        [*tables.braking_steps(found, case), *train_steps(case.run)],
        [tables.blocks(found, case, names), tables.headways(found, case, names, flag or "warning")],
        [*findings, *_non_stop(found, case), *case.run.findings],
        [plot(found, case, names)],
        subject=case.ground.name,
    )


def _non_stop(found: Survey, case: Case) -> Iterator[Finding]:
    """The method checks a train that started from rest. One that runs through is faster."""
    if case.run.is_own or case.rules.braking_blocks > 1:
        return
    short = []
    for block in found.blocks:
        speed = limit_for(case.run.train, case.ground.course.limits, block.start) / performance.KMH
        try:
            need = case.brakes.need(block.start, speed).governing
        except NotInTable:
            continue
        if block.need.governing <= block.length + 0.01 < need < float("inf"):
            text = Text("{need} at {speed} from {place}", "{need} при {speed} от {place}")
            figures = {"need": amount(need, METRES), "speed": amount(speed, KMH)}
            short.append(text.fill(place=case.ground.written(block.start), **figures))
    if short:
        text = Text(
            "A train that passes at the limit needs more than its block to brake: {short}.",
            "Поезду, идущему с наибольшей скоростью, не хватит блок-участка: {short}.",
        )
        yield Finding("warning", text.fill(short=joined(short, "; ")))


def _layout_findings(layout: Layout, headway: float, case: Case) -> Iterator[Finding]:
    if layout.headway > headway:
        text = Text(
            "The limits cannot be met for {asked}. The first headway that holds is {found}.",
            "Для {asked} нормы не выполнить. Первый подходящий интервал — {found}.",
        )
        asked, found = words.minutes(headway), words.minutes(layout.headway)
        yield Finding("warning", text.fill(asked=asked, found=found))
    if layout.short_start:
        text = Text(
            "The first span holds only two blocks, so a train leaves two blocks behind the last.",
            "В первом пролёте лишь два блок-участка: отправление с двухблочным разграничением.",
        )
        yield Finding("note", text)
    if not case.ground.track and case.stretch.station_limit == case.stretch.exit:
        text = Text(
            "No station limit is given, so the blocks for the file begin at the exit signal.",
            "Граница станции не задана: блок-участки для файла отсчитаны от выходного светофора.",
        )
        yield Finding("note", text)


def _the_other_way(layout: Layout, case: Case, opposite: Case) -> Sequence[Finding]:
    back, limit = opposite.stretch, case.stretch.station_limit
    abreast = [back.entry - (place - limit) for place in reversed(layout.places[1:-1])]
    found = survey([back.exit, *abreast, back.entry], back, case.rules)
    text = Text(
        "The other direction's signals stand abreast of these, so no block is under {need}. "
        "Its real headway is {headway}.",
        "Светофоры встречного направления стоят в створе, поэтому участки не короче {need}. "
        "Его фактический интервал — {headway}.",
    )
    need = amount(case.stretch.opposing_need, METRES)
    other = Text("In the other direction, {why}.", "Во встречном направлении {why}.")
    return [
        *(Finding("fault", other.fill(why=why)) for why in words.failures(found, opposite.ground)),
        Finding("note", text.fill(need=need, headway=words.minutes(found.worst.seconds))),
    ]


def _first_section(line: Line) -> dict[str, object]:
    tracks = [t for t in line.line_tracks.values() if t.start and t.end and not t.semi_automatic]
    tracks.sort(key=lambda track: track.system is BlockSystem.FOUR_ASPECT)
    return {"section": tracks[0].id} if tracks else {}


CALCULATION = Calculation(
    Text("Block layout", "Расстановка светофоров"),
    Text(
        "Places block signals for a headway, or finds the real headway of the existing ones.",
        "Расставляет проходные светофоры по интервалу или находит интервал существующих.",
    ),
    BlockInputs,
    calculate,
    prefill=_first_section,
)
