"""The examples of docs/sql.md."""

import re
import shutil
import subprocess
import sys
from contextlib import closing

import duckdb
import pytest
import sqlalchemy
from sqlalchemy import orm

import forebear
from impl.databases.databases import DuckDB, PostgreSQL, SQLite, differences
from manual import ROOT, blocks, run_examples

QUESTIONS, REMOVAL = blocks("sql.md", "sql")
WITH_SQLALCHEMY, WITH_DJANGO = blocks("sql.md", "python")
DIFFERENCES = differences("categories", parent="parent_id")


def statements(script):
    return script.split(";\n")[:-1]


def open_shop(database):
    database.run(*statements((ROOT / "docs/examples/shop.sql").read_text()))


def for_database(example, database):
    """Only PostgreSQL needs the lock."""
    return example if isinstance(database, PostgreSQL) else re.sub(".*LOCK TABLE.*\n", "", example)


def test_the_examples_run(cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    monkeypatch.chdir(tmp_path)
    with closing(SQLite("shop.db")) as database:
        open_shop(database)
    assert cli("label", "docs/examples/stock.csv", "--bits", 31, "-o", "stock.parquet").code == 0
    run_examples("sql.md", cli)

    query, command = re.fullmatch(r'duckdb -c "(.*)\$\(forebear (.*)\)"\n', *blocks("sql.md", "sh")).groups()
    with duckdb.connect() as connection:
        assert sorted(connection.execute(query + cli(*command.split()).out).fetchall()) == [("shears",), ("spades",)]


def test_the_questions_and_the_removal(database):
    open_shop(database)
    if isinstance(database, DuckDB):
        database.run("DROP INDEX categories_by_parent")
    before = database.dump()
    database.sync("categories")
    products, breadcrumbs, two_levels, totals = statements(QUESTIONS.replace(":id", database.placeholder))
    assert sorted(database.rows(products, 2)) == [("Border spade",), ("Gloves",)]
    assert database.rows(breadcrumbs, 6) == [("Garden",), ("Seeds",), ("Herbs",), ("Basil",)]
    assert sorted(database.rows(two_levels, 1)) == [(2,), (3,), (4,), (5,)]
    assert sorted(database.rows(totals, 1)) == [(2, 38), (3, 3)]
    database.run(*statements(REMOVAL))
    assert database.dump() == before


class Base(orm.DeclarativeBase):
    pass


class Category(Base):
    __tablename__ = "categories"
    id: orm.Mapped[int] = orm.mapped_column(primary_key=True)
    parent_id: orm.Mapped[int | None]
    name: orm.Mapped[str]


@pytest.mark.parametrize("database", ["postgresql", "sqlite"], indirect=True)
def test_sqlalchemy(database):
    open_shop(database)
    before, example = database.dump(), for_database(WITH_SQLALCHEMY, database)
    url = database.argument.replace("://", "+psycopg://")
    engine = sqlalchemy.create_engine(url if "://" in url else f"sqlite:///{url}", poolclass=sqlalchemy.NullPool)
    names = {"engine": engine, "Session": orm.Session, "text": sqlalchemy.text, "Category": Category}
    with pytest.raises(ZeroDivisionError):
        exec(example + "    1 / 0\n", names | {"forebear": forebear})
    assert database.dump() == before
    exec(example, names | {"forebear": forebear})
    assert (database.rows("SELECT count(*) FROM categories"), database.rows(DIFFERENCES)) == ([(7,)], [])


DJANGO_PROJECT = """
import sys, django, forebear
from django.conf import settings
settings.configure(DATABASES={"default": eval(sys.argv[1])}, DEBUG=True)
django.setup()
from django.db import connection, models, transaction
from django.db.models.expressions import RawSQL

class Category(models.Model):
    parent = models.ForeignKey("self", models.CASCADE, null=True)
    name = models.TextField()
    class Meta:
        app_label, db_table = "shop", "categories"

class Product(models.Model):
    category = models.ForeignKey(Category, models.CASCADE)
    class Meta:
        app_label = "shop"

with connection.schema_editor() as editor:
    editor.create_model(Category)
    editor.create_model(Product)
Category.objects.bulk_create([Category(id=1, name="Garden"), Category(id=2, parent_id=1, name="Tools")])
try:
    exec(sys.argv[2].partition("\\n\\n")[0] + "\\n    1 / 0")
except ZeroDivisionError:
    print(Category.objects.count(), "categories_forebear" in connection.introspection.table_names())
exec(sys.argv[2])
Product.objects.bulk_create([Product(id=1, category_id=1), Product(id=2, category_id=7)])
print([product.id for product in products])
"""


@pytest.mark.parametrize("database", ["postgresql", "sqlite"], indirect=True)
def test_django(database):
    """It runs apart, since a process has only one set of Django's settings."""
    settings = {"ENGINE": "django.db.backends.sqlite3", "NAME": database.argument}
    if isinstance(database, PostgreSQL):
        url = sqlalchemy.make_url(database.argument)
        settings = {"ENGINE": "django.db.backends.postgresql", "NAME": url.database, "HOST": url.host}
        settings |= {"PORT": url.port, "USER": url.username, "PASSWORD": url.password}
    command = [sys.executable, "-c", DJANGO_PROJECT, repr(settings), for_database(WITH_DJANGO, database)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (done.stderr, done.stdout) == ("", "2 False\n[2]\n")
    assert database.rows(DIFFERENCES) == []
