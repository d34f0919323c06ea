"""Reads a networkx graph whose edges lead from parent to child."""

from typing import Any

from forebear._errors import InputError, quoted
from forebear._readers.options import Options
from forebear._readers.tables.frames import text_of, typed_ids
from forebear._readers.tables.table import Table


def read_graph(graph: Any, options: Options) -> Table:
    if not graph.is_directed():
        raise InputError("the graph is undirected, so it has no root; choose one with networkx.bfs_tree(graph, root)")
    nodes, parents = list(graph), []
    for node in nodes:
        above = [parent for parent in graph.predecessors(node) if parent != node]
        if len(above) > 1:
            raise InputError(
                f"the graph has edges to {quoted(node)} from both {quoted(above[0])} and {quoted(above[1])}, but a "
                "node has one parent; if edges lead from child to parent, pass graph.reverse()"
            )
        parents.append(text_of(above[0]) if above else "")
    names = [text_of(name) for _, name in graph.nodes(data=options.name_column or "name")]
    if options.name_column and nodes and not any(names):
        raise InputError(f"no node of the graph has the attribute {quoted(options.name_column)}; check name_column")
    ids = [text_of(node) for node in nodes]
    return Table("the graph", ids, parents, names if any(names) else None, is_file=False, integers=typed_ids(nodes))
