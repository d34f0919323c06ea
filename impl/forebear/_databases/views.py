"""The SQL of the two views. Both start from a *given* node, and find the others in one range of labels for each tier.

`Arithmetic` says in SQL what `_index/questions/ranges.py` says in Python, where it is proved. The tiers are rows of a
table, so the views are the same under every decoder.
"""

from typing import NamedTuple

from forebear._databases.engines.interface import Engine, Name, quote
from forebear._databases.settings import Settings
from forebear._labeling.decoder import Decoder

TIER_COLUMNS = ("first_label", "end_label", "width", "grid", "shortest", "step")

_LONGEST = "step * (shortest + width - 1)"
_IS_OWN_TIER = "node.label >= first_label AND node.label < end_label"


def tier_rows(decoder: Decoder) -> list[tuple[int, ...]]:
    tiers, ends = decoder._universe.tiers, decoder._universe.tier_ends
    return [(first, end, *rest) for (first, *rest), end in zip(tiers, ends, strict=True)]


class Range(NamedTuple):
    """The labels from `low` up to, but not including, `high`."""

    low: str
    high: str


class Arithmetic(NamedTuple):
    """Expressions in terms of a row of the tiers. No value on the way can overflow."""

    divided_by: str

    def start(self, label: str) -> str:
        return f"grid * (({label} - first_label) {self.divided_by} width)"

    def stop(self, label: str) -> str:
        return f"{self.start(label)} + step * (shortest + ({label} - first_label) % width)"

    def first_label_from(self, point: str) -> str:
        row = f"(({point} - 1) {self.divided_by} grid + 1)"
        rows = f"(end_label - first_label) {self.divided_by} width"
        return (
            f"CASE WHEN {point} <= 0 THEN first_label "
            f"WHEN {row} <= {rows} THEN first_label + {row} * width ELSE end_label END"
        )

    def subtree_range(self, start: str, stop: str) -> Range:
        """It holds for the tiers that pass `may_lie_in`. The range of any other is empty."""
        return Range(self.first_label_from(start), self.first_label_from(stop))

    def may_lie_in(self, start: str, stop: str) -> str:
        return f"step * shortest <= {stop} - {start}"

    def ancestor_range(self, start: str, stop: str) -> Range:
        return Range(self.first_label_from(f"{stop} - {_LONGEST}"), self.first_label_from(f"{start} + 1"))

    def may_lie_around(self, start: str, stop: str) -> str:
        """It only saves time: in a tier that fails it, the range of ancestors is empty."""
        return f"{_LONGEST} >= {stop} - {start}"


class _Search(NamedTuple):
    """All of a view but its joins. They supply `given`, its `span`, and each `tier` with the rows `found` in it."""

    results: str
    low: str
    high: str
    is_tier_searched: str
    is_kept: str


class Views:
    """The queries of the two views of one table."""

    def __init__(self, engine: Engine, table: Name, tiers: Name, settings: Settings) -> None:
        self._table, self._tiers = engine.spelled_in_view(table), engine.spelled_in_view(tiers)
        self._label, self._depth, self._id = map(quote, settings.columns_in_views)
        self._math = Arithmetic(engine.divided_by)
        self._joined = {"duckdb": self._in_duckdb, "postgresql": self._in_postgresql, "sqlite": self._in_sqlite}[
            engine.dialect
        ]

    def descendants(self) -> str:
        search = _Search(
            "given.id AS ancestor, found.id AS descendant, found.depth - given.depth AS distance",
            *self._math.subtree_range("given.start", "given.stop"),
            self._math.may_lie_in("given.start", "given.stop"),
            "found.depth >= given.depth",
        )
        return self._joined(search)

    def ancestors(self) -> str:
        search = _Search(
            "found.id AS ancestor, given.id AS descendant, given.depth - found.depth AS distance",
            *self._math.ancestor_range("given.start", "given.stop"),
            self._math.may_lie_around("given.start", "given.stop"),
            f"{self._math.stop('found.label')} >= given.stop",
        )
        return self._joined(search)

    def placeholder(self) -> str:
        """A query with the columns of the views, which reads neither labels nor depths."""
        return f"SELECT {self._id} AS ancestor, {self._id} AS descendant, 0 AS distance FROM {self._table} LIMIT 0"

    def _in_sqlite(self, search: _Search) -> str:
        """SQLite keeps cross joins in the order in which they are written, and scans the B-tree once for each tier.

        It is told that the ranges are short, lest it read the whole of a table that is joined to the view.
        """
        return f"""SELECT {search.results}
FROM {self._given()} AS given
CROSS JOIN {self._tiers} AS tier
CROSS JOIN {self._nodes()} AS found
WHERE {search.is_tier_searched}
  AND likelihood(found.label >= {search.low}, 0.001)
  AND likelihood(found.label < {search.high}, 0.001)
  AND {search.is_kept}"""

    def _in_postgresql(self, search: _Search) -> str:
        """PostgreSQL keeps a subquery with a LIMIT or an OFFSET apart, and so scans the B-tree once for each tier.

        It expects a third of the rows to pass an inequality, and one in 200 to pass an equality. So the last test is
        written as one, lest it expect so many rows that it reads the whole of any table that is joined to the view.
        """
        return f"""SELECT {search.results}
FROM (
  SELECT node.id, node.depth, own.start, own.stop FROM {self._nodes()} AS node
  CROSS JOIN LATERAL (SELECT {self._interval()} FROM {self._tiers} AS tier WHERE {_IS_OWN_TIER} LIMIT 1) AS own
) AS given
CROSS JOIN LATERAL (
  SELECT tier.*,
    {search.low} AS low,
    {search.high} AS high
  FROM {self._tiers} AS tier WHERE {search.is_tier_searched} OFFSET 0
) AS tier
CROSS JOIN LATERAL (
  SELECT found.id, found.depth FROM {self._nodes()} AS found
  WHERE found.label >= low AND found.label < high AND ({search.is_kept})::integer = 1 OFFSET 0
) AS found"""

    def _in_duckdb(self, search: _Search) -> str:
        """To join by a range, DuckDB would sort the table. So labels fall into buckets, which it joins by hashing."""
        buckets = f"(SELECT count(*) // 4 + 2 FROM {self._table})"
        size = f"(SELECT max(end_label) // {buckets} + 1 FROM {self._tiers})"
        return f"""SELECT {search.results}
FROM (
  SELECT *, unnest(range(low // {size}, (high - 1) // {size} + 1)) AS bucket
  FROM (
    SELECT *,
      {search.low} AS low,
      {search.high} AS high
    FROM {self._given()} AS given JOIN {self._tiers} AS tier ON {search.is_tier_searched}
  )
) AS given
JOIN (SELECT *, label // {size} AS bucket FROM {self._nodes()}) AS found USING (bucket)
WHERE CASE WHEN found.label >= given.low AND found.label < given.high THEN {search.is_kept} END"""

    def _given(self) -> str:
        nodes = f"{self._nodes()} AS node CROSS JOIN {self._tiers} AS tier"
        return f"(SELECT node.id, node.depth, {self._interval()}\n  FROM {nodes} WHERE {_IS_OWN_TIER})"

    def _nodes(self) -> str:
        columns = f"source.{self._id} AS id, source.{self._label} AS label, source.{self._depth} AS depth"
        return f"(SELECT {columns} FROM {self._table} AS source)"

    def _interval(self) -> str:
        return f"{self._math.start('node.label')} AS start, {self._math.stop('node.label')} AS stop"
