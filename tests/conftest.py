import os

import pytest

from tests.support import postgres
from tests.support.lines import line_named
from tests.support.panel import Panel
from tests.support.server import Server
from tests.support.shift import Shift


@pytest.fixture(scope="session")
def postgres_server():
    programs = postgres.find_programs()
    if programs is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PostgreSQL is not installed")
    with postgres.cluster(programs, durable=False) as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/peregon.sqlite3"
    return request.getfixturevalue("postgres_database")


@pytest.fixture
def postgres_database(postgres_server):
    yield (url := postgres.new_database(postgres_server))
    postgres.drop_database(url)


@pytest.fixture
def start_server(database):
    servers = []

    def start(line=None):
        servers.append(Server(line or line_named("loops"), database))
        return servers[-1]

    yield start
    for server in servers:
        server.stop()


@pytest.fixture
def server(start_server):
    return start_server()


@pytest.fixture
def loops():
    return Panel(line_named("loops"))


@pytest.fixture
def open_shift(tmp_path):
    shifts = []

    def begin(trains=None, line=None, database=None):
        address = database or f"sqlite:///{tmp_path}/peregon.sqlite3"
        shifts.append(Shift(line or line_named("loops"), trains or {}, address))
        return shifts[-1]

    yield begin
    for shift in shifts:
        shift.close()


def pytest_collection_modifyitems(items):
    """The slow folders go first, so that neither worker is left alone with one at the end."""
    slow = ("scenarios", "cli", "browser")
    items.sort(key=lambda item: item.path.parent.name not in slow)
