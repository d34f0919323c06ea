"""Section 4: the graph that holds every forest of a family as an induced subgraph."""

from collections.abc import Sequence

import numpy as np

from forebear._core.forest import Forest
from forebear._errors import InputError, quoted
from forebear._kernels.engine import Array
from forebear._labeling.decoder import Label, decoder, is_integer
from forebear._labeling.labeling import label

_MOST_VERTICES_LISTED = 5_000


class UniversalGraph:
    """Holds every forest of at most `max_nodes` nodes and depth `max_depth` as an induced subgraph.

    Its vertices are 0 … order − 1: the adjacency labels, and isolated vertices for the integers between them.

    >>> graph = UniversalGraph("compact", max_nodes=3, max_depth=2)
    >>> root, left, right = graph.embed([-1, 0, 0])
    >>> graph.order, graph.has_edge(root, left), graph.has_edge(left, right)
    (20, True, False)
    """

    def __init__(self, scheme: str = "paper", *, max_nodes: int, max_depth: int) -> None:
        self._decoder = decoder(scheme, max_nodes=max_nodes, max_depth=max_depth)
        self.order = self._decoder.adjacency._limit

    def has_edge(self, a: Label, b: Label) -> bool:
        """Whether two vertices are joined. Raises InputError for what is no vertex."""
        for vertex in a, b:
            if not is_integer(vertex) or not 0 <= vertex < self.order:
                raise InputError(f"{quoted(vertex)} is no vertex; they run from 0 to {self.order - 1}")
        return self._is_label(a) and self._is_label(b) and self._decoder.adjacency.is_adjacent(a, b)

    def embed(self, forest: Forest | Sequence[int] | Array) -> Array:
        """The vertex of each node. Raises InputError for a forest outside the family."""
        family = self._decoder
        return label(
            forest, scheme=family.scheme, max_nodes=family.max_nodes, max_depth=family.max_depth
        ).adjacency_labels

    def edges(self) -> list[tuple[int, int]]:
        """Every edge (a, b) with a < b, sorted. Raises InputError if the order is above 5,000."""
        if self.order > _MOST_VERTICES_LISTED:
            raise InputError(
                f"the graph has {self.order:,} vertices, and edges are listed for at most {_MOST_VERTICES_LISTED:,}; "
                "use has_edge, a smaller family or the tight scheme"
            )
        vertices = np.array([vertex for vertex in range(self.order) if self._is_label(vertex)])
        joined = self._decoder.adjacency.is_adjacent(vertices[:, None], vertices[None, :])
        return [(a, b) for a, b in vertices[np.argwhere(np.triu(joined))].tolist()]

    def _is_label(self, vertex: Label) -> bool:
        try:
            self._decoder.interval(int(vertex) // self._decoder.max_depth)
        except InputError:
            return False
        return True
