"""Reads Python functions into formulas by running their own code on symbolic terms, so that nothing is restated.

A branch is run both ways and the results are joined. The two things that cannot be run to the end, the recursion of
cᵢ and a sum over a range, each become an unknown, and one turn of their own code gives its recurrence.
"""

import inspect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import z3

from forebear_proofs._smt.lemma import Implication, Lemma
from forebear_proofs._smt.terms import Formula, Term, Theory, Truth, implies
from forebear_spec import universe
from forebear_spec.inequality import Inequality

_MOST_BRANCHES = 40

Read = Any
"""What a function that is read may take or give: terms, plain values, or tuples of those. Only a run tells which."""


@dataclass(frozen=True)
class Granted:
    """What a call of a lemma gives while a proof is read. It has no parts that the caller could alter."""

    formula: Formula


class Reader:
    """Reads Python functions into formulas, for one proof. `functions` and `lemmas` collect what was called.

    The search for an instance grants no lemma, and so does not read any.
    """

    def __init__(self, *, grants_lemmas: bool) -> None:
        self._grants_lemmas = grants_lemmas
        self.theory = Theory()
        self.functions: set[Callable[..., object]] = set()
        self.lemmas: set[Lemma] = set()
        self._calls: list[FunctionType] = []
        self._open_sums: list[list[Any]] = []

    def call(self, function: FunctionType, *arguments: object, **keywords: object) -> Read:
        """The function's result, as a term or a tuple of terms."""
        self.functions.add(function)
        names = {name: self._stand_in(value) for name, value in function.__globals__.items()}
        names |= {"Fraction": self._fraction, "range": self._range, "sum": self._sum}
        copy = FunctionType(function.__code__, names, None, function.__defaults__, function.__closure__)
        self._calls.append(function)
        try:
            return self._all_ways(partial(copy, *arguments, **keywords), [])
        finally:
            self._calls.pop()

    def truth(self, value: object) -> Formula:
        formula = self.theory.formula(Inequality.__bool__(value) if isinstance(value, Inequality) else value)
        if not z3.is_bool(formula):
            raise TypeError(f"{formula} is no truth value")
        return formula

    def sides(self, implication: Implication) -> tuple[Formula, Formula]:
        given, then = (z3.And(*map(self.truth, side), self.theory.context) for side in implication[:2])
        return given, then

    def _stand_in(self, value: object) -> object:
        if value is universe.stretch:
            return self._stretch
        if isinstance(value, Lemma):
            return partial(self._instance, value)
        if isinstance(value, FunctionType) and value.__module__.startswith("forebear"):
            return partial(self.call, value)
        if isinstance(value, ModuleType) and value.__name__.startswith("forebear"):
            return SimpleNamespace(**{name: self._stand_in(member) for name, member in vars(value).items()})
        return value

    def _instance(self, lemma: Lemma, *arguments: Term) -> Granted:
        if not self._grants_lemmas:
            return Granted(self.theory.formula(True))
        for argument in arguments:
            self.theory.integer(argument, f"an argument of {lemma.name}")
        self.lemmas.add(lemma)
        return Granted(z3.Implies(*self.sides(self.call(inspect.unwrap(lemma.statement), *arguments))))

    def _all_ways(self, run: Callable[[], object], choices: list[bool]) -> Read:
        """The result when the first branches go as `choices` says and the rest go either way."""
        if len(choices) > _MOST_BRANCHES:
            raise TypeError(f"{self._calls[-1].__name__} loops on a symbolic value")
        remaining = iter(choices)

        def decide(condition: Formula) -> bool:
            choice = next(remaining, None)
            if choice is None:
                raise _Branch(condition)
            return choice

        outer, self.theory.decide = self.theory.decide, decide
        try:
            return run()
        except _Branch as branch:
            (condition,) = branch.args
        finally:
            self.theory.decide = outer
        return self._joined(condition, self._all_ways(run, [*choices, True]), self._all_ways(run, [*choices, False]))

    def _joined(self, condition: Formula, yes: Read, no: Read) -> Read:
        if isinstance(yes, tuple | list):
            parts = [self._joined(condition, *pair) for pair in zip(yes, no, strict=True)]
            return type(yes)._make(parts) if hasattr(yes, "_make") else parts
        if isinstance(yes, Granted) and isinstance(no, Granted):
            return yes if yes.formula.eq(no.formula) else Granted(z3.If(condition, yes.formula, no.formula))
        if_so, if_not = self.theory.formula(yes), self.theory.formula(no)
        formula = if_so if if_so.eq(if_not) else z3.If(condition, if_so, if_not)
        return (Truth if z3.is_bool(formula) else Term)(self.theory, formula)

    def _stretch(self, i: Term | int) -> Term | Fraction:
        body = inspect.unwrap(universe.stretch)
        self.functions.add(body)
        if isinstance(i, int):
            return universe.stretch(i)

        def recurrence(c: Term) -> Truth:
            return implies(i >= 0, c == self.call(body, i))

        is_recursive_call = self._calls[-1] is body
        return self.theory.unknown("c", i, define=None if is_recursive_call else recurrence, whole=False)

    def _fraction(self, numerator: Term | int, denominator: Term | int = 1) -> Term | Fraction:
        if isinstance(numerator, int) and isinstance(denominator, int):
            return Fraction(numerator, denominator)
        return self.theory.ratio(numerator, denominator)

    def _range(self, *bounds: Read) -> "Iterable[Term | int] | _Progression":
        """Stand in for `range`.

        Inside `sum`, a symbolic range yields two indices: one that shows the summand's form, and the last.
        """
        if all(isinstance(bound, int) for bound in bounds):
            return range(*bounds)
        if len(bounds) == 3:
            return _Progression(*bounds)
        first, stop = bounds if len(bounds) == 2 else (0, *bounds)

        def indices() -> Iterator[Term | int]:
            if not self._open_sums:
                raise TypeError("a symbolic range is understood only inside `sum`")
            index = self.theory.variable(f"index {len(self._open_sums)}")
            self._open_sums[-1] += [index, first, stop]
            with self.theory.forgetting():
                yield index
            yield stop - 1

        return indices()

    def _sum(self, summands: Iterable[Read]) -> Read:
        """Stand in for `sum`.

        Over a symbolic range it is 0 if that is empty, and else the same sum up to the index before, and one more term.
        """
        bounds: list[Any] = []
        self._open_sums.append(bounds)
        try:
            terms = list(summands)
        except _Branch:
            if bounds:  # one way would be taken for every index alike
                raise TypeError("a summand branches; move the branch into a function") from None
            raise
        finally:
            self._open_sums.pop()
        if not bounds:
            return sum(terms)
        (index, first, stop), (form, last) = bounds, terms
        summand, ends = self.theory.formula(form), [self.theory.integer(end, "a bound") for end in (first, stop)]
        in_range = (first <= index) & (index < stop)
        exact_if = [*map(self.theory.is_exact, ends), z3.Implies(in_range.formula, self.theory.is_exact(summand))]
        up_to = partial(self.theory.unknown, "sum", index, form, first, whole=z3.is_int(summand), exact_if=exact_if)
        earlier = up_to(stop - 1, define=None)

        def recurrence(total: Term) -> Truth:
            return implies(stop <= first, total == 0) & implies(stop > first, total == earlier + last)

        return up_to(stop, define=recurrence)


@dataclass(frozen=True)
class _Progression:
    """A symbolic range with a step. Only its two ends can be asked for."""

    first: Term
    stop: Term
    step: Term

    def __getitem__(self, position: int) -> Term:
        if not isinstance(position, int) or position not in (0, -1):
            raise TypeError("only the ends of a range with a step are understood")
        return self.first if position == 0 else self.first + (self.stop - 1 - self.first) // self.step * self.step

    def __bool__(self) -> bool:
        raise TypeError("only the ends of a range with a step are understood")


class _Branch(BaseException):
    """The run came to a branch for which no way was chosen."""
