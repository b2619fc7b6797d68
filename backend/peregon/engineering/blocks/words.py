"""Corrections and failed checks, as sentences."""

from peregon.engineering.blocks.layout import Correction, Layout, Placed, Reason
from peregon.engineering.blocks.survey import Block, Check, Failure, Survey
from peregon.engineering.curves.ground import Ground
from peregon.engineering.plots import Words
from peregon.engineering.sheet import Text, joined
from peregon.engineering.units import KMH, METRES, MINUTES, amount

_CORRECTIONS: dict[Reason, Text] = {
    "short": Text(
        "block only {block}: forward to {limit}", "участок лишь {block}: вперёд до {limit}"
    ),
    "long": Text("block over {limit}: pulled back", "участок длиннее {limit}: назад"),
    "final_short": Text(
        "final block only {block}: back to {limit}", "предвходной лишь {block}: назад до {limit}"
    ),
    "final_long": Text(
        "final block {block}: forward to {limit}", "предвходной {block}: вперёд до {limit}"
    ),
    "added": Text(
        "added: final block {block}, over {limit}", "добавлен: предвходной {block}, более {limit}"
    ),
    "room": Text(
        "block ahead only {block}: back to {limit}", "впереди лишь {block}: назад до {limit}"
    ),
}
_FAILURES: dict[Check, Text] = {
    "shortest": Text("{length} is under the least, {limit}", "{length} — меньше нормы, {limit}"),
    "longest": Text("{length} is over the most, {limit}", "{length} — больше нормы, {limit}"),
    "final": Text(
        "{length} is over the most for a final block, {limit}",
        "{length} — больше нормы для предвходного участка, {limit}",
    ),
    "station": Text(
        "it ends {length} beyond the station's limit, and needs {limit}",
        "за границей станции остаётся {length}, а нужно {limit}",
    ),
    "braking": Text(
        "{length} is under the braking distance, {limit}",
        "{length} — меньше тормозного пути, {limit}",
    ),
}


def minutes(seconds: float) -> Text:
    return amount(seconds / 60, MINUTES)


def span(first: Words, last: Words) -> Text:
    return Text("{a} – {b}", "{a} – {b}").fill(a=first, b=last)


def corrections(signal: Placed) -> Text:
    return joined(map(_correction, signal.corrections), "; ")


def _correction(made: Correction) -> Text:
    # A first result beyond the curve's end makes an endless block, which no sentence quotes.
    block = "" if made.reason == "long" else amount(made.block, METRES)
    return _CORRECTIONS[made.reason].fill(block=block, limit=amount(made.limit, METRES))


def failure(failed: Failure) -> Text:
    lengths = {"length": amount(failed.length, METRES), "limit": amount(failed.limit, METRES)}
    return _FAILURES[failed.check].fill(**lengths)


def failures(found: Survey, ground: Ground) -> list[Text]:
    text = Text("block {span}: {why}", "блок-участок {span}: {why}")
    return [
        text.fill(span=span(ground.written(b.start), ground.written(b.end)), why=failure(failed))
        for b in found.blocks
        for failed in b.failures
    ]


def why_not(layout: Layout, ground: Ground) -> Text:
    """The first thing that is wrong with an attempt."""
    for block in layout.survey.blocks:
        for failed in block.failures:
            if failed.check in ("final", "longest") and block.need.governing > failed.limit:
                return _too_fast(block, failed, ground)
    if wrong := failures(layout.survey, ground):
        return wrong[0]
    worst = layout.survey.worst
    return Text(
        "once corrected, the signal at {place} needs {needs}, over {spacing}",
        "после поправок у светофора {place} нужно {needs}, больше {spacing}",
    ).fill(
        place=ground.written(layout.places[worst.first]),
        needs=minutes(worst.seconds),
        spacing=minutes(layout.spacing),
    )


def _too_fast(block: Block, failed: Failure, ground: Ground) -> Text:
    return Text(
        "braking from {speed} at {place} takes {need}, but that block may be only {limit}; "
        "limit the speed there",
        "тормозной путь с {speed} от {place} — {need}, а участок там не длиннее {limit}; "
        "ограничьте скорость",
    ).fill(
        speed=amount(block.need.rounded, KMH),
        place=ground.written(block.start),
        need=amount(block.need.governing, METRES),
        limit=amount(failed.limit, METRES),
    )


def sentence(text: Text) -> Text:
    return Text(*(f"{side[0].upper()}{side[1:]}." for side in text))
