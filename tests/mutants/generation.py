"""All the mutants of a module: of its functions, its methods and its constants."""

import ast
import importlib
import inspect
import pkgutil
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, takewhile
from types import ModuleType
from typing import NamedTuple

from mutants import operators

_NOT_RUN = {"annotation", "returns", "decorator_list", "pattern"}
_WORDS_OF_CONTEXT = 2
_MOST_WORDS = 12


@dataclass(frozen=True, eq=False)
class Unit:
    """A function, a method or an assignment to a constant. `tree` is the syntax of its whole module."""

    module: ModuleType
    tree: ast.Module
    name: str
    node: ast.FunctionDef | ast.Assign | ast.AnnAssign

    @property
    def place(self) -> str:
        return f"{self.module.__name__}.{self.name}"

    @property
    def constants(self) -> list[str]:
        return [] if isinstance(self.node, ast.FunctionDef) else _assigned_by(self.node)


class Slot(NamedTuple):
    """Where a node hangs in the tree, and the nodes above it."""

    node: ast.AST
    field: str
    position: int | None
    above: tuple[ast.AST, ...]

    @contextmanager
    def holding(self, other: ast.AST) -> Iterator[None]:
        fields = vars(self.above[-1])
        holder, key = (fields, self.field) if self.position is None else (fields[self.field], self.position)
        holder[key] = other
        try:
            yield
        finally:
            holder[key] = self.node

    @property
    def statement(self) -> ast.stmt:
        return next(node for node in [self.node, *self.above[::-1]] if isinstance(node, ast.stmt))


@dataclass(frozen=True, eq=False)
class Mutant:
    """`change` reads "before → after", and is unique within the unit."""

    unit: Unit
    change: str
    slot: Slot
    replacement: ast.AST


def modules_in(name: str) -> list[ModuleType]:
    """The module, and if it is a package all that it holds."""
    module = importlib.import_module(name)
    inner = pkgutil.iter_modules(getattr(module, "__path__", []), f"{name}.")
    return [module, *(each for found in inner for each in modules_in(found.name))]


def units_of(module: ModuleType) -> Iterator[Unit]:
    tree = ast.parse(inspect.getsource(module))

    def within(body: list[ast.stmt], prefix: str) -> Iterator[Unit]:
        for node in body:
            if isinstance(node, ast.ClassDef):
                yield from within(node.body, f"{prefix}{node.name}.")
            elif isinstance(node, ast.FunctionDef):
                yield Unit(module, tree, prefix + node.name, node)
            elif isinstance(node, ast.Assign | ast.AnnAssign) and not prefix:
                names = _assigned_by(node)
                if names and all(name.isupper() for name in names):
                    yield Unit(module, tree, names[0], node)

    return within(tree.body, "")


def mutants_of(unit: Unit) -> Iterator[Mutant]:
    seen: set[tuple[int, str]] = set()
    times_named: Counter[str] = Counter()
    for slot in list(_slots_under((unit.node,))):
        for replacement in _replacements(unit, slot):
            before, after = _before_and_after(slot, replacement)
            if (
                before != after
                and (id(slot.statement), after) not in seen
                and _can_be_imported(unit, slot, replacement)
            ):
                seen.add((id(slot.statement), after))
                change = _difference(before.split(), after.split())
                times_named[change] += 1
                suffix = f" ({times_named[change]})" if times_named[change] > 1 else ""
                yield Mutant(unit, change + suffix, slot, replacement)


def _can_be_imported(unit: Unit, slot: Slot, replacement: ast.AST) -> bool:
    try:
        if unit.constants:
            with slot.holding(replacement):
                exec(ast.unparse(unit.node), dict(vars(unit.module)))
    except Exception:
        return False
    return True


def _assigned_by(node: ast.AST) -> list[str]:
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    return [part.id for target in targets for part in ast.walk(target) if isinstance(part, ast.Name)]


def _slots_under(above: tuple[ast.AST, ...]) -> Iterator[Slot]:
    """All that runs, but for zip's `strict`, which only asserts what holds anyway."""
    for field, value in ast.iter_fields(above[-1]):
        for position, node in enumerate(value) if isinstance(value, list) else [(None, value)]:
            is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
            is_spared = field in _NOT_RUN or is_docstring or getattr(node, "arg", "") == "strict"
            if isinstance(node, ast.AST) and not is_spared:
                yield Slot(node, field, position, above)
                yield from _slots_under((*above, node))


def _replacements(unit: Unit, slot: Slot) -> Iterator[ast.AST]:
    node, parent = slot.node, slot.above[-1]
    function = next((each for each in slot.above[::-1] if isinstance(each, ast.FunctionDef)), None)
    is_predicate = function and function.returns and ast.unparse(function.returns) in ("bool", "Inequality")
    is_condition = slot.field in ("test", "ifs") and not isinstance(parent, ast.While)
    found = [operators.replacements(node)]
    if is_condition or (is_predicate and isinstance(parent, ast.Return)):
        found.append(operators.constant_verdicts())
    if slot.field == "iter":
        found.append(
            operators.shorter_loops(node, in_kernel=": Ints" in ast.unparse(function.args) if function else False)
        )
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and _is_sql(unit, slot):
        found.append(operators.other_sql(node.value))
    return chain(*found)


def _is_sql(unit: Unit, slot: Slot) -> bool:
    """Text is left alone, but in a module that says that it writes SQL."""
    return "SQL" in (unit.module.__doc__ or "") and not isinstance(slot.statement, ast.Raise)


def _before_and_after(slot: Slot, replacement: ast.AST) -> tuple[str, str]:
    if isinstance(slot.node, ast.stmt):
        return ast.unparse(slot.node), ast.unparse(replacement)

    def first_line() -> str:
        return next(line for line in ast.unparse(slot.statement).splitlines() if not line.startswith("@"))

    shown = (lambda: ast.unparse(slot.statement)) if isinstance(slot.statement, ast.Match) else first_line
    before = shown()
    with slot.holding(replacement):
        return before, shown()


def _difference(before: list[str], after: list[str]) -> str:
    same_start = _shared_words(before, after)
    same_end = _shared_words(before[same_start:][::-1], after[same_start:][::-1])
    start, end = (max(0, same - _WORDS_OF_CONTEXT) for same in (same_start, same_end))

    def shortened(words: list[str]) -> str:
        words, half = words[start : len(words) - end], _MOST_WORDS // 2
        return " ".join(words if len(words) <= _MOST_WORDS else [*words[:half], "…", *words[-half:]])

    return f"{shortened(before)} → {shortened(after)}"


def _shared_words(first: list[str], second: list[str]) -> int:
    return sum(takewhile(bool, map(str.__eq__, first, second)))
