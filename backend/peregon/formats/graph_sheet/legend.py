"""The foot of the sheet: the key, and the lines to sign on."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from peregon.formats.graph_sheet.font import width_of
from peregon.formats.graph_sheet.marks import BANDS, SIGN, band
from peregon.formats.graph_sheet.shapes import INK, QUIET, Dot, Path, Shape, Text
from peregon.formats.graph_sheet.threads import CORRECTED, GAP, PENS, stroked
from peregon.formats.paperwork.words import Words
from peregon.line.norms import Category
from peregon.protocol.state import Stroke

FOOT = 15.0
_SIZE, _SAMPLE = 2.1, 6.0

Sample = Callable[[float, float], Iterable[Shape]]


def _line(colour: str, width: float, stroke: Stroke, x: float, y: float) -> list[Shape]:
    return stroked(((x, y), (x + _SAMPLE, y)), colour, width, stroke)


def _band(kind: str, x: float, y: float) -> Iterator[Shape]:
    return band(kind, x, y - 1, x + _SAMPLE, y + 1)


def _sign(text: str, colour: str, x: float, y: float) -> list[Shape]:
    return [Text(x + _SAMPLE, y + 0.7, text, _SIZE, colour, "end", bold=True)]


def _samples() -> list[dict[str, Sample]]:
    ink, faint, width = PENS[Category.FREIGHT]
    lines: dict[str, Sample] = {
        kind: partial(_line, pen[0], pen[2], "solid") for kind, pen in PENS.items()
    }
    lines["plan"] = partial(_line, faint, 0.16, "solid")
    strokes: tuple[Stroke, ...] = "dashed", "dash_dot", "double"
    lines |= {stroke: partial(_line, ink, width, stroke) for stroke in strokes}
    lines["gap"] = lambda x, y: [Path(((x, y), (x + _SAMPLE, y)), ink, width, GAP)]
    lines["corrected"] = lambda x, y: [Dot(x + _SAMPLE - 1, y, 0.65, CORRECTED)]
    marks: dict[str, Sample] = {kind: partial(_band, kind) for kind in BANDS}
    marks["key.running"] = partial(_sign, "+2 −1", ink)
    marks["key.wagons"] = partial(_sign, "+4/2", INK)
    marks["key.delay"] = partial(_sign, "Т", SIGN)
    marks["key.note"] = partial(_sign, "[1]", INK)
    return [lines, marks]


def foot(left: float, right: float, top: float, say: Words) -> Iterator[Shape]:
    yield Path(((left, top), (right, top)), QUIET, 0.1)
    for row, samples in enumerate(_samples()):
        x, y = left, top + 2.5 + 3.3 * row
        for key, sample in samples.items():
            yield from sample(x, y)
            yield Text(x + _SAMPLE + 1, y + 0.7, say(key), _SIZE, QUIET)
            x += _SAMPLE + 4 + width_of(say(key), _SIZE)
    yield Text(right, top + 3.2, say("key.fraction"), _SIZE, QUIET, "end")
    each, y = (right - left + 8) / 3, top + FOOT - 0.5
    for index, title in enumerate(say.each("signature.out", "signature.in", "signature.checked")):
        x = left + index * each
        yield Text(x, y, title, 2.6)
        yield Path(((x + width_of(title, 2.6) + 1.5, y + 0.3), (x + each - 8, y + 0.3)))
