"""Section 4: adjacency labeling schemes and universal graphs."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from forebear_spec.forests import Forest, is_ancestor, node_depth
from forebear_spec.schemes import Decoder, Labels


class Graph(NamedTuple):
    """An undirected graph on the vertices 0 … order − 1."""

    order: int
    has_edge: Callable[[int, int], bool]


GraphMarker = Callable[[Graph], Labels]


def is_parent(forest: Forest, u: int, v: int) -> bool:
    return forest[v] == u


def graph_of(forest: Forest) -> Graph:
    """The forest without its roots and directions: u and v are adjacent if one is the parent of the other."""
    return Graph(len(forest), lambda u, v: is_parent(forest, u, v) or is_parent(forest, v, u))


def parent_is_nearest_ancestor(forest: Forest, u: int, v: int) -> bool:
    """Why log d more bits suffice: u is the parent of v exactly when it is an ancestor and one level higher."""
    is_one_higher = node_depth(forest, u) == node_depth(forest, v) - 1
    return is_parent(forest, u, v) == (is_ancestor(forest, u, v) and is_one_higher)


def adjacency_label(d: int, ancestry_label: int, depth: int) -> int:
    """An ancestry label and a depth from 1 to d, as one integer."""
    return ancestry_label * d + depth - 1


def decides_adjacency(graph: Graph, labels: Labels, decoder: Decoder) -> bool:
    """D(L(u), L(v)) = 1 ⟺ u and v are adjacent."""
    vertices = range(graph.order)
    return len(labels) == graph.order and all(
        decoder(labels[u], labels[v]) == graph.has_edge(u, v) for u in vertices for v in vertices
    )


def is_adjacency_scheme(marker: GraphMarker, decoder: Decoder, family: Iterable[Graph]) -> bool:
    """(M, D) is an adjacency labeling scheme for the family."""
    return all(decides_adjacency(graph, marker(graph), decoder) for graph in family)


def is_induced_by(graph: Graph, host: Graph, image: Sequence[int]) -> bool:
    """φ = `image` makes the graph an induced subgraph of the host: it is one-to-one and keeps edges and non-edges."""
    is_one_to_one = len(set(image)) == len(image) and all(0 <= vertex < host.order for vertex in image)
    return is_one_to_one and decides_adjacency(graph, image, host.has_edge)


def induced_copy(graph: Graph, host: Graph, begun: Sequence[int] = ()) -> Sequence[int] | None:
    """Some φ that extends `begun`, by trying them all; None if there is none. For tiny graphs."""
    if not is_induced_by(Graph(len(begun), graph.has_edge), host, begun):
        return None
    if len(begun) == graph.order:
        return begun
    extensions = (induced_copy(graph, host, [*begun, vertex]) for vertex in range(host.order))
    return next((image for image in extensions if image is not None), None)


def is_universal(host: Graph, family: Iterable[Graph]) -> bool:
    """Every graph of the family is an induced subgraph of the host."""
    return all(induced_copy(graph, host) is not None for graph in family)


# The lemma of Kannan, Naor and Rudich: a scheme of size k exists exactly when a universal graph of order 2^k does.


def graph_from_scheme(decoder: Decoder, bits: int) -> Graph:
    """From a scheme to a universal graph: a vertex for each label, and an edge where the decoder says yes.

    The marker is then the map φ, provided that it gives the nodes of a graph distinct labels (clarification E8).
    """
    return Graph(2**bits, lambda a, b: a != b and decoder(a, b) and decoder(b, a))


def scheme_from_graph(host: Graph) -> tuple[GraphMarker, Decoder]:
    """From a universal graph to a scheme: a label is a vertex of the host, and the decoder looks up the edge."""

    def marker(graph: Graph) -> Labels:
        image = induced_copy(graph, host)
        if image is None:
            raise ValueError("the graph is no induced subgraph of the host")
        return image

    return marker, host.has_edge
