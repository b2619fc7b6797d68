"""The executed graph on paper. It is laid out once, as shapes, and drawn as PDF or SVG."""

from typing import Literal

from peregon.formats.paperwork.words import Language
from peregon.graph.report.period import Period

GraphFormat = Literal["pdf", "svg"]
PaperSize = Literal["A3", "A4"]


def write_graph(period: Period, ending: GraphFormat, paper: PaperSize, language: Language) -> bytes:
    # reportlab is slow to import, and most starts never print.
    from peregon.formats.graph_sheet.layout import lay_out
    from peregon.formats.graph_sheet.pdf import write_pdf
    from peregon.formats.graph_sheet.svg import write_svg

    return (write_pdf if ending == "pdf" else write_svg)(lay_out(period, paper, language))
