"""The front end's files."""

from fastapi import APIRouter, HTTPException
from fastapi.responses import FileResponse

from peregon.shipped import FRONT_END

router = APIRouter(include_in_schema=False)

_PAGES = dict.fromkeys(
    (
        "",
        "mimic",
        "graph",
        "sign-in",
        "tablet",
        "admin",
        "training",
        "timetable",
        "orders",
        "reports",
        "journal",
        "replay",
        "links",
        "overview",
        "engineering",
    ),
    "index.html",
) | {"docs": "docs.html"}
# A page in another site's frame could be clicked through unseen.
_PAGE_HEADERS = {"Cache-Control": "no-cache", "X-Frame-Options": "DENY"}
# Vite puts a hash of its contents into each asset's name.
_ASSET_HEADERS = {"Cache-Control": "public, max-age=31536000, immutable"}


def _file(folder: str, name: str, headers: dict[str, str]) -> FileResponse:
    directory = FRONT_END / folder
    if not directory.is_dir():
        raise HTTPException(503, "the front end is not built; run `make install`")
    if name not in {path.name for path in directory.iterdir() if path.is_file()}:
        raise HTTPException(404, "there is no such page")
    return FileResponse(directory / name, headers=headers)


@router.get("/assets/{name}")
def asset(name: str) -> FileResponse:
    return _file("assets", name, _ASSET_HEADERS)


@router.get("/")
@router.get("/{name}")
def page(name: str = "") -> FileResponse:
    return _file("", _PAGES.get(name, name), _PAGE_HEADERS)
