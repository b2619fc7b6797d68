"""Answers that a browser saves as a file."""

import re
from urllib.parse import quote

from fastapi import Response

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pdf": "application/pdf",
    "svg": "image/svg+xml",
}


def download(data: bytes, filename: str) -> Response:
    """The media type follows from the name's ending."""
    plain = re.sub(r"[^A-Za-z0-9._-]", "_", filename)
    names = f"filename=\"{plain}\"; filename*=UTF-8''{quote(filename, safe='')}"
    return Response(
        data,
        media_type=MEDIA_TYPES.get(filename.rpartition(".")[2], "application/octet-stream"),
        headers={"Content-Disposition": f"attachment; {names}", "Cache-Control": "no-store"},
    )
