"""The graph, its annex, the report and the order log, as files."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, TypeVar

from fastapi import APIRouter, Query, Response

from peregon.api.access import Runner
from peregon.api.downloads import MEDIA_TYPES, download
from peregon.api.filing import reading
from peregon.api.moments import From, Moment
from peregon.api.periods import LONGEST_GRAPH, LONGEST_REPORT, aside, empty_period, read_period
from peregon.formats.graph_sheet import GraphFormat, PaperSize, write_graph
from peregon.formats.paperwork.annex import AnnexTable, annex_sheets
from peregon.formats.paperwork.orders import order_sheet
from peregon.formats.paperwork.report import ReportTable, report_sheets
from peregon.formats.paperwork.words import Language, Words
from peregon.formats.sheets import Sheet, write_csv, write_xlsx
from peregon.graph.report.period import Period

Table = TypeVar("Table")
TableFormat = Annotated[Literal["xlsx", "csv"], Query(alias="format")]

router = APIRouter(prefix="/exports", default_response_class=Response)


def _files(*endings: str) -> dict[int | str, dict[str, Any]]:
    binary = {"schema": {"type": "string", "format": "binary"}}
    return {200: {"content": {MEDIA_TYPES[ending]: binary for ending in endings}}}


@router.get("/graph", responses=_files("pdf", "svg"))
async def export_graph(
    runner: Runner,
    start: From = None,
    to: Moment | None = None,
    ending: Annotated[GraphFormat, Query(alias="format")] = "pdf",
    paper: PaperSize = "A3",
    language: Language = "ru",
) -> Response:
    """The executed graph over the timetable, for at most 7 days."""
    period = await read_period(runner, start, to, LONGEST_GRAPH)
    data = await aside(lambda: write_graph(period, ending, paper, language))
    return download(data, _name("graph", period, ending))


@router.get("/annex", responses=_files("xlsx", "csv"))
async def export_annex(
    runner: Runner,
    start: From = None,
    to: Moment | None = None,
    ending: TableFormat = "xlsx",
    language: Language = "ru",
    table: AnnexTable = "events",
) -> Response:
    """For at most 31 days. A workbook has every table, and a CSV file the one named."""
    period = await read_period(runner, start, to, LONGEST_REPORT)
    data = await _written(lambda: annex_sheets(period, Words(language)), table, ending)
    return download(data, _name(f"annex-{table}" if ending == "csv" else "annex", period, ending))


@router.get("/report", responses=_files("xlsx", "csv"))
async def export_report(
    runner: Runner,
    start: From = None,
    to: Moment | None = None,
    ending: TableFormat = "xlsx",
    language: Language = "ru",
    table: ReportTable = "summary",
) -> Response:
    """For at most 31 days. A workbook has every table, and a CSV file the one named."""
    period = await read_period(runner, start, to, LONGEST_REPORT)
    data = await _written(lambda: report_sheets(period, Words(language)), table, ending)
    return download(data, _name(f"report-{table}" if ending == "csv" else "report", period, ending))


@router.get("/orders", responses=_files("xlsx", "csv"))
async def export_orders(
    runner: Runner,
    start: From = None,
    to: Moment | None = None,
    ending: TableFormat = "xlsx",
    language: Language = "ru",
) -> Response:
    """The order log for at most 31 days, with older orders that were still unacknowledged."""
    period = empty_period(runner, start, to, LONGEST_REPORT)
    orders = await (await reading(runner)).orders(period.start, period.end)
    data = await _written(lambda: {0: order_sheet(orders, period, Words(language))}, 0, ending)
    return download(data, _name("orders", period, ending))


async def _written(sheets: Callable[[], Mapping[Table, Sheet]], table: Table, ending: str) -> bytes:
    if ending == "csv":
        return await aside(lambda: write_csv(sheets()[table]))
    return await aside(lambda: write_xlsx(sheets().values()))


def _name(paper: str, period: Period, ending: str) -> str:
    return f"{period.line.id}-{paper}-{period.local(period.start):%Y-%m-%d-%H%M}.{ending}"
