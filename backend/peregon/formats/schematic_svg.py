"""The schematic as a standalone SVG, black on white, for printing and for checking a plan."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from peregon.line.drawing import sizes
from peregon.line.drawing.shapes import Drawing, Panel, Point, Side, SignalShape
from peregon.line.model import Line
from peregon.line.objects import SignalKind

_ROW = 2000.0  # or the widest station
_MARGIN = 24.0
_HEADING = 30.0
_ENDS = {"buffer": "M3-4.5H0v9h3", "trap": "M0 0 4-4.5", "continues": "M2-3.5 5.5 0 2 3.5"}
_STYLE = """
text { font-family: Inter, Arial, sans-serif; dominant-baseline: central; text-anchor: middle }
path, circle { fill: none; stroke: #000; stroke-width: 1.1 }
.rail { stroke-width: 2 }
.rail.track { stroke-width: 3.2 }
.shunting circle, circle.switch { fill: #000 }
text.track, .title { font-weight: 600 }
text.switch, text.section, .caption { fill: #555 }
.caption { font-style: italic }
.start { text-anchor: start }
.end { text-anchor: end }
"""


def schematic_svg(line: Line, drawing: Drawing) -> bytes:
    rows = list(_rows(drawing))
    width = max(sum(panel["width"] for panel in row) for _, row, _ in rows) + 2 * _MARGIN
    page = Element("svg", xmlns="http://www.w3.org/2000/svg")
    SubElement(page, "title").text = _printable(line.name)
    SubElement(page, "style").text = _STYLE
    SubElement(page, "rect", width="100%", height="100%", fill="#fff")
    _text(page, line.name, (_MARGIN, _MARGIN), 16, "title start")
    width = max(width, sizes.text_width(line.name, 16) + 2 * _MARGIN)
    y = _MARGIN + _HEADING
    for before, row, after in rows:
        top = min(panel["top"] + panel["shift"] for panel in row)
        x, titles = _MARGIN, y + sizes.TITLE_HEIGHT / 2
        for panel in row:
            place = f"translate({x:g} {y - top + panel['shift']:g})"
            _panel(group := SubElement(page, "g", transform=place), panel, line)
            for join in panel["joins"]:
                if panel is (row[0] if join["side"] == "left" else row[-1]):
                    _end(group, "continues", join["at"], join["side"])
            if panel["title"]:
                name = line.stations[panel["id"]].name
                _text(page, name, (x + panel["title"][0], titles), sizes.TITLE_FONT, "title")
            x += panel["width"]
        if before:
            name = line.stations[before].name
            _text(page, f"‹ {name}", (_MARGIN, titles), sizes.SWITCH_FONT, "caption start")
        if after:
            name = line.stations[after].name
            _text(page, f"{name} ›", (x, titles), sizes.SWITCH_FONT, "caption end")
        y += max(panel["bottom"] + panel["shift"] for panel in row) - top + _MARGIN
    page.attrib |= {"width": f"{width:g}", "height": f"{y:g}", "viewBox": f"0 0 {width:g} {y:g}"}
    indent(page, "")
    return bytes(tostring(page, encoding="utf-8", xml_declaration=True)) + b"\n"


def _rows(drawing: Drawing) -> Iterator[tuple[str | None, list[Panel], str | None]]:
    """Each with the stations before and after it in its strip. A line stays with its station."""
    limit = max(_ROW, *(panel["width"] for strip in drawing["strips"] for panel in strip))
    for strip in drawing["strips"]:
        row: list[Panel] = []
        before = last = None
        for panel in strip:
            if panel["kind"] == "station":
                full = sum(each["width"] for each in row) + panel["width"] > limit
                if last and (full or panel["new_row"]):
                    yield before, row, panel["id"]
                    before, row = last, []
                last = panel["id"]
            row.append(panel)
        yield before, row, None


def _panel(group: Element, panel: Panel, line: Line) -> None:
    for section in panel["sections"]:
        strokes = (stroke["points"] for stroke in section["strokes"])
        path = "".join("M" + " ".join(f"{x:g} {y:g}" for x, y in points) for points in strokes)
        look = "rail track" if section["id"] in line.station_tracks else "rail"
        shape = SubElement(group, "path", {"class": look, "d": path})
        SubElement(shape, "title").text = _printable(line.sections[section["id"]].name)
    for end in panel["ends"]:
        _end(group, end["kind"], end["at"], end["side"])
    for x, y in dict.fromkeys(switch["at"] for switch in panel["switches"]):
        SubElement(group, "circle", {"class": "switch", "cx": f"{x:g}", "cy": f"{y:g}", "r": "2"})
    for signal in panel["signals"]:
        _signal(group, signal, line)
    for fitting in panel["fittings"]:
        (x, y), (left, top) = fitting["at"], fitting["sign"]
        sign = "m-4-4 8 8m0-8-8 8" if fitting["id"] in line.crossings else "m-4 4 4-8 4 8z"
        SubElement(group, "path", d=f"M{x - 2:g} {y - 5:g}v10m4 0v-10M{left:g} {top:g}{sign}")
    for label in panel["labels"]:
        _text(group, label["text"], label["at"], label["size"], label["kind"])


def _signal(parent: Element, shape: SignalShape, line: Line) -> None:
    signal, (x, y) = line.signals[shape["id"]], shape["at"]
    ahead = 1 if shape["faces"] == "right" else -1
    group = SubElement(parent, "g", transform=f"translate({x:g} {y:g}) scale({ahead} 1)")
    group.set("class", "signal shunting" if signal.role is SignalKind.SHUNTING else "signal")
    SubElement(group, "path", d=f"M0.5-3.5v7M0.5 0H{sizes.MAST + 0.5:g}")
    for lamp in range(shape["lamps"]):
        SubElement(group, "circle", cx=f"{sizes.MAST + (lamp + 0.5) * sizes.LAMP:g}", r="3.9")
    anchor = "end" if ahead > 0 else "start"
    _text(parent, signal.name, (x - 2 * ahead, y), shape["name_size"], anchor)


def _end(group: Element, kind: str, at: Point, side: Side) -> None:
    place = f"translate({at[0]:g} {at[1]:g}) scale({1 if side == 'right' else -1} 1)"
    SubElement(group, "path", d=_ENDS[kind], transform=place)


def _text(group: Element, text: str, at: Point, size: float, look: str) -> None:
    attributes = {"class": look, "x": f"{at[0]:g}", "y": f"{at[1]:g}", "font-size": f"{size:g}"}
    SubElement(group, "text", attributes).text = _printable(text)


def _printable(text: str) -> str:
    """XML has no way to hold a control character."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
