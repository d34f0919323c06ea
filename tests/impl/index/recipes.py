"""The recipes of docs/sql.md, as the tests and the benchmark run them, and the same questions as recursive CTEs."""

from manual import blocks

_PAIRS, _SPANS, JOIN, TOTALS_BY_JOIN, TOTALS_BY_RUNNING_SUM = blocks("sql.md", "sql")

TOTALS_BY_RECURSION = (
    "WITH RECURSIVE up(id, amount) AS (SELECT id, amount FROM nodes UNION ALL "
    "SELECT parent, amount FROM up JOIN edges USING (id) WHERE parent >= 0) SELECT id, sum(amount) FROM up GROUP BY id"
)


def pairs(index, engine):
    a, b = (index.sql_decoder(engine.dialect, column=column, prefix=f"{column}_") for column in "ab")
    return _PAIRS.replace(":decode_a", a).replace(":decode_b", b)


def spans(index, engine):
    """The statements that make the table."""
    return ["DROP TABLE IF EXISTS spans", _SPANS.replace(":decode", index.sql_decoder(engine.dialect))]
