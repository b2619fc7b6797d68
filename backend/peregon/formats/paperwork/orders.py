"""The order log (ДУ-58) as a table."""

from collections.abc import Iterable

from peregon.formats.paperwork.words import Words
from peregon.formats.sheets import Cell, Sheet
from peregon.graph.report.period import Period
from peregon.protocol.papers.orders import Acknowledgement, OrderView


def order_sheet(orders: Iterable[OrderView], period: Period, say: Words) -> Sheet:
    header = say.each("Number", "Time", "Kind", "Addressees", "Copy", "Text", "Author")
    header += say.each("Acknowledged", "Awaited", "In effect", "Cancelled")
    return Sheet(say("Orders"), header, [_row(order, period) for order in orders], 1)


def _row(order: OrderView, period: Period) -> list[Cell]:
    taken = order["acknowledged"]
    return [
        order["number"],
        period.local(order["issued"]["time"]),
        order["title"],
        ", ".join(map(period.station_name, order["stations"])),
        order["copy_to"],
        order["text"],
        order["issued"]["by"],
        "; ".join(_taken(station, word, period) for station, word in taken.items()),
        ", ".join(period.station_name(s) for s in order["stations"] if s not in taken),
        period.local(order["in_effect"]) if order["in_effect"] else None,
        order.get("cancelled_by"),
    ]


def _taken(station: str, word: Acknowledgement, period: Period) -> str:
    who = f"{word['repeated_by']} ({word['by']})" if "repeated_by" in word else word["by"]
    return f"{period.station_name(station)}: {who}, {period.local(word['time']):%Y-%m-%d %H:%M}"
