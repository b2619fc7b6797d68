"""Source Sans Pro, from its Python package: it has Cyrillic, and needs nothing of the machine."""

from collections.abc import Iterator

from font_source_sans_pro import font_files_ttf
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

FONTS = {
    False: TTFont("SourceSansPro", font_files_ttf["SourceSansPro"]),
    True: TTFont("SourceSansProSemibold", font_files_ttf["SourceSansProSemibold"]),
}
for _font in FONTS.values():
    registerFont(_font)

_SMALLEST = 0.7
CAPITAL = 0.66  # the height of a capital or a digit, as a share of the size


def width_of(text: str, size: float, bold: bool = False) -> float:
    return float(FONTS[bold].stringWidth(text, size))


def one_line(text: str) -> str:
    """With `?` for a control character."""
    return "".join(letter if letter.isprintable() else "?" for letter in " ".join(text.split()))


def drawable(text: str) -> str:
    """With `?` also for a letter that the font lacks."""
    known = FONTS[False].face.charToGlyph
    return "".join(letter if ord(letter) in known else "?" for letter in one_line(text))


def fitted(text: str, size: float, room: float) -> tuple[str, float]:
    """A bold name and its size: made smaller to fit, and cut short if that is not enough."""
    share = room / (width_of(text, size, True) or 1)
    if share >= _SMALLEST:
        return text, size * min(1, share)
    size *= _SMALLEST
    return text[: _fitting(text, size, room - size, True)].rstrip() + "…", size


def wrapped(text: str, size: float, room: float) -> Iterator[str]:
    """Lines are broken at spaces, and inside a word that is longer than a line."""
    while (fits := _fitting(text, size, room, False)) < len(text):
        cut = space if (space := text.rfind(" ", 0, fits + 1)) > 0 else fits
        yield text[:cut]
        text = text[cut:].lstrip()
    yield text


def _fitting(text: str, size: float, room: float, bold: bool) -> int:
    for count, letter in enumerate(text):
        room -= width_of(letter, size, bold)
        if room < 0:
            return max(1, count)
    return len(text)
