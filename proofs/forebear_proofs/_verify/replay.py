"""`verify --replay`: one instance of one check, as a counterexample names it."""

from forebear._errors import InputError
from forebear_proofs._errata import ERRATA, checks
from forebear_proofs._search import (
    Result,
    boundaries,
    claims,
    driver,
    guards,
    ladders,
    lower_bound,
    notation,
    scale,
    schemes,
    skeletons,
    sweep,
    theorems,
)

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
    ladders.coarse_ladder,
    ladders.fitted,
    ladders.tight_fit,
    ladders.large_fit,
    lower_bound.any_decoder,
    lower_bound.forced,
    scale.answers,
    scale.both_ways,
    guards.damage,
    guards.wrong_marker,
    guards.false_hint,
    boundaries.says_no,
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
