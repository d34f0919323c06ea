from contextlib import closing

import pytest

from impl.databases import databases
from impl.index import engines


@pytest.fixture(scope="session")
def server(needs):
    with engines.postgresql(needs(engines.postgresql_programs(), "PostgreSQL (apt-get install postgresql)")) as running:
        yield running


@pytest.fixture
def postgresql(server):
    with closing(databases.PostgreSQL(server.url)) as database:
        database.empty()
        yield database


@pytest.fixture
def sqlite(tmp_path):
    with closing(databases.SQLite(tmp_path / "shop.sqlite")) as database:
        yield database


@pytest.fixture
def duckdb(tmp_path):
    with closing(databases.DuckDB(tmp_path / "shop.duckdb")) as database:
        yield database


@pytest.fixture(params=["postgresql", "sqlite", "duckdb"])
def database(request):
    return request.getfixturevalue(request.param)
