"""The fork server imports this, so that no command forked from it does the same work again."""

import gc

gc.disable()

from peregon.api.app import _routes  # noqa: E402
from peregon.cli.main import build_app  # noqa: E402

build_app()
_routes(True)
_routes(False)
gc.freeze()
gc.enable()
