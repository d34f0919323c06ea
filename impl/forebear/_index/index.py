"""A loaded index: questions about nodes, answered from their names, depths and labels."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from forebear._core.columns import Coded
from forebear._errors import InputError
from forebear._index.file.arrays import to_numbers
from forebear._index.file.columns import Columns, as_coded
from forebear._index.file.metadata import Metadata
from forebear._index.questions import joins, paths, ranges
from forebear._index.questions.ids import Ids
from forebear._kernels.engine import Array


class Index:
    """A saved labeling, as `forebear.load` returns it. It knows no parents and reads no source.

    `ids`, `names`, `depths`, `labels`, `files` and `lines` have one entry for each node, in input order; the last two
    are None if the source had none. `decoder` reads the labels. `checksum` identifies the index: labels mean something
    together only if they come from indexes with the same one.

    The methods take and return ids. They accept 7 for "7" and the reverse, and raise InputError for an unknown id.
    """

    def __init__(self, metadata: Metadata, columns: Columns, labels: Array) -> None:
        self.decoder = metadata.decoder
        self.checksum = metadata.checksum
        self.labels = labels
        self.depths = to_numbers(columns["depth"])
        self.lines = to_numbers(columns["line"]) if "line" in columns else None
        self._columns = columns
        self._ids = Ids(columns["id"])
        self._nodes_by_name: dict[str, joins.Nodes] = {}

    def __len__(self) -> int:
        return len(self.labels)

    def __repr__(self) -> str:
        return f"<Index of {len(self):,} nodes, {self.decoder.scheme}, {self.decoder.bits} bits>"

    @property
    def ids(self) -> Sequence[Any]:
        return self._ids.all

    @property
    def names(self) -> Sequence[str]:
        """A node without a name has the empty one."""
        return self._names

    @cached_property
    def files(self) -> Sequence[str] | None:
        return as_coded(self._columns["file"]) if "file" in self._columns else None

    def row(self, node: object) -> int:
        """The position in the columns of the node with this id."""
        return self._ids.row_of(node)

    def is_ancestor(self, u: object, v: object) -> bool:
        """Whether the node with the id `u` is an ancestor of that with the id `v`. No node is its own ancestor."""
        return self.decoder.is_ancestor(int(self.labels[self.row(u)]), int(self.labels[self.row(v)]))

    def find(self, path: str) -> list[Any]:
        """The ids of the nodes that match a path such as `//a//b`, `/a/b` or `//a/*`, each once, in input order.

        A name without a prefix matches by local name. Raises InputError for any other XPath, and names it.
        """
        return self._ids.at(self._rows_matching(paths.parse(path)))

    def descendants(self, node: object) -> list[Any]:
        """The ids of the nodes under this one, in input order."""
        return self._ids.at(self._rows_under(self.row(node)))

    def ancestors(self, node: object) -> list[Any]:
        """The ids of the nodes above this one, from its root down to its parent."""
        return self._ids.at(self._rows_above(self.row(node)))

    def sql(self, under: object, *, column: str = "label") -> str:
        """A condition on the label column that is true for exactly the descendants of a node, among this index's rows.

        Raises InputError if the labels are too wide for SQL's 64-bit signed integers.
        """
        if self.decoder.bits > ranges.SQL_BITS:
            raise InputError(
                f"the labels need {self.decoder.bits} bits and SQL's BIGINT holds {ranges.SQL_BITS}, so a database "
                "could round them; label the source again with --scheme compact or tighter bounds"
            )
        return ranges.condition(column, [self._sorted_labels[run] for run in self._runs_under(self.row(under))])

    def _rows_matching(self, steps: Sequence[paths.Step]) -> Array:
        matches = self._nodes_named(steps[0].name)
        if steps[0].is_child:
            matches = matches.where(matches.depths == 1)
        for step in steps[1:]:
            if len(matches) == 0:
                break
            join = joins.children_among if step.is_child else joins.descendants_among
            matches = join(self._nodes_named(step.name), matches)
        return np.sort(matches.rows)

    def _rows_under(self, row: int) -> Array:
        runs = [self._rows_by_label[run] for run in self._runs_under(row)]
        return np.sort(np.concatenate(runs)) if runs else np.empty(0, np.intp)

    def _rows_above(self, row: int) -> Array:
        nodes, depths = self._nodes_named(paths.ANY), np.arange(1, self.depths[row])
        start, _ = self.decoder.interval(int(self.labels[row]))
        return nodes.rows[nodes.last_at_depth(depths, np.full(len(depths), start, nodes.starts.dtype))]

    def _runs_under(self, row: int) -> list[slice]:
        start, stop = self.decoder.interval(int(self.labels[row]))
        return ranges.runs_within(self.decoder._universe, start, stop, self._sorted_labels)

    def _nodes_named(self, name: str) -> joins.Nodes:
        """Only the labels that a question needs are decoded, and only once."""
        if name in self._nodes_by_name:
            return self._nodes_by_name[name]
        if name == paths.ANY:
            rows = np.arange(len(self), dtype=np.int32)
        else:
            is_match = np.array([name in (full, full.partition(":")[2]) for full in self._names.values], bool)
            rows = np.flatnonzero(is_match[self._names.codes]).astype(np.int32)
        nodes = joins.sorted_nodes(rows, *self.decoder.interval(self.labels[rows]), self.depths[rows])
        if len(nodes):  # so that questions for unknown names cannot fill the memory
            self._nodes_by_name[name] = nodes
        return nodes

    @cached_property
    def _names(self) -> Coded:
        return as_coded(self._columns["name"])

    @cached_property
    def _sorted_labels(self) -> Array:
        return np.sort(self.labels)

    @cached_property
    def _rows_by_label(self) -> Array:
        return np.argsort(self.labels)
