"""Reads a networkx graph whose edges lead from parent to child."""

# ruff: noqa: ANN401 - networkx's graphs are known here by their methods alone, and never imported

from dataclasses import replace
from typing import Any

from forebear._arrow import Column
from forebear._errors import InputError, option, quoted
from forebear._readers.columns.table import Roles, Table, typed_table
from forebear._readers.columns.values import column_of, text_of
from forebear._readers.options import ReadOptions


def read_graph(graph: Any, options: ReadOptions) -> Table:
    """Its columns are the nodes' attributes, and then the node and its parent, which have no titles."""
    if not graph.is_directed():
        raise InputError("the graph is undirected, so it has no root; choose one with networkx.bfs_tree(graph, root)")
    nodes = list(graph)
    links = nodes, [_parent(graph, node) for node in nodes]
    keys = list(dict.fromkeys(key for _, attributes in graph.nodes(data=True) for key in attributes))

    def column_at(position: int) -> Column:
        if position >= len(keys):
            return column_of(links[position - len(keys)])
        return column_of([attributes.get(keys[position]) for _, attributes in graph.nodes(data=True)])

    name = options.name_column or "name"
    is_named = any(text_of(value) for _, value in graph.nodes(data=name))
    if options.name_column and nodes and not is_named:
        raise InputError(f"no node of the graph has the attribute {quoted(name)}; check {option('name_column')}")
    table = typed_table("the graph", [*map(str, keys), "", ""], len(nodes), column_at)
    return replace(table, roles=Roles(len(keys), len(keys) + 1, keys.index(name) if is_named else None))


def _parent(graph: Any, node: Any) -> Any:
    above = [parent for parent in graph.predecessors(node) if parent != node]
    if len(above) > 1:
        raise InputError(
            f"the graph has edges to {quoted(node)} from both {quoted(above[0])} and {quoted(above[1])}, but a "
            "node has one parent; if edges lead from child to parent, pass graph.reverse()"
        )
    return above[0] if above else None
