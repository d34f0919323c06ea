"""The labelings of one forest that Coq must repeat, each with the request that turns Coq to the same scheme."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import forebear
from forebear_proofs._coq.oracle import Request
from forebear_spec import compact, universe
from forebear_spec.ladders import AnyLadder, Ladder, Rung

_INTERVAL_UP_TO = 7  # Coq's marker walks the whole forest for each node


class Form(NamedTuple):
    name: str
    request: Request
    labeling: forebear.Labeling


def forms_of(forest: forebear.Forest) -> Iterator[Form]:
    n, d = max(1, len(forest)), max(1, forest.depth)
    yield family_form(forest, "paper", n, d)
    yield family_form(forest, "compact", n, d)

    fitted = forebear.label(forest, "compact", check="final")
    parameters = fitted.decoder.parameters
    yield Form("fitted compact", Request("precision", [parameters["precision"], parameters["span"]]), fitted)

    if n <= _INTERVAL_UP_TO:
        # Coq's rows have n labels, and Python's a power of two.
        width = universe.padded(n)
        yield Form("interval", Request("preorder", [width]), forebear.label(forest, "interval", max_nodes=width))


def family_form(forest: forebear.Forest, scheme: str, n: int, d: int) -> Form:
    labeling = forebear.label(forest, scheme, check="final", max_nodes=n, max_depth=d)
    return Form(scheme, Request(scheme, [n, d]), labeling)


def ladder_of(decoder: forebear.Decoder) -> AnyLadder | None:
    parameters = decoder.parameters
    if "precision" in parameters:
        return compact.Ladder(parameters["precision"], parameters["span"])
    if "rungs" in parameters:
        return Ladder(tuple(Rung(*rung) for rung in parameters["rungs"]), parameters["span"])
    return None


def as_integers(ladder: AnyLadder) -> list[int]:
    return [ladder.span, *chain(*ladder.rungs)]
