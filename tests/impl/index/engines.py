"""Three databases behind one interface."""

import io
import os
import secrets
import shutil
import socket
import sqlite3
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq


def by_labels(condition, wanted="id"):
    return f"SELECT {wanted} FROM nodes WHERE {condition}"


def by_recursion(node, wanted="id"):
    return (
        f"WITH RECURSIVE below(id) AS (SELECT id FROM edges WHERE parent = {node} "
        f"UNION ALL SELECT edges.id FROM edges JOIN below ON edges.parent = below.id) SELECT {wanted} FROM below"
    )


class _Engine:
    """`create(table, title=(type, values), …)` makes a table anew, and `rows(query)` gives the sorted result."""

    def load_nodes(self, parquet):
        """The table `nodes`, from an index."""
        ids, labels = (column.to_numpy() for column in pq.ParquetFile(parquet).read(["id", "label"]).columns)
        self.create("nodes", id=("BIGINT", ids), label=("INTEGER" if labels.itemsize == 4 else "BIGINT", labels))
        self.execute(["CREATE INDEX nodes_by_label ON nodes (label, id)", self.analyze.format("nodes")])

    def load_edges(self, parents, folder):
        """The table `edges`, with the parents that a CTE needs."""
        self.create("edges", id=("BIGINT", range(len(parents))), parent=("BIGINT", parents))
        self.execute(["CREATE INDEX edges_by_parent ON edges (parent, id)", self.analyze.format("edges")])

    def create(self, table, **columns):
        declared = ", ".join(f"{title} {kind}" for title, (kind, _) in columns.items())
        self.execute([f"DROP TABLE IF EXISTS {table}", f"CREATE TABLE {table} ({declared})"])
        types = {"UBIGINT": pa.uint64()}
        self._fill(
            table, pa.table({title: pa.array(values, types.get(kind)) for title, (kind, values) in columns.items()})
        )

    def answers(self, queries):
        """The sorted first column of each query's result."""
        return [[row[0] for row in rows] for rows in self._results(queries)]

    def rows(self, query):
        return self._results([query])[0]


class _InProcess(_Engine):
    analyze = "ANALYZE {}"

    def execute(self, statements):
        for statement in statements:
            self.connection.execute(statement)

    def close(self):
        self.connection.close()

    def _results(self, queries):
        return [sorted(self.connection.execute(query).fetchall()) for query in queries]


class DuckDB(_InProcess):
    """An index and its parents are Parquet files, read in place."""

    dialect = "duckdb"

    def __init__(self):
        self.connection = duckdb.connect()

    def load_nodes(self, parquet):
        self.connection.read_parquet(str(parquet)).create_view("nodes")

    def load_edges(self, parents, folder):
        pq.write_table(pa.table({"id": range(len(parents)), "parent": parents}), folder / "edges.parquet")
        self.connection.read_parquet(str(folder / "edges.parquet")).create_view("edges")

    def _fill(self, table, rows):
        self.connection.from_arrow(rows).insert_into(table)


class SQLite(_InProcess):
    dialect = "sqlite"

    def __init__(self):
        self.connection = sqlite3.connect(":memory:", cached_statements=0)

    def bytes_used(self):
        pages = "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count"
        return self.rows(f"{pages}, pragma_page_size")[0][0]

    def plan(self, query):
        return "\n".join(row[-1] for row in self.connection.execute(f"EXPLAIN QUERY PLAN {query}"))

    def _fill(self, table, rows):
        insert = f"INSERT INTO {table} VALUES ({', '.join('?' * rows.num_columns)})"
        with self.connection:
            self.connection.executemany(insert, zip(*rows.to_pydict().values(), strict=True))


class PostgreSQL(_Engine):
    """Talks through psql, so that no driver is needed. Its results are integers, booleans and NULL."""

    dialect = "postgresql"
    analyze = "VACUUM ANALYZE {}"

    def __init__(self, psql, environment):
        self._command = [psql, "--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1"]
        self._environment = environment
        self.url = "postgresql://{PGUSER}:{PGPASSWORD}@{PGHOST}:{PGPORT}/{PGDATABASE}".format(**environment)

    def execute(self, statements):
        self.run(_script(statements))

    def bytes_used(self):
        return int(self.run("SELECT sum(pg_relation_size(relid) + pg_indexes_size(relid)) FROM pg_stat_user_tables"))

    def plan(self, query):
        return self.run(f"EXPLAIN {query}")

    def run(self, script):
        return _run(self._command, input=script, env=self._environment)

    def _fill(self, table, rows):
        text = io.BytesIO()
        pyarrow.csv.write_csv(rows, text)
        self.run(f"COPY {table} FROM STDIN (FORMAT csv, HEADER);\n{text.getvalue().decode()}\\.\n")

    def _results(self, queries):
        printed = self.run("".join(f"{query};\n\\echo end\n" for query in queries))
        return list(map(_rows, printed.split("end\n")[:-1]))


def _rows(printed):
    return sorted(tuple(map(_value, line.split("|"))) for line in printed.splitlines())


def _value(cell):
    return cell == "t" if cell in ("t", "f") else int(cell) if cell else None


def _script(statements):
    return "".join(f"{statement};\n" for statement in statements)


def _run(command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def postgresql_programs():
    """The folder of PostgreSQL's programs, which Debian keeps off the PATH; None if there is none."""
    found = [*filter(None, [shutil.which("initdb")]), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))]
    return Path(found[-1]).resolve().parent if found else None


@contextmanager
def postgresql(programs):
    """A throw-away cluster on a free port of the loopback address."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    password = secrets.token_hex()
    environment = {"LC_ALL": "C", "PGHOST": "127.0.0.1", "PGPORT": str(port), "PGDATABASE": "postgres"}
    environment |= {"PGUSER": "forebear", "PGPASSWORD": password}
    with tempfile.TemporaryDirectory() as folder:
        server = {"cwd": folder, "env": environment}
        if os.geteuid() == 0:  # the server refuses to run as root
            shutil.chown(folder, "nobody")
            server["user"] = "nobody"
        password_file = Path(folder, "password")
        password_file.write_text(password)
        password_file.chmod(0o644)
        login = ["--username=forebear", "--auth=scram-sha-256", "--pwfile=password"]
        _run([programs / "initdb", "--pgdata=data", "--no-sync", "--encoding=UTF8", *login], **server)
        control = [programs / "pg_ctl", "--pgdata=data", "--wait"]
        settings = f"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync=off -c jit=off"
        _run([*control, "--log=log", f"--options={settings}", "start"], **server)
        try:
            yield PostgreSQL(programs / "psql", environment)
        finally:
            _run([*control, "--mode=immediate", "stop"], **server)
