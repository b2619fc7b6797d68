"""Shapes as one SVG, its pages one below another."""

from xml.etree.ElementTree import Element, SubElement, tostring

from peregon.formats.graph_sheet.font import one_line, width_of
from peregon.formats.graph_sheet.shapes import INK, WHITE, Box, Document, Dot, Path, Shape, Text

_FAMILIES = "'Source Sans Pro', 'Source Sans 3', Calibri, Carlito, Arial, sans-serif"


def write_svg(document: Document) -> bytes:
    width, height = document.width, document.height * len(document.pages)
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width:g} {height:g}")
    _set(root, width=f"{width:g}mm", height=f"{height:g}mm", font_family=_FAMILIES)
    _set(root, stroke_linejoin="round", text_rendering="geometricPrecision")
    SubElement(root, "title").text = one_line(document.title)
    _add(root, "rect", width=width, height=height, fill=WHITE)
    for index, page in enumerate(document.pages):
        group = _add(root, "g", transform=f"translate(0 {index * document.height:g})")
        for shape in page:
            _draw(shape, group)
    data: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return data


def _draw(shape: Shape, page: Element) -> None:
    match shape:
        case Path(points, colour, width, dash):
            way = " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
            line = _add(page, "polyline", points=way, fill="none", stroke=colour)
            _set(line, stroke_width=width, stroke_dasharray=" ".join(map(str, dash)))
        case Box(left, top, right, bottom, colour, opacity):
            box = _add(page, "rect", x=left, y=top, width=right - left, height=bottom - top)
            _set(box, fill=colour, fill_opacity=opacity)
        case Dot(x, y, radius, colour):
            _add(page, "circle", cx=x, cy=y, r=radius, fill=colour, stroke=INK, stroke_width=0.1)
        case Text(x, y, text, size, colour, anchor, bold, angle):
            label = _add(page, "text", x=x, y=y, font_size=size, fill=colour, text_anchor=anchor)
            label.text = one_line(text)
            if bold:
                _set(label, font_weight=600)
            if angle:
                _set(label, transform=f"rotate({angle:.1f} {x:.2f} {y:.2f})")
            if len(text) > 1:  # a reader who lacks the font still gets each label at its width
                length = width_of(label.text, size, bold)
                _set(label, textLength=length, lengthAdjust="spacingAndGlyphs")


def _add(parent: Element, tag: str, **attributes: str | float) -> Element:
    _set(element := SubElement(parent, tag), **attributes)
    return element


def _set(element: Element, **attributes: str | float) -> None:
    for name, value in attributes.items():
        if text := value if isinstance(value, str) else f"{round(value, 2):g}":
            element.set(name.replace("_", "-"), text)
