"""Translates the kernels from Python into Coq, so that theorems can be about the source that runs.

This folder is trusted, together with coq/python/Semantics.v, which says what each operation means. Read `kinds`,
`expressions`, `statements` and `program`, in that order. Whatever they do not mention is refused, by file and line.

A Python function becomes a Coq function with the same parameters. Arrays are values there, so the function returns
its result together with the arrays that it writes, in the order of its parameters and their fields. That is faithful
as long as a written array has only one name. So an array is never assigned, returned or put in a tuple, and a call
must not pass a written array twice.

Whether compiled code computes as the semantics says depends on the types of the arrays, which are not known here. So
`forebear._kernels.guards` checks that whenever a kernel is compiled.

Variables are numbered, so a comment, a new layout or a renamed variable leaves the translation as it was.
"""

from pkgutil import resolve_name

from forebear._kernels.proved import PROVED
from forebear_proofs._translator.program import translate

KERNELS = tuple(map(resolve_name, PROVED))
"""Those that the theorems are about. All that they call is translated with them."""


def translated_kernels() -> dict[str, str]:
    """The name and the text of a Coq file for each Python module, made from the installed source."""
    return translate(KERNELS)
