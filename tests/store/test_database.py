import asyncio

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from peregon.store.database import StoreError, database_url, open_database, sole_centre
from peregon.store.tables import metadata


def on(database, action):
    async def main():
        async with open_database(database_url(None, database)) as engine, engine.begin() as link:
            return await link.run_sync(action)

    return asyncio.run(main())


def test_the_migrations_build_exactly_the_tables_that_the_code_uses(database):
    assert (
        on(database, lambda link: compare_metadata(MigrationContext.configure(link), metadata))
        == []
    )


def test_a_database_from_a_later_release_is_refused(database):
    on(database, lambda link: link.execute(text("UPDATE alembic_version SET version_num = '9999'")))

    with pytest.raises(StoreError, match="later release"):
        on(database, lambda link: None)


def test_sqlite_commits_to_the_disk(tmp_path):
    def pragmas(link):
        return [link.scalar(text(f"PRAGMA {name}")) for name in ("journal_mode", "synchronous")]

    assert on(f"sqlite:///{tmp_path}/db", pragmas) == ["wal", 2]


def test_a_file_that_is_no_database_is_named_and_left_alone(tmp_path):
    (tmp_path / "db").write_text("notes " * 100)

    with pytest.raises(StoreError, match="not a database"):
        on(f"sqlite:///{tmp_path}/db", lambda link: None)
    assert (tmp_path / "db").read_text() == "notes " * 100


def test_a_second_centre_on_one_folder_is_refused(tmp_path):
    url = database_url(tmp_path, None)

    with sole_centre(url), pytest.raises(StoreError, match="already running"), sole_centre(url):
        pass
