"""Translates whole functions and named tuples, and gathers them into a Coq file for each Python module."""

import ast
import inspect
import re
from collections import defaultdict
from collections.abc import Iterable
from textwrap import dedent
from types import FunctionType, NoneType
from typing import get_args, get_origin, get_type_hints

from forebear._kernels.engine import Ints
from forebear._kernels.watch import Watch
from forebear_proofs._translator.kinds import (
    ARRAY,
    BOOL,
    INT,
    UNIT,
    WATCH,
    Kind,
    Signature,
    UntranslatableError,
    enclosed,
    tuple_of,
)
from forebear_proofs._translator.statements import Statements

_SIMPLE_KINDS: dict[object, Kind] = {int: INT, bool: BOOL, Ints: ARRAY, Watch: WATCH, NoneType: UNIT}


def translate(kernels: Iterable[object]) -> dict[str, str]:
    """The name and the text of each Coq file that these functions need. Raises UntranslatableError."""
    program = Program()
    for kernel in kernels:
        program.signature_of(kernel)
    return program.files()


def coq_module_of(definition: FunctionType | type) -> str:
    """The last two parts of the Python module's name, such as core_shape, paper_marker and spec_step."""
    return "_".join(part.removeprefix("forebear_").strip("_") for part in definition.__module__.split(".")[-2:])


class Program:
    """The definitions so far. Each is made once, after those that it uses."""

    def __init__(self) -> None:
        self._definitions: dict[str, list[str]] = defaultdict(list)
        self._kinds = dict(_SIMPLE_KINDS)
        self._signatures: dict[FunctionType, Signature | None] = {}
        self.required: set[object] = set()

    def files(self) -> dict[str, str]:
        files = {}
        for module, definitions in self._definitions.items():
            text = "\n\n".join(definitions)
            used = sorted(set(re.findall(r"(\w+)\.", text)) & self._definitions.keys() - {module})
            imports = ["From Forebear Require Import Semantics.", *(f"From Forebear Require {name}." for name in used)]
            files[f"{module}.v"] = "\n".join([*imports, "", text, ""])
        return files

    def kind_of(self, annotation: object) -> Kind:
        if get_origin(annotation) is tuple:
            parts = [self.kind_of(part) for part in get_args(annotation)]
            if len(parts) > 1 and set(parts) <= {INT, BOOL}:
                return tuple_of(parts)
        if annotation not in self._kinds:
            self._kinds[annotation] = self._record(annotation)
        return self._kinds[annotation]

    def _record(self, record: object) -> Kind:
        if not (isinstance(record, type) and record.__bases__ == (tuple,) and hasattr(record, "_fields")):
            raise ValueError(f"the type {record}")
        parts = tuple(self.kind_of(annotation) for annotation in get_type_hints(record).values())
        if not set(parts) <= {INT, BOOL, ARRAY} or len(parts) != len(record._fields):
            raise ValueError(f"a field of {record.__name__} that is no integer, truth value or array")
        module, name = coq_module_of(record), record.__name__
        kind = Kind(f"{module}.{name}.record", parts, record)
        fields = "; ".join(f"{field} : {part.coq}" for field, part in kind.fields.items())
        self._definitions[module].append(f"Module {name}.\n  Record record := make {{ {fields} }}.\nEnd {name}.")
        return kind

    def signature_of(self, function: object) -> Signature:
        if not isinstance(function, FunctionType):
            raise ValueError(f"this call of {getattr(function, '__name__', function)}")
        if function not in self._signatures:
            self._signatures[function] = None
            self._signatures[function] = self._define(function)
        if (signature := self._signatures[function]) is None:
            raise ValueError("recursion")
        return signature

    def _define(self, function: FunctionType) -> Signature:
        try:
            body, signature = _body_of(function), self._declared(function)
        except (ValueError, OSError) as error:
            code = function.__code__
            message = f"{code.co_filename}:{code.co_firstlineno}: a kernel must not have {error}"
            raise UntranslatableError(message) from None
        # A first translation finds the arrays that the function writes, which each `return` has to name.
        changed = Statements(function, signature, self).run(body).changed
        arrays = [place for name, kind in signature.parameters.items() for place in kind.arrays_at((name,))]
        signature = signature._replace(written=[place for place in arrays if place in changed])

        code_so_far = Statements(function, signature, self)
        code_so_far.name_written_fields()
        code_so_far.run(body).finish()
        parameters = [f"(v{number} : {kind.coq})" for number, kind in enumerate(signature.parameters.values())]
        results = [signature.result] * (signature.result != UNIT) + [ARRAY] * len(signature.written)
        module, name = signature.name.split(".")
        heading = " ".join([name, "{machine : Word}", *parameters, ": result", tuple_of(results or [UNIT]).coq])
        self._definitions[module].append(f"Definition {heading} := function {enclosed(*code_so_far.steps)}.")
        return signature

    def _declared(self, function: FunctionType) -> Signature:
        annotations = get_type_hints(function)
        owner, _, name = function.__qualname__.rpartition(".")
        if owner:  # Inequality.__bool__
            annotations["self"] = function.__globals__.get(owner)
        parameters = function.__code__.co_varnames[: function.__code__.co_argcount]
        if missing := [each for each in (*parameters, "return") if each not in annotations]:
            raise ValueError(f"{missing[0]} without an annotation")
        kinds = {parameter: self.kind_of(annotations[parameter]) for parameter in parameters}
        coq_name = f"{coq_module_of(function)}.{'_'.join(filter(None, [owner, name.strip('_')]))}"
        return Signature(coq_name, kinds, self.kind_of(annotations["return"]), [])


def _body_of(function: FunctionType) -> list[ast.stmt]:
    lines, first_line = inspect.getsourcelines(function.__code__)
    match ast.increment_lineno(ast.parse(dedent("".join(lines))), first_line - 1).body:
        case [
            ast.FunctionDef(
                decorator_list=[],
                args=ast.arguments(posonlyargs=[], vararg=None, kwonlyargs=[], kwarg=None, defaults=[]),
                body=body,
            )
        ] if not function.__closure__:
            return body
    raise ValueError("a function with a decorator, a closure, defaults or other than plain parameters")
