"""The changes that are made to one piece of syntax."""

import ast
import re
from collections.abc import Iterator
from copy import copy
from typing import Any, TypeVar

Node = TypeVar("Node", bound=ast.AST)

CUT_SHORT_AT = 50_000
"""A kernel's loop is also made to stop here, so that only a large input can tell."""


def _both_ways(*pairs: tuple[Any, Any]) -> dict[Any, Any]:
    return dict(pairs) | {second: first for first, second in pairs}


_OPERATORS = _both_ways(
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
    (ast.Add, ast.Sub),
    (ast.LShift, ast.RShift),
    (ast.BitAnd, ast.BitOr),
) | {ast.Mult: ast.Add, ast.Div: ast.Mult, ast.FloorDiv: ast.Mult, ast.Mod: ast.FloorDiv, ast.Pow: ast.Mult}

_OPPOSITES = _both_ways(
    ("min", "max"),
    ("minimum", "maximum"),
    ("argmin", "argmax"),
    ("any", "all"),
    ("floor", "ceil"),
    ("zeros", "ones"),
    ("at_most", "below"),
    ("bisect_left", "bisect_right"),
)
_NARROWER = {f"{sign}int{bits}": f"{sign}int{bits // 2}" for sign in ("", "u") for bits in (16, 32, 64)}
_ATTRIBUTES = _OPPOSITES | _NARROWER | _both_ways(("start", "stop"), ("starts", "stops"))
_CONVERSIONS = {"abs", "array", "ascontiguousarray", "astype", "copy", "reversed", "sort", "sorted", "unique", "view"}
_SYMMETRIC = {"min", "max", "zip", "isinstance", "are_disjoint"}
_IN_SQL = _both_ways(("+", "-"), ("<", "<="), (">", ">="), ("<<", ">>"), ("OR", "AND")) | {
    "=": "<>",
    "*": "+",
    "/": "*",
    "//": "*",
    "%": "*",
    "&": "|",
    "BETWEEN": "NOT BETWEEN",
}


def replacements(node: ast.AST) -> Iterator[ast.AST]:
    """What may stand in the node's place."""
    match node:
        case ast.Constant(bool(truth)):
            yield ast.Constant(not truth)
        case ast.Constant(int(number)):
            yield from (ast.Constant(number + 1), ast.Constant(number - 1))
        case ast.Constant("left" | "right" as side):
            yield ast.Constant("left" if side == "right" else "right")
        case ast.Name(name, ast.Load()) if name in _OPPOSITES:
            yield _with(node, id=_OPPOSITES[name])
        case ast.Attribute(_, name, ast.Load()) if name in _ATTRIBUTES:
            yield _with(node, attr=_ATTRIBUTES[name])
        case ast.UnaryOp(_, operand):
            yield operand
        case ast.BoolOp(_, operands):
            yield from (_without(node, position) for position in range(len(operands)))
        case ast.BinOp(left, ast.BitAnd() | ast.BitOr(), right):
            yield from (left, right)
        case ast.BinOp(op=operator) | ast.AugAssign(op=operator) if type(operator) in _OPERATORS:
            yield _with(node, op=_OPERATORS[type(operator)]())
        case ast.Compare(_, operators):
            for position, operator in enumerate(operators):
                changed = _OPERATORS[type(operator)]()
                yield _with(node, ops=[*operators[:position], changed, *operators[position + 1 :]])
            if len(operators) == 2:
                yield ast.Compare(node.left, operators[:1], node.comparators[:1])
                yield ast.Compare(node.comparators[0], operators[1:], node.comparators[1:])
        case ast.Call():
            yield from _other_calls(node)
    if _is_an_effect(node):
        yield ast.Pass()


def constant_verdicts() -> Iterator[ast.AST]:
    """What may stand in place of a condition, or of a predicate's answer."""
    yield from (ast.Constant(True), ast.Constant(False))


def shorter_loops(items: ast.expr, *, in_kernel: bool) -> Iterator[ast.AST]:
    """What a loop or a quantifier may run over instead: all but the first, all but the last, or only a beginning."""
    text = ast.unparse(items)
    match items:
        case ast.Call(ast.Name("range"), [_, _, _]) if in_kernel:  # numba cannot slice a range
            start, stop, step = (f"({ast.unparse(argument)})" for argument in items.args)
            shorter = [f"range({start}, {start} + {step} * min(len({text}), {CUT_SHORT_AT}), {step})"]
        case ast.Call(ast.Name("range"), [*first, last]) if len(first) < 2:
            start, stop = ast.unparse(first[0]) if first else "0", ast.unparse(last)
            shorter = [f"range({start} + 1, {stop})", f"range({start}, ({stop}) - 1)"]
            shorter += [f"range({start}, min({stop}, {CUT_SHORT_AT}))"] if in_kernel else []
        case ast.Name() | ast.Attribute() | ast.Subscript() if in_kernel:
            shorter = [f"{text}[1:]", f"{text}[:-1]", f"{text}[:{CUT_SHORT_AT}]"]
        case _:
            shorter = [] if in_kernel else [f"[*({text})][1:]", f"[*({text})][:-1]"]
    return (ast.parse(each, mode="eval").body for each in shorter)


def other_sql(text: str) -> Iterator[ast.AST]:
    """The text with one operator or number changed."""
    for word in re.finditer(r"(?<= )\S+(?= )|\b\d+\b", text):
        if changed := str(int(word[0]) + 1) if word[0].isdecimal() else _IN_SQL.get(word[0]):
            yield ast.Constant(text[: word.start()] + changed + text[word.end() :])


def _other_calls(call: ast.Call) -> Iterator[ast.AST]:
    match call:
        case ast.Call(ast.Name(name) | ast.Attribute(ast.Name("np"), name), [first, *_]) if name in _CONVERSIONS:
            yield first
        case ast.Call(ast.Attribute(owner, name)) if name in _CONVERSIONS:
            yield owner
        case ast.Call(ast.Name(name), [only], []) if name.startswith("_") and not isinstance(only, ast.Starred):
            yield only
        case ast.Call(ast.Name(name), [first, second]) if name not in _SYMMETRIC:
            yield _with(call, args=[second, first])


def _is_an_effect(node: ast.AST) -> bool:
    """A statement that can be left out without leaving a name undefined."""
    if isinstance(node, ast.Assign):
        return not any(isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store) for part in ast.walk(node))
    return isinstance(node, ast.Expr | ast.AugAssign | ast.Raise | ast.Break | ast.Continue)


def _without(operation: ast.BoolOp, position: int) -> ast.AST:
    rest = [*operation.values[:position], *operation.values[position + 1 :]]
    return rest[0] if len(rest) == 1 else _with(operation, values=rest)


def _with(node: Node, **fields: object) -> Node:
    changed = copy(node)
    vars(changed).update(fields)
    return changed
