"""The sheets of an XLSX workbook, with each cell as its author sees it.

openpyxl's streaming mode hides merged cells and formulas that have no value, and its full mode
builds every cell of a merged range, however large. So the XML is read here, within the limits.
"""

import posixpath
import re
from collections.abc import Callable
from datetime import date, timedelta
from functools import cache

from peregon.formats.timetable.archive import Files
from peregon.formats.timetable.findings import Findings
from peregon.formats.timetable.limits import MAX_CELLS, MAX_XML_TAGS, Budget
from peregon.formats.timetable.sheet import Sheet, cell_text
from peregon.formats.timetable.worksheet import Attributes, Part, Worksheet
from peregon.graph.timetable import DAY, clock_text

_BUILT_IN = {"2": "0.00", "4": "0.00"}
_BUILT_IN |= dict.fromkeys(("14", "15", "16", "17"), "d.m.y")
_BUILT_IN |= dict.fromkeys(("18", "19", "20", "21", "22", "45", "46", "47"), "h:mm")
_FIRST_REAL_DATE = 367  # below it, the whole part counts days of running


def read_workbook(files: Files, findings: Findings) -> list[Sheet]:
    tags, cells = Budget(MAX_XML_TAGS, "XML tags"), Budget(MAX_CELLS, "cells")

    def part(name: str) -> Part:
        return Part(name, files.read(name), tags)

    targets, by_kind = {}, {}
    for link in part("xl/_rels/workbook.xml.rels").elements("Relationship"):
        target = posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:].lower()
        kind = link.get("Type", "").rpartition("/")[2]
        by_kind[kind] = target
        if kind == "worksheet":
            targets[link.get("Id")] = target
    strings = _strings(part(by_kind["sharedStrings"])) if "sharedStrings" in by_kind else []
    formats = _formats(part(by_kind["styles"])) if "styles" in by_kind else {}
    book = part("xl/workbook.xml")
    is_1904 = any(pr.get("date1904") in ("1", "true") for pr in book.elements("workbookPr"))
    epoch, numeric = date(1904, 1, 1) if is_1904 else date(1899, 12, 30), set[str]()
    show = _shower(strings, formats, epoch, numeric)
    sheets = []
    for entry in book.elements("sheet"):
        name = cell_text(entry.get("name", ""))
        link_id = next((value for key, value in entry.items() if key.endswith(":id")), None)
        if entry.get("state", "visible") != "visible":
            findings.warn("", f"sheet '{name}' is hidden, and is not used")
        elif link_id in targets and (
            rows := Worksheet(show, cells).read(part(targets.pop(link_id)))
        ):
            sheets.append(Sheet(rows, name, numeric=numeric))
    return sheets


def _strings(part: Part) -> list[str]:
    strings: list[str] = []

    def end(tag: str, text: str) -> None:
        if tag == "si":
            strings.append(text)

    part.parse(lambda tag, attributes: None, end, gathered="si")
    return strings


def _formats(part: Part) -> dict[str, str]:
    """Each cell style's number format, without its colours and quoted words."""
    codes, styles, in_cell_styles = dict(_BUILT_IN), list[str](), False

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal in_cell_styles
        if tag == "numFmt" and not styles:
            code = attributes.get("formatCode", "")[:255].lower()
            codes[attributes.get("numFmtId", "")] = re.sub(r'".*?"|\\.|\[(?!h+\]).*?\]', "", code)
        elif tag in ("cellXfs", "cellStyleXfs"):
            in_cell_styles = tag == "cellXfs"
        elif tag == "xf" and in_cell_styles:
            styles.append(codes.get(attributes.get("numFmtId", ""), ""))

    part.parse(start)
    return {str(index): code for index, code in enumerate(styles)}


def _shower(
    strings: list[str], formats: dict[str, str], epoch: date, numeric: set[str]
) -> Callable[[str, str, str], str]:
    @cache
    def show(kind: str, style: str, value: str) -> str:
        if kind == "s":
            value = strings[int(value)]
        elif kind == "n":
            numeric.add(text := _number_text(float(value), formats.get(style, ""), epoch))
            return text
        # Excel writes a control character, such as a carriage return, as _x000D_.
        return cell_text(re.sub(r"_x00[01][0-9A-F]_", " ", value))

    return show


def _number_text(number: float, code: str, epoch: date) -> str:
    is_time, is_date = bool(re.search(r"h|:s", code)), bool(re.search(r"[dy]", code))
    if is_time and 0 <= number < _FIRST_REAL_DATE:
        seconds = round(number * DAY)
        # `4.25` typed into a cell that is formatted for times is stored as four days and a quarter.
        if number >= 2 and "[h" not in code and round(number, 2) == number:
            return f"{number:.2f}"
        return clock_text(seconds)
    if (is_time or is_date) and 0 <= number < 2_000_000:
        days, seconds = divmod(round(number * DAY), DAY)
        day = (epoch + timedelta(days)).isoformat()
        return f"{day} {clock_text(seconds)}" if is_time or seconds else day
    if code.endswith("0.00") and number < 48:
        return f"{number:.2f}" if round(number, 2) == round(number, 9) else f"{number:.9f}"
    return f"{number:.9f}".rstrip("0").removesuffix(".")[:30]
