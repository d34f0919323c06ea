"""From opened containers to a forest."""

from collections.abc import Sequence

from forebear._core.forest import Forest
from forebear._readers import limits
from forebear._readers.advice import read_or_advise
from forebear._readers.guessing.layout import Container, table_of
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.shapes import forest_of, part_of


def forest_from(containers: Sequence[Container], options: ReadOptions, listener: Listener) -> Forest:
    def read(options: ReadOptions, listener: Listener) -> Forest:
        parts, rows = [], 0
        for container in containers:
            parts.append(part := part_of(table_of(container, options, listener), options, listener))
            limits.check_size(rows := rows + len(part), part.table.place)
            listener.count(rows)
        return forest_of(parts, options, listener)

    return read_or_advise(read, options, listener)
