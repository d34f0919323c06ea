"""Three databases behind one interface. Each holds `nodes`, an index, and `edges`, the parents that a CTE needs."""

import csv
import io
import os
import re
import secrets
import shutil
import socket
import sqlite3
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

TABLES = [
    "DROP TABLE IF EXISTS nodes",
    "DROP TABLE IF EXISTS edges",
    "CREATE TABLE nodes (id BIGINT, label BIGINT)",
    "CREATE TABLE edges (id BIGINT, parent BIGINT)",
]
B_TREES = [
    "CREATE INDEX nodes_by_label ON nodes (label, id)",
    "CREATE INDEX edges_by_parent ON edges (parent, id)",
]


def by_labels(condition, wanted="id"):
    return f"SELECT {wanted} FROM nodes WHERE {condition}"


def by_recursion(node, wanted="id"):
    return (
        f"WITH RECURSIVE below(id) AS (SELECT id FROM edges WHERE parent = {node} "
        f"UNION ALL SELECT edges.id FROM edges JOIN below ON edges.parent = below.id) SELECT {wanted} FROM below"
    )


def _labeled_rows(parquet):
    table = pq.ParquetFile(parquet).read(["id", "label"])
    return zip(table["id"].to_pylist(), table["label"].to_pylist(), strict=True)


class _InProcess:
    def answers(self, queries):
        """The sorted first column of each query's result."""
        return [sorted(row[0] for row in self.connection.execute(query).fetchall()) for query in queries]

    def seconds(self, queries):
        start = time.perf_counter()
        self.answers(queries)
        return time.perf_counter() - start

    def close(self):
        self.connection.close()


class DuckDB(_InProcess):
    """Both tables are Parquet files, read in place."""

    def __init__(self):
        self.connection = duckdb.connect()

    def load(self, parquet, parents):
        edges = parquet.with_name("edges.parquet")
        pq.write_table(pa.table({"id": range(len(parents)), "parent": parents}), edges)
        self.connection.read_parquet(str(parquet)).create_view("nodes")
        self.connection.read_parquet(str(edges)).create_view("edges")


class SQLite(_InProcess):
    def __init__(self):
        self.connection = sqlite3.connect(":memory:", cached_statements=0)

    def load(self, parquet, parents):
        self.connection.executescript(";".join(TABLES))
        self.connection.executemany("INSERT INTO nodes VALUES (?, ?)", _labeled_rows(parquet))
        self.connection.executemany("INSERT INTO edges VALUES (?, ?)", enumerate(parents))
        self.connection.executescript(";".join([*B_TREES, "ANALYZE"]))

    def plan(self, query):
        return "\n".join(row[-1] for row in self.connection.execute(f"EXPLAIN QUERY PLAN {query}"))


class PostgreSQL:
    """Talks through psql, so that no driver is needed."""

    def __init__(self, psql, environment):
        self._command = [psql, "--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1"]
        self._environment = environment

    def load(self, parquet, parents):
        copies = _copy("nodes", _labeled_rows(parquet)) + _copy("edges", enumerate(parents))
        self.run(_script(TABLES) + copies + _script([*B_TREES, "VACUUM ANALYZE"]))

    def answers(self, queries):
        printed = self.run("".join(f"{query};\n\\echo end\n" for query in queries))
        return [sorted(map(int, result.split())) for result in printed.split("end\n")[:-1]]

    def seconds(self, queries):
        printed = self.run("\\timing on\n" + _script(queries))
        return sum(map(float, re.findall(r"Time: ([0-9.]+) ms", printed))) / 1000

    def plan(self, query):
        return self.run(f"EXPLAIN {query}")

    def run(self, script):
        return _run(self._command, input=script, env=self._environment)


def _script(statements):
    return "".join(f"{statement};\n" for statement in statements)


def _copy(table, rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return f"COPY {table} FROM STDIN (FORMAT csv);\n{text.getvalue()}\\.\n"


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
