"""The fork server imports this, so that no centre forked from it compiles the routes again."""

from peregon.api.app import _routes

_routes(True)
_routes(False)
