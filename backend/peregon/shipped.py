"""Folders that live beside the package in a checkout, and inside it in a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def _locate(in_wheel: str, in_checkout: str) -> Path:
    installed = _PACKAGE / in_wheel
    return installed if installed.is_dir() else _PACKAGE.parent.parent / in_checkout


MIGRATIONS = _locate("migrations", "migrations")
FRONT_END = _locate("static", "frontend/dist")
