"""A database that a release has synced keeps working in every later one. The files in version_*/ never change."""

from pathlib import Path

from impl.databases.databases import differences

HERE = Path(__file__).parent


def test_a_database_of_version_1_is_up_to_date_and_takes_changes(cli, sqlite):
    sqlite.connection.executescript((HERE / "version_1/sqlite.sql").read_text(encoding="utf-8"))
    first, updated = HERE.parent / "index/version_1/paper.parquet", HERE.parent / "index/version_3/updated.parquet"
    assert sqlite.command(cli, "tree", "--check").code == 0
    assert sqlite.command(cli, "copy", "--from", first, "--check").code == 0

    sqlite.run("INSERT INTO tree (code, up) VALUES (5, 4)")
    assert (sqlite.sync()["defined"], sqlite.command(cli, "copy", "--from", updated).code) == ([], 0)
    edges = "(SELECT code, nullif(up, code) AS up FROM tree)"
    assert sqlite.rows(differences(edges=edges, key="code", parent="up")) == []
