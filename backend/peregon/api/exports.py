"""The graph, its annex, the report and the order log, as files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeVar

from fastapi import APIRouter, Depends, Query, Response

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


@dataclass
class _Tables:
    """What every export of tables is asked with."""

    runner: Runner
    start: From = None
    to: Moment | None = None
    ending: Annotated[Literal["xlsx", "csv"], Query(alias="format")] = "xlsx"
    language: Language = "ru"

    async def export(
        self, paper: str, sheets: Callable[[Period, Words], Mapping[Table, Sheet]], table: Table
    ) -> Response:
        period = await read_period(self.runner, self.start, self.to, LONGEST_REPORT)
        made = await aside(lambda: sheets(period, Words(self.language)))
        if self.ending == "csv":
            return await self.file(f"{paper}-{table}", period, [made[table]])
        return await self.file(paper, period, list(made.values()))

    async def file(self, paper: str, period: Period, sheets: list[Sheet]) -> Response:
        is_csv = self.ending == "csv"
        data = await aside(lambda: write_csv(sheets[0]) if is_csv else write_xlsx(sheets))
        return download(data, _name(paper, period, self.ending))


Tables = Annotated[_Tables, Depends()]


@router.get("/annex", responses=_files("xlsx", "csv"))
async def export_annex(asked: Tables, table: AnnexTable = "events") -> Response:
    """For at most 31 days. A workbook has every table, and a CSV file the one named."""
    return await asked.export("annex", annex_sheets, table)


@router.get("/report", responses=_files("xlsx", "csv"))
async def export_report(asked: Tables, table: ReportTable = "summary") -> Response:
    """For at most 31 days. A workbook has every table, and a CSV file the one named."""
    return await asked.export("report", report_sheets, table)


@router.get("/orders", responses=_files("xlsx", "csv"))
async def export_orders(asked: Tables) -> Response:
    """The order log for at most 31 days, with older orders that were still unacknowledged."""
    period = empty_period(asked.runner, asked.start, asked.to, LONGEST_REPORT)
    orders = await (await reading(asked.runner)).orders(period.start, period.end)
    sheet = await aside(lambda: order_sheet(orders, period, Words(asked.language)))
    return await asked.file("orders", period, [sheet])


def _name(paper: str, period: Period, ending: str) -> str:
    return f"{period.line.id}-{paper}-{period.local(period.start):%Y-%m-%d-%H%M}.{ending}"
