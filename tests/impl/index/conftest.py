from contextlib import closing

import pytest

from impl.index import engines


@pytest.fixture(scope="package")
def postgresql(needs):
    with engines.postgresql(needs(engines.postgresql_programs(), "PostgreSQL (apt-get install postgresql)")) as server:
        yield server


@pytest.fixture(params=["DuckDB", "SQLite", "PostgreSQL"])
def engine(request):
    if request.param == "PostgreSQL":
        yield request.getfixturevalue("postgresql")
    else:
        with closing(getattr(engines, request.param)()) as database:
            yield database
