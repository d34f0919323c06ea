"""Tries each mutant against the tests that reach it, the most promising first, until one fails."""

import ast
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from mutants import forks
from mutants.control import SoundTest
from mutants.forks import Ending
from mutants.generation import Mutant, Unit
from mutants.memory import Memory, digest
from mutants.planting import plant

# A test may take this many times its CPU time in the control, where it was traced, and these seconds more.
_SLOWDOWN = 5
_SPARE_SECONDS = 1
_SECONDS_TO_COMPILE = 30


class Trials:
    def __init__(self, tests: Sequence[SoundTest], memory: Memory, at_once: int) -> None:
        self._tests = {test.item.nodeid: test for test in tests}
        self._memory = memory
        self._at_once = at_once
        self._killers: dict[Unit, set[str]] = defaultdict(set)
        self._keys: dict[Mutant, str] = {}
        self.tried = 0

    def verdicts(self, mutants: Sequence[Mutant]) -> dict[Mutant, Ending]:
        """A survivor's outcome is PASSED."""
        sources = {unit: ast.unparse(unit.node) for unit in {mutant.unit for mutant in mutants}}
        self._keys = {mutant: digest(mutant.unit.place, sources[mutant.unit], mutant.change) for mutant in mutants}
        endings = {}
        try:
            for (mutant, tests), ending in forks.in_forks(self._jobs(mutants), self._at_once):
                self.tried += 1
                if ending.outcome == forks.SKIPPED:
                    raise forks.NoVerdictError(f"{mutant.unit.place}: {mutant.change} makes {ending.test} skip")
                if ending.outcome == forks.PASSED:
                    self._record(mutant)["passed"] += [test.digest for test in tests]
                else:
                    self._killers[mutant.unit].add(ending.test)
                    endings[mutant] = ending
        finally:  # so that an interrupted run is remembered too
            self._confirm(endings)
        return {mutant: self._known_death(mutant) or Ending(forks.PASSED) for mutant in mutants}

    def _jobs(self, mutants: Sequence[Mutant]) -> Iterator[tuple[tuple[Mutant, list[SoundTest]], partial[None]]]:
        for mutant in mutants:
            if not self._known_death(mutant) and (tests := self._untried(mutant)):
                yield (mutant, tests), partial(_try, mutant.unit, mutant, tests)

    def _untried(self, mutant: Mutant) -> list[SoundTest]:
        record, file, lines = self._record(mutant), mutant.unit.module.__file__, _lines_of(mutant)
        passed, killers = set(record["passed"]), self._killers[mutant.unit]

        def promise(test: SoundTest) -> tuple[bool, bool, float]:
            name = test.item.nodeid
            return name != record.get("test"), test.compiles, test.seconds / (20 if name in killers else 1)

        reaching = (
            test for test in self._tests.values() if not lines or not lines.isdisjoint(test.lines.get(file, ()))
        )
        return sorted((test for test in reaching if test.digest not in passed), key=promise)

    def _confirm(self, endings: dict[Mutant, Ending]) -> None:
        """A death counts once the same test has passed, within the same limits, with the unit planted unchanged."""
        jobs = (
            (unit, partial(_try, unit, None, [self._tests[name] for name in sorted(names)]))
            for unit, names in self._killers.items()
            if names
        )
        for unit, ending in forks.in_forks(jobs, self._at_once):
            if ending.outcome != forks.PASSED:
                raise forks.NoVerdictError(f"the control: {ending.test} fails once {unit.place} is planted unchanged")
        for mutant, (outcome, test, _) in endings.items():
            self._record(mutant).update(outcome=outcome, test=test, digest=self._tests[test].digest)

    def _known_death(self, mutant: Mutant) -> Ending | None:
        record = self._record(mutant)
        killer = self._tests.get(record.get("test"))
        return Ending(record["outcome"], record["test"]) if killer and killer.digest == record["digest"] else None

    def _record(self, mutant: Mutant) -> Memory:
        return self._memory.setdefault(self._keys[mutant], {"passed": []})


def _lines_of(mutant: Mutant) -> set[int]:
    """A test that runs none of these lines cannot notice the mutant. Empty if there is no telling."""
    unit, statement = mutant.unit, mutant.slot.statement
    if not unit.constants:
        return set(range(statement.lineno, statement.end_lineno + 1))
    if not all(name.startswith("_") for name in unit.constants):
        return set()
    functions = [node for node in ast.walk(unit.tree) if isinstance(node, ast.FunctionDef)]
    users = [each for each in functions if any(getattr(node, "id", "") in unit.constants for node in ast.walk(each))]
    return {line for user in users for line in range(user.lineno, user.end_lineno + 1)}


def _try(unit: Unit, mutant: Mutant | None, tests: Sequence[SoundTest], say: forks.Say) -> None:
    plant(unit, mutant)
    limits = [_SLOWDOWN * test.seconds + _SPARE_SECONDS + _SECONDS_TO_COMPILE * test.compiles for test in tests]
    forks.run_tests([(test.item, seconds) for test, seconds in zip(tests, limits, strict=True)], say)
