from functools import partial

import pytest

from peregon.cli.hosting import Host
from peregon.cli.settings import DEFAULT_SETTINGS
from tests.support.lines import line_named
from tests.support.server import Server


@pytest.fixture
def host_with(request, tmp_path, monkeypatch):
    """A centre on SQLite alone, for what does not depend on the database."""

    def start(settings=DEFAULT_SETTINGS):
        monkeypatch.setattr("tests.support.server.Host", partial(Host, settings=settings))
        server = Server(line_named("loops"), f"sqlite:///{tmp_path}/peregon.sqlite3")
        request.addfinalizer(server.stop)
        return server

    return start
