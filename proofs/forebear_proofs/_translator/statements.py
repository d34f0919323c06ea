"""Translates statements. A branch or a loop hands on the variables and arrays that it changes, as one tuple."""

import ast
from collections.abc import Sequence
from typing import Self

from forebear_proofs._translator.expressions import Expressions
from forebear_proofs._translator.kinds import INT, NOTHING, UNIT, Place, Term, either, enclosed, pattern, together


class Statements(Expressions):
    has_returned = False
    """Whether every way through the steps so far ends in a `return`."""

    def name_written_fields(self) -> None:
        """Begin a function: give each field that it writes the name that `kept_at` expects."""
        for place in self.signature.written:
            if len(place) == 2:
                field = self.scope[place[0]].member(place[1])
                self.steps.append(f"let {self.name_at(place)} := {field} {self.name_at(place[:1])} in")

    def finish(self) -> None:
        """End a function. Running off its end returns None, which is a failure if it promised a result."""
        if not self.has_returned and self.signature.result == UNIT:
            self.leave(NOTHING)
        elif not self.has_returned:
            self.steps.append("Stop NoResult")

    def run(self, statements: Sequence[ast.stmt]) -> Self:
        for statement in statements:
            self.line = statement.lineno
            if self.has_returned:
                raise self.refusal("a statement that is never reached")
            self.execute(statement)
        return self

    def execute(self, statement: ast.stmt) -> None:
        match statement:
            case ast.Pass():
                pass
            case ast.Expr(value=node):
                self.value(node)
            case ast.Assign(targets=targets, value=node):
                value = self.held(self.value(node))
                for target in targets:
                    self.assign(target, value)
            # An annotation is not evaluated, but a `yield` in it would make the function a generator.
            case ast.AnnAssign(target=ast.Name() as target, annotation=ast.Name(), value=ast.expr() as node):
                self.assign(target, self.held(self.value(node)))
            case ast.AugAssign(target=ast.Name() as target, op=operator, value=node):
                self.assign(target, self.operation(operator, self.value(target), self.value(node)))
            case ast.AugAssign(target=ast.Subscript(value=owner, slice=position), op=operator, value=node):
                array, index = self.array(owner), self.integer(self.value(position))
                old = self.step(INT, f"get {array.text} {index}")
                self.store(array, index, self.operation(operator, old, self.value(node)))
            case ast.Return(value=node):
                self.leave(self.value(node) if node else NOTHING)
            case ast.If(test=test, body=yes, orelse=no):
                self.if_else(self.condition(test), self.branch().run(yes), self.branch().run(no))
            case ast.While(test=test, body=body, orelse=[]):
                self.while_loop(test, body)
            case ast.For(target=ast.Name() as target, iter=source, body=body, orelse=[]):
                self.for_loop(target, source, body)
            case _:
                raise self.refusal(f"the statement {ast.unparse(statement).splitlines()[0]}")

    def held(self, term: Term) -> Term:
        """The value under a name of its own, which no assignment binds anew."""
        held = self.temporary(self.without_arrays(term).kind)
        self.steps.append(f"let {held.text} := {term.text} in")
        return held

    def assign(self, target: ast.expr, value: Term) -> None:
        match target:
            case ast.Name(id=name) if self.scope.setdefault(name, value.kind) == value.kind:
                if name not in self.variables:
                    self.variables.append(name)
                self.steps.append(f"let {self.name_at((name,))} := {value.text} in")
                self.changed.add((name,))
            case ast.Subscript(value=array, slice=index):
                self.store(self.array(array), self.integer(self.value(index)), value)
            case ast.Tuple(elts=targets) if value.kind.record is None and len(targets) == len(value.kind.parts) > 1:
                parts = [self.temporary(kind) for kind in value.kind.parts]
                self.steps.append(f"let {pattern([part.text for part in parts])} := {value.text} in")
                for each, part in zip(targets, parts, strict=True):
                    self.assign(each, part)
            case _:
                raise self.refusal(f"an assignment of this kind of value to {ast.unparse(target)}")

    def store(self, array: Term, index: str, value: Term) -> None:
        self.steps.append(f"do {self.name_at(array.place)} <- store {array.text} {index} {self.integer(value)};")
        self.changed.add(array.place)

    def leave(self, result: Term) -> None:
        if self.without_arrays(result).kind != self.signature.result:
            raise self.refusal("a result that differs from its annotation")
        results = [result.text] * (result.kind != UNIT) + [self.name_at(place) for place in self.signature.written]
        self.steps.append(f"Return {together(results)}")
        self.has_returned = True

    def carried(self, changed: set[Place]) -> list[str]:
        """Record that a branch changed these places, and name those that are still in scope after it, in order."""
        self.changed |= changed
        places = [(name, *field) for name in self.variables if name in self.scope for field in self.places_in(name)]
        return [self.name_at(place) for place in places if place in changed]

    def places_in(self, variable: str) -> list[Place]:
        return [(), *((field,) for field in self.scope[variable].fields)]

    def ending(self, names: Sequence[str]) -> str:
        """The steps as one term, which hands on these names unless it has returned."""
        return enclosed(*self.steps, *([] if self.has_returned else [f"Next {together(names)}"]))

    def if_else(self, test: str, yes: Self, no: Self) -> None:
        if yes.has_returned and no.has_returned:
            self.changed |= yes.changed | no.changed
            self.steps.append(either(test, yes.ending([]), no.ending([])))
            self.has_returned = True
            return
        scopes = [side.scope for side in (yes, no) if not side.has_returned]
        self.scope = {name: kind for name, kind in scopes[0].items() if scopes[-1].get(name) == kind}
        names = self.carried(yes.changed | no.changed)
        self.steps.append(f"do {pattern(names)} <- {either(test, yes.ending(names), no.ending(names))};")

    def while_loop(self, test: ast.expr, body: Sequence[ast.stmt]) -> None:
        testing = self.branch()
        goes_on = testing.condition(test)
        if testing.changed:
            raise self.refusal("a loop whose test writes to an array")
        turn = self.branch().run(body)
        names = self.carried(turn.changed)
        parts = [f"(fun {pattern(names)} => {part})" for part in (testing.ending([goes_on]), turn.ending(names))]
        self.steps.append(f"do {pattern(names)} <- while {parts[0]} {parts[1]} {together(names)};")

    def for_loop(self, target: ast.Name, source: ast.expr, body: Sequence[ast.stmt]) -> None:
        counter, array = self.temporary(INT), None
        match source:
            case ast.Call(func=callee, args=[stop], keywords=[]) if self.global_named(callee) is range:
                loop = f"for_up {self.integer(self.value(stop))}"
            case ast.Call(func=callee, args=[first, *rest], keywords=[]) if self.global_named(callee) is range:
                if not _counts_down(first, rest):
                    raise self.refusal("a range other than range(stop) and range(stop - 1, -1, -1)")
                loop = f"for_down {self.integer(self.value(first))}"
            case _:
                array = self.array(source)
                loop = f"for_up (len {array.text})"
        turn = self.branch()
        turn.assign(target, turn.step(INT, f"get {array.text} {counter.text}") if array else counter)
        names = self.carried(turn.run(body).changed)
        each_turn = f"(fun {counter.text} {pattern(names)} => {turn.ending(names)})"
        self.steps.append(f"do {pattern(names)} <- {loop} {each_turn} {together(names)};")


def _counts_down(first: ast.expr, rest: Sequence[ast.expr]) -> bool:
    """Whether these are `stop - 1, -1, -1`. Then the number of turns fits the word, or numba would make none."""
    match first:
        case ast.BinOp(op=ast.Sub(), right=ast.Constant(value=1)):
            return [ast.unparse(argument) for argument in rest] == ["-1", "-1"]
    return False
