"""A sheet as text."""

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text as Plain

from peregon.engineering.sheet import Text
from peregon.formats.design.document import DesignSheet
from peregon.formats.design.listing import Figure, Listing, listings
from peregon.formats.design.wording import Wording

_LONGEST_FOLDED = 40  # rows
_LEFT_OUT = Text(
    "{title}: {n} rows; see --format xlsx or json", "{title}: строк — {n}; см. --format xlsx, json"
)


def sheet_text(sheet: DesignSheet, say: Wording, console: Console) -> str:
    with console.capture() as captured:
        console.print(_plain(": ".join(filter(None, [sheet["title"], sheet["subject"]])), "bold"))
        for listing in listings(sheet, say):
            console.print()
            if listing.folded and len(listing.rows) > _LONGEST_FOLDED:
                console.print(_plain(say(_LEFT_OUT.fill(title=listing.title, n=len(listing.rows)))))
            elif listing.rows:
                console.print(_plain(listing.title, "bold"), _table(listing))
        if sheet["line_file"]:
            console.print(Plain(f"\n{say(Text('For the line file', 'Для файла участка'))}", "bold"))
            console.print(*map(_plain, sheet["line_file"].splitlines()), sep="\n", soft_wrap=True)
    return "".join(f"{row.rstrip()}\n" for row in captured.get().splitlines())


def _table(listing: Listing) -> Table:
    kept = [n for n in range(len(listing.header)) if any(row[n] for row in listing.rows)]
    columns = (
        Column(
            _plain(listing.header[n]),
            justify="right" if any(isinstance(row[n], Figure) for row in listing.rows) else "left",
            overflow="fold",
        )
        for n in kept
    )
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in listing.rows:
        cells = (row[n] for n in kept)
        table.add_row(*(_plain(cell.text if isinstance(cell, Figure) else cell) for cell in cells))
    return table


def _plain(text: str, style: str = "") -> Plain:
    """Neither markup nor a terminal's controls."""
    return Plain("".join(letter if letter.isprintable() else " " for letter in text), style)
