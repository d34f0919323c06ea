"""The Coq markers and decoders as a program that answers requests. link/oracle.ml lists them."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from forebear_proofs._coq.toolchain import ToolError, build, run

TOOLS = ("coqc", "coqdep", "ocamlopt")


class Request(NamedTuple):
    word: str
    arguments: Sequence[int] = ()


class Oracle:
    """Extracts the functions from the sources and compiles them, in the folder. No proof is built."""

    def __init__(self, sources: Path, folder: Path) -> None:
        build(sources, "link/Extract.v", folder)
        run(["ocamlopt", "schemes.mli", "schemes.ml", "link/oracle.ml", "-o", "oracle"], folder)
        self._folder = folder

    def answer(self, requests: Sequence[Request]) -> list[list[int]]:
        """The integers that answer each request."""
        feed = "".join(" ".join([word, *(f"{a:b}" for a in arguments)]) + "\n" for word, arguments in requests)
        lines = run([str(self._folder.resolve() / "oracle")], self._folder, feed).splitlines()
        if len(lines) != len(requests):
            raise ToolError(f"the extracted program answered {len(lines)} of {len(requests)} requests")
        return [[int(digits, 2) for digits in line.split()] for line in lines]
