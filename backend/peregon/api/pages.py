"""The front end's files."""

from fastapi import APIRouter, HTTPException
from fastapi.responses import FileResponse

from peregon.api.headers import DOCS_POLICY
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
_PAGE_HEADERS = {"Cache-Control": "no-cache"}
_DOCS_HEADERS = _PAGE_HEADERS | {"Content-Security-Policy": DOCS_POLICY}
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
    file = _PAGES.get(name, name)
    return _file("", file, _DOCS_HEADERS if file == "docs.html" else _PAGE_HEADERS)
