"""Ancestry labels for forests of small depth, after Fraigniaud and Korman.

Each node gets one short integer. The integer stands for an interval, and a node is an ancestor of another exactly when
its interval properly contains the other's. No label is returned or saved before it has been checked.

>>> import forebear
>>> labeling = forebear.label([-1, 0, 0, 1], scheme="compact")
>>> labeling.decoder.is_ancestor(labeling.labels[0], labeling.labels).tolist()
[False, True, True, True]
"""

from importlib import import_module
from typing import TYPE_CHECKING

from forebear import _pickled

if TYPE_CHECKING:
    from forebear._core.forest import Forest
    from forebear._databases.syncing import sync
    from forebear._errors import InputError, InvariantError
    from forebear._index import Index, load
    from forebear._index.updating import update
    from forebear._labeling.adjacency import AdjacencyDecoder
    from forebear._labeling.decoder import Decoder, decoder
    from forebear._labeling.labeling import Labeling, label
    from forebear._labeling.universal_graph import UniversalGraph
    from forebear._readers import read

__all__ = [
    "AdjacencyDecoder",
    "Decoder",
    "Forest",
    "Index",
    "InputError",
    "InvariantError",
    "Labeling",
    "UniversalGraph",
    "decoder",
    "label",
    "load",
    "read",
    "sync",
    "update",
]

# Each name is imported when first used, so that `forebear --help` does not wait for numpy.
_HOMES = {
    "AdjacencyDecoder": "_labeling.adjacency",
    "Decoder": "_labeling.decoder",
    "Forest": "_core.forest",
    "Index": "_index",
    "InputError": "_errors",
    "InvariantError": "_errors",
    "Labeling": "_labeling.labeling",
    "UniversalGraph": "_labeling.universal_graph",
    "decoder": "_labeling.decoder",
    "label": "_labeling.labeling",
    "load": "_index",
    "read": "_readers",
    "sync": "_databases.syncing",
    "update": "_index.updating",
}

_pickled.stand_in_for_former_modules()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'forebear' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"forebear.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
