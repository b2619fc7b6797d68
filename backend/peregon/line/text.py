"""The one place that turns a user's file into text."""

import codecs
import re
import unicodedata
from pathlib import Path

MAX_FILE_BYTES = 16 * 1024 * 1024

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_BLANKS = {"\u00a0": " ", "\u202f": " ", "\u200b": "", "\ufeff": ""}


class UnreadableFile(ValueError):
    """The file is missing, too large, or not text."""


def read_text(path: Path) -> str:
    return decode_text(read_bytes(path, MAX_FILE_BYTES))


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            return within(file.read(limit + 1), limit)
    except OSError as error:
        raise UnreadableFile(f"cannot read the file: {error.strerror}") from error


def within(data: bytes, limit: int) -> bytes:
    if len(data) > limit:
        raise UnreadableFile(f"the file is larger than {limit // 2**20} MiB")
    return data


def decode_text(data: bytes) -> str:
    text = _decode(data).rstrip("\x1a")
    if "\x00" in text:
        raise UnreadableFile("this is not a text file; save it as UTF-8 text")
    text = re.sub(r"(?<!\r)\r++\n", "\n", text).replace("\r", "\n") if "\r" in text else text
    for blank, plain in _BLANKS.items():
        text = text.replace(blank, plain)
    return unicodedata.normalize("NFC", text)


def _decode(data: bytes) -> str:
    declared = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    try:
        return data.decode(declared or _unmarked_utf16(data) or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        problem = UnreadableFile(f"line {line} is in an unknown encoding; save the file as UTF-8")
        # Valid Cyrillic UTF-8 with a stray byte is a damaged file, not another code page.
        if declared or re.search(rb"(?:[\xd0\xd1][\x80-\xbf]){3}", data):
            raise problem from error
        text = data.decode("cp1251", errors="replace")
        if not _reads_as_russian(text):
            raise problem from error
        return text


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) < len(data) / 8 or min(even, odd) > len(data) / 100:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _reads_as_russian(text: str) -> bool:
    """KOI8-R read as Windows-1251 turns a word's case inside out; CP866 gives odd signs."""
    foreign = re.findall(r"[^\x00-\x7fА-яЁёІіЇїЄєЎў«»№–—…“”„’°•·§\u00a0]", text)
    inside_out = re.findall(r"\b[а-я][А-Я]{2,}", text)
    return not foreign and not inside_out
