"""Translates expressions. Whatever can fail becomes a step of its own, in Python's order of evaluation."""

import ast
import builtins
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from itertools import count
from types import FunctionType, ModuleType
from typing import Protocol, Self

from forebear._kernels import watch
from forebear_proofs._translator.kinds import (
    ARRAY,
    BOOL,
    INT,
    NOTHING,
    UNIT,
    WATCH,
    Kind,
    Place,
    Signature,
    Term,
    UntranslatableError,
    either,
    enclosed,
    literal,
    pattern,
    together,
    tuple_of,
)
from forebear_spec.inequality import Inequality

_OPERATIONS: dict[type[ast.operator], str] = {
    ast.Add: "add",
    ast.Sub: "subtract",
    ast.Mult: "multiply",
    ast.FloorDiv: "divide",
    ast.Mod: "remainder",
    ast.LShift: "shift_left",
    ast.RShift: "shift_right",
    ast.BitAnd: "bitwise_and",
}
_COMPARISONS: dict[type[ast.cmpop], str] = {
    ast.Lt: "({0} <? {1})",
    ast.LtE: "({0} <=? {1})",
    ast.Gt: "({1} <? {0})",
    ast.GtE: "({1} <=? {0})",
    ast.Eq: "({0} =? {1})",
    ast.NotEq: "(negb ({0} =? {1}))",
}


class Definitions(Protocol):
    """Translates other functions and named tuples on demand. Each raises ValueError for what is neither."""

    required: set[object]
    """The predicates that some `require` asserts."""

    def signature_of(self, function: object) -> Signature: ...
    def kind_of(self, annotation: object) -> Kind: ...


class Expressions:
    """The translation of a stretch of one function: its `steps` so far, what is in `scope` and what has `changed`.

    An assignment binds the same Coq name anew, so a name always stands for the latest value.
    """

    def __init__(self, function: FunctionType, signature: Signature, definitions: Definitions) -> None:
        self.function, self.signature, self.definitions = function, signature, definitions
        self.scope = dict(signature.parameters)
        self.variables = list(signature.parameters)
        self.temporaries: Iterator[int] = count()
        self.steps: list[str] = []
        self.changed: set[Place] = set()
        self.line = function.__code__.co_firstlineno

    def branch(self) -> Self:
        """The start of a stretch that may not run, or may run many times."""
        branch = copy(self)
        branch.scope, branch.steps, branch.changed = dict(self.scope), [], set()
        return branch

    def refusal(self, what: str) -> UntranslatableError:
        return UntranslatableError(f"{self.function.__code__.co_filename}:{self.line}: a kernel must not have {what}")

    def value(self, node: ast.expr) -> Term:
        match node:
            case ast.Name(id=name) if name in self.scope:
                return self.kept_at((name,))
            case ast.Attribute(value=ast.Name(id=name), attr=field) if field in self.scope.get(name, UNIT).fields:
                return self.kept_at((name, field))
            case ast.Name() | ast.Attribute():
                return self.constant(self.global_named(node))
            case ast.Constant(value=str() | None):
                return NOTHING
            case ast.Constant(value=constant):
                return self.constant(constant)
            case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int(constant))):
                return self.constant(-constant)  # any other -x is refused: compiled, it wraps round in x's own type
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return Term(BOOL, f"(negb {self.condition(operand)})")
            case ast.BinOp(left=left, op=operator, right=right):
                return self.operation(operator, self.value(left), self.value(right))
            case ast.Compare(left=left, ops=operators, comparators=operands):
                return self.comparison(self.number(self.value(left)), operators, operands)
            case ast.BoolOp(op=operator, values=operands):
                return self.connective(operator, operands)
            case ast.IfExp(test=test, body=yes, orelse=no):
                return self.choice(self.condition(test), lambda side: side.value(yes), lambda side: side.value(no))
            case ast.Subscript(value=array, slice=index):
                return self.step(INT, f"get {self.array(array).text} {self.integer(self.value(index))}")
            case ast.Tuple(elts=[_, _, *_] as elements):
                parts = [self.without_arrays(self.value(element)) for element in elements]
                return Term(tuple_of([part.kind for part in parts]), together([part.text for part in parts]))
            case ast.Call(func=callee, args=arguments, keywords=[]):
                return self.call(self.global_named(callee), arguments)
            case _:
                raise self.refusal(f"the expression {ast.unparse(node)}")

    # Names.

    def name_at(self, place: Place) -> str:
        return "_".join([f"v{self.variables.index(place[0])}", *place[1:]])

    def kept_at(self, place: Place) -> Term:
        """The latest value. A field that the function writes has a name of its own, apart from its named tuple."""
        variable, kind, written = self.name_at(place[:1]), self.scope[place[0]], self.signature.written
        if len(place) == 2:
            text = self.name_at(place) if place in written else f"({kind.member(place[1])} {variable})"
            return Term(kind.fields[place[1]], text, place)
        if any((*place, field) in written for field in kind.fields):
            fields = [self.kept_at((*place, field)).text for field in kind.fields]
            return Term(kind, f"({kind.member('make')} {' '.join(fields)})", place)
        return Term(kind, variable, place)

    def global_named(self, node: ast.expr) -> object:
        match node:
            case ast.Name(id=name) if name in self.function.__code__.co_varnames:
                raise self.refusal(f"this use of the variable {name}, which may have no value or one of another kind")
            case ast.Name(id=name) if name in (known := vars(builtins) | self.function.__globals__):
                return known[name]
            case ast.Attribute(value=owner, attr=name) if isinstance(module := self.global_named(owner), ModuleType):
                return vars(module).get(name)
            case _:
                raise self.refusal(f"the name {ast.unparse(node)}")

    def constant(self, value: object) -> Term:
        if not (isinstance(value, int) and type(value) in (int, bool) and abs(value) < 2**63):
            raise self.refusal("a constant other than an integer of 63 bits")
        return literal(value)

    # What a value is used as.

    def number(self, term: Term) -> str:
        if term.kind not in (INT, BOOL):
            raise self.refusal("anything but an integer or a truth value as a number")
        return term.text if term.kind == INT else f"(Z.b2z {term.text})"

    def integer(self, term: Term) -> str:
        """An index, a cell or a loop's bound. As an index, numpy would take a truth value for all cells or none."""
        if term.kind != INT:
            raise self.refusal("anything but an integer as an index, in a cell or in a range")
        return term.text

    def condition(self, node: ast.expr) -> str:
        if (term := self.value(node)).kind != BOOL:
            raise self.refusal("a condition that is no truth value")
        return term.text

    def array(self, node: ast.expr) -> Term:
        if (term := self.value(node)).kind != ARRAY:
            raise self.refusal(f"{ast.unparse(node)} in the place of an array")
        return term

    def without_arrays(self, term: Term) -> Term:
        if term.kind.arrays_at(term.place):
            raise self.refusal("a second name for an array")
        return term

    # Operators.

    def temporary(self, kind: Kind) -> Term:
        return Term(kind, f"t{next(self.temporaries)}")

    def step(self, kind: Kind, action: str) -> Term:
        result = self.temporary(kind)
        self.steps.append(f"do {result.text} <- {action};")
        return result

    def operation(self, operator: ast.operator, left: Term, right: Term) -> Term:
        if isinstance(operator, ast.BitAnd) and left.kind == right.kind == BOOL:
            return Term(BOOL, f"({left.text} && {right.text})")
        if type(operator) not in _OPERATIONS or left.kind == right.kind == BOOL:
            raise self.refusal(f"the operator {type(operator).__name__} on these values")
        return self.step(INT, f"{_OPERATIONS[type(operator)]} {self.number(left)} {self.number(right)}")

    def comparison(self, left: str, operators: Sequence[ast.cmpop], operands: Sequence[ast.expr]) -> Term:
        if type(operators[0]) not in _COMPARISONS:
            raise self.refusal(f"the operator {type(operators[0]).__name__}")
        right = self.number(self.value(operands[0]))
        holds = _COMPARISONS[type(operators[0])].format(left, right)
        if len(operators) == 1:
            return Term(BOOL, holds)
        return self.choice(
            holds, lambda side: side.comparison(right, operators[1:], operands[1:]), lambda _: literal(False)
        )

    def connective(self, operator: ast.boolop, operands: Sequence[ast.expr]) -> Term:
        first = self.condition(operands[0])
        if len(operands) == 1:
            return Term(BOOL, first)
        if isinstance(operator, ast.And):
            return self.choice(first, lambda side: side.connective(operator, operands[1:]), lambda _: literal(False))
        return self.choice(first, lambda _: literal(True), lambda side: side.connective(operator, operands[1:]))

    def choice(self, test: str, if_true: Callable[[Self], Term], if_false: Callable[[Self], Term]) -> Term:
        """One of two values. Only the chosen one is evaluated."""
        yes_side, no_side = self.branch(), self.branch()
        yes, no = self.without_arrays(if_true(yes_side)), if_false(no_side)
        if yes.kind != no.kind or yes_side.changed or no_side.changed:
            raise self.refusal("a choice between values of two kinds, or one that writes to an array")
        if yes_side.steps or no_side.steps:
            sides = enclosed(*yes_side.steps, f"Next {yes.text}"), enclosed(*no_side.steps, f"Next {no.text}")
            return self.step(yes.kind, either(test, *sides))
        if no == literal(False):
            return Term(BOOL, f"({test} && {yes.text})")
        if yes == literal(True):
            return Term(BOOL, f"({test} || {no.text})")
        return Term(yes.kind, either(test, yes.text, no.text))

    # Calls.

    def call(self, callee: object, nodes: Sequence[ast.expr]) -> Term:
        if callee is watch.require and len(nodes) >= 2 and self.value(nodes[0]).kind == WATCH:
            return self.requirement(self.global_named(nodes[1]), nodes[2:])
        if callee is len and len(nodes) == 1:
            return Term(INT, f"(len {self.array(nodes[0]).text})")
        arguments = [self.value(node) for node in nodes]
        kinds, texts = tuple(each.kind for each in arguments), " ".join(each.text for each in arguments)
        if (callee, kinds) in ((watch.begin_step, (WATCH, UNIT, INT, INT, INT, INT)), (watch.note_spine, (WATCH, INT))):
            return NOTHING
        if (callee is min or callee is max) and kinds == (INT, INT):
            return Term(INT, f"(Z.{'min' if callee is min else 'max'} {texts})")
        if callee is int and kinds == (BOOL,):
            return Term(INT, self.number(arguments[0]))
        try:
            if not isinstance(callee, type):
                return self.apply(self.definitions.signature_of(callee), arguments)
            kind = self.definitions.kind_of(callee)
        except ValueError as error:
            raise self.refusal(str(error)) from None
        if kind.record is None or kinds != kind.parts:
            raise self.refusal(f"this call of {callee.__name__}")
        return self.without_arrays(Term(kind, f"({kind.member('make')} {texts})"))

    def apply(self, callee: Signature, arguments: Sequence[Term]) -> Term:
        if [argument.kind for argument in arguments] != list(callee.parameters.values()):
            raise self.refusal(f"arguments that differ from the annotations of {callee.name}")
        given = dict(zip(callee.parameters, arguments, strict=True))
        written = [(*given[name].place, *field) for name, *field in callee.written]
        passed = [place for argument in arguments for place in argument.kind.arrays_at(argument.place)]
        if any(passed.count(place) > 1 for place in written):
            raise self.refusal(f"a call that passes an array twice, when {callee.name} writes to it")
        action = " ".join([callee.name, *(argument.text for argument in arguments)])
        result = NOTHING if callee.result == UNIT else self.temporary(callee.result)
        names = [result.text] * (result != NOTHING) + [self.name_at(place) for place in written]
        self.steps.append(f"do {pattern(names)} <- call ({action});")
        self.changed.update(written)
        return result

    def requirement(self, predicate: object, nodes: Sequence[ast.expr]) -> Term:
        """`require` with the checks on. The predicate writes nothing, so with them off the run is the same."""
        side = self.branch()
        verdict = side.call(predicate, nodes)
        if verdict.kind.record is Inequality:
            verdict = side.apply(self.definitions.signature_of(Inequality.__bool__), [verdict])
        if verdict.kind != BOOL or side.changed:
            raise self.refusal("a requirement that is no truth value or inequality, or that writes to an array")
        self.steps += [*side.steps, f"do _ <- require {verdict.text};"]
        self.definitions.required.add(predicate)
        return NOTHING
