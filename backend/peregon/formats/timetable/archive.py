"""The files of a zip or a folder, read within the limits. Nothing is unpacked to disk."""

import io
import struct
import zipfile
import zlib
from collections.abc import Collection
from itertools import chain
from pathlib import Path
from typing import Protocol

from peregon.formats.timetable.limits import MAX_MEMBERS, MAX_PACKING, MAX_UNPACKED_BYTES, MIB
from peregon.line.text import UnreadableFile, read_bytes

_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, ValueError, RuntimeError)
_TOO_LARGE = f"the timetable is larger than {MAX_UNPACKED_BYTES // MIB} MiB when unpacked"


class Files(Protocol):
    @property
    def names(self) -> Collection[str]:
        """In lower case, with forward slashes."""

    def read(self, name: str) -> bytes: ...


class Folder:
    def __init__(self, path: Path) -> None:
        found = chain(path.glob("*.[tT][xX][tT]"), path.glob("*/*.[tT][xX][tT]"))
        self.names = {file.relative_to(path).as_posix().lower(): file for file in found}
        self._left = MAX_UNPACKED_BYTES

    def read(self, name: str) -> bytes:
        try:
            data = read_bytes(self.names[name], MAX_UNPACKED_BYTES)
        except UnreadableFile as error:
            raise UnreadableFile(f"{name}: {error}") from error
        self._left -= len(data)
        if self._left < 0:
            raise UnreadableFile(_TOO_LARGE)
        return data


class Archive:
    def __init__(self, data: bytes) -> None:
        # Counted before zipfile builds an object for each entry.
        if data.count(b"PK\x01\x02") > MAX_MEMBERS:
            raise UnreadableFile(f"the archive holds more than {MAX_MEMBERS:,} files")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE as error:
            raise UnreadableFile("the zip or XLSX file is damaged or cut short") from error
        members = self._zip.infolist()
        for member in members:
            packed = min(member.compress_size, len(data))
            if member.file_size > max(4 * MIB, packed * MAX_PACKING):
                raise UnreadableFile(
                    f"the archive is refused as a zip bomb: {member.filename} would unpack to "
                    f"{member.file_size // MIB:,} MiB, over {MAX_PACKING} times its packed size"
                )
        self.names = {member.filename.replace("\\", "/").lower(): member for member in members}
        self._left = MAX_UNPACKED_BYTES

    def read(self, name: str) -> bytes:
        if (member := self.names.get(name)) is None:
            raise UnreadableFile(f"the archive is damaged: {name} is missing")
        self._left -= member.file_size
        if self._left < 0:
            raise UnreadableFile(_TOO_LARGE)
        if member.flag_bits & 1:
            raise UnreadableFile("the archive has a password; save it without one")
        # zipfile bounds only deflate's output; bzip2 and LZMA would unpack whole.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UnreadableFile(f"{name} is packed by an unusual method; make an ordinary zip")
        try:
            with self._zip.open(member) as file:
                # A header that understates the size fails its checksum here, with no more unpacked.
                return file.read(member.file_size + 1)
        except _DAMAGE as error:
            raise UnreadableFile(
                f"the archive is damaged: {name} does not match its stated size or checksum"
            ) from error
