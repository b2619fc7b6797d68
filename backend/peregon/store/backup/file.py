"""The backup file: gzipped lines of JSON. Later releases must go on reading this format.

A heading comes first. Each table is an object that names its columns, and then an array for each
row. The last line holds the SHA-256 of all the others.
"""

import gzip
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from hashlib import sha256
from typing import IO, Any, NamedTuple

from pydantic import BaseModel, ValidationError
from pydantic_core import from_json, to_json

from peregon.errors import Explained

FORMAT = "peregon-backup"
VERSION = 1
PART = 2**21  # bytes of rows that are handled together

_GZIP, _BOM = b"\x1f\x8b", b"\xef\xbb\xbf"
_LONGEST_HEADING = 4096


class BackupError(Explained):
    pass


class Heading(BaseModel):
    format: str = FORMAT
    version: int = VERSION
    revision: str  # of the schema
    release: str
    taken: float


class Part(NamedTuple):
    table: str
    columns: list[str]
    rows: list[list[Any]]


class BackupWriter:
    def __init__(self, packed: gzip.GzipFile) -> None:
        self._packed, self._digest = packed, sha256()

    def write(self, lines: Iterable[Any]) -> int:
        """Returns their size."""
        text = b"".join(to_json(line) + b"\n" for line in lines)
        self._digest.update(text)
        return self._packed.write(text)

    def begin_table(self, name: str, columns: Sequence[str]) -> None:
        self.write([{"table": name, "columns": columns}])

    def end(self) -> None:
        self.write([{"sha256": self._digest.hexdigest()}])


@contextmanager
def writing(file: IO[bytes], heading: Heading) -> Iterator[BackupWriter]:
    with gzip.GzipFile("", "wb", 3, file) as packed:
        writer = BackupWriter(packed)
        writer.write([heading])
        yield writer
        writer.end()


class BackupReader:
    """Takes the file unpacked too, as a browser or an editor may have left it."""

    def __init__(self, file: IO[bytes], name: str) -> None:
        self._file, self.name = file, name
        with self._noticing_damage():
            first = self._from_the_start().readline(_LONGEST_HEADING)
        try:
            said = from_json(first.removeprefix(_BOM))
        except ValueError:
            said = None
        if not isinstance(said, dict) or said.get("format") != FORMAT:
            raise BackupError(f"{name} is not a file that `peregon backup` wrote")
        if said.get("version") != VERSION:
            raise BackupError(f"{name} is from a later release, {said.get('release')}")
        try:
            self.heading = Heading.model_validate(said)
        except ValidationError as error:
            raise self._damaged("its heading is incomplete") from error

    def check(self) -> None:
        for _ in self._lines():
            pass

    def parts(self) -> Iterator[Part]:
        """Damage may show only at the end, so commit nothing before that."""
        part, size, lines = Part("", [], []), 0, self._lines()
        next(lines)
        for line in lines:
            try:
                said = from_json(line)
                begun = None if isinstance(said, list) else Part(said["table"], said["columns"], [])
            except (ValueError, LookupError, TypeError) as error:
                raise self._damaged("a line is neither a row nor a table") from error
            if part.rows and (begun or size > PART):
                yield part
                part, size = part._replace(rows=[]), 0
            if begun:
                part = begun
            elif len(said) != len(part.columns):
                raise self._damaged(f"a row does not fit the table '{part.table}'")
            else:
                part.rows.append(said)
                size += len(line)
        if part.rows:
            yield part

    def _lines(self) -> Iterator[bytes]:
        """All but the last, which is checked against them."""
        digest, last = sha256(), b""
        with self._noticing_damage():
            for raw in self._from_the_start():
                if line := raw.removeprefix(_BOM).strip():
                    if last:
                        digest.update(last + b"\n")
                        yield last
                    last = line
        if not last.startswith(b'{"sha256":') or not last.endswith(b"}"):
            raise self._damaged("it is cut short")
        if last != to_json({"sha256": digest.hexdigest()}):
            raise self._damaged("its checksum does not match")

    def _from_the_start(self) -> IO[bytes] | gzip.GzipFile:
        self._file.seek(0)
        is_packed = self._file.read(2) == _GZIP
        self._file.seek(0)
        return gzip.GzipFile(fileobj=self._file, mode="rb") if is_packed else self._file

    @contextmanager
    def _noticing_damage(self) -> Iterator[None]:
        try:
            yield
        except EOFError as error:
            raise self._damaged("it is cut short") from error
        except (gzip.BadGzipFile, zlib.error) as error:
            raise self._damaged("it does not unpack") from error

    def _damaged(self, how: str) -> BackupError:
        return BackupError(f"{self.name} is damaged: {how}")
