"""A pickle names the module of each class. Here those written by a release find the classes that have moved."""

import sys
from importlib import import_module

_HOMES = {
    "AdjacencyDecoder": "_labeling.adjacency",
    "Coded": "_core.columns",
    "Decoder": "_labeling.decoder",
    "Forest": "_core.forest",
    "Labeling": "_labeling.labeling",
    "UniversalGraph": "_labeling.universal_graph",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"Forebear has no class {name!r} to unpickle")
    return getattr(import_module(f"forebear.{_HOMES[name]}"), name)


def stand_in_for_former_modules() -> None:
    for former in "_adjacency", "_columns", "_decoder", "_forest", "_universal_graph":
        sys.modules[f"forebear.{former}"] = sys.modules[__name__]
