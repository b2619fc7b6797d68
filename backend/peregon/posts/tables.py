"""Each post's signal table: the one that the line file names, or else the default."""

from peregon.formats.signal_table import load_tables
from peregon.line.model import Line
from peregon.protocol.signals.codec import Codec
from peregon.protocol.signals.default import default_table
from peregon.protocol.signals.table import SignalTable


class Tables:
    def __init__(self, line: Line) -> None:
        self._line, self._loaded = line, load_tables(line).tables
        self._codecs: dict[str, Codec] = {}

    def table(self, post: str) -> SignalTable:
        return self.codec(post).table

    def codec(self, post: str) -> Codec:
        if post not in self._codecs:
            table = self._loaded.get(post) or default_table(self._line, post)
            self._codecs[post] = Codec(self._line, table)
        return self._codecs[post]
