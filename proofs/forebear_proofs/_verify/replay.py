"""`verify --replay`: one instance of one check, as a counterexample names it."""

from forebear._errors import InputError
from forebear_proofs._errata import ERRATA, checks
from forebear_proofs._search import Result, claims, driver, ladders, notation, schemes, skeletons, sweep, theorems

CHECKS: tuple[notation.Check, ...] = (
    schemes.ancestry,
    schemes.adjacency,
    schemes.numbering,
    schemes.certificate,
    claims.observations,
    claims.side_by_side,
    claims.induction_step,
    claims.spine,
    skeletons.rounding,
    ladders.ladder,
    ladders.fitted,
    theorems.sizes,
    theorems.lemma,
    sweep.agreement,
    checks.right_answers,
    *(erratum.check for erratum in ERRATA),
)


def replayed(text: str) -> Result:
    check, values = notation.parsed(text, CHECKS)
    result = Result(notation.written(check, values), instances=1)
    error = driver.error_of(check, values, result)
    if isinstance(error, driver.OutOfScopeError):
        raise InputError(f"--replay: {check.__name__} takes only values where {error}")
    if error:
        result.failures += 1
        result.counterexamples.append(driver.counterexample(check, values, error))
    return result
