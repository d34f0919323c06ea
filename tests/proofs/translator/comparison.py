"""Compares Coq, CPython and numba on generated kernels. Wherever Coq gives a result, the others must give the same.

`python -m proofs.translator.comparison [KERNELS [SEED]]` is the long run, and the tests have a short one.
"""

import inspect
import os
import sys
import tempfile
from collections import Counter
from itertools import groupby
from pathlib import Path
from random import Random

import numpy as np
from numba import TypingError

from forebear import InvariantError
from forebear_proofs._translator.kinds import UntranslatableError
from forebear_proofs._translator.program import translate
from proofs.translator import generator
from proofs.translator.replay import SEMANTICS, Call, in_coq, in_python, module_of

_CALLS_OF_A_KERNEL = 10
_KERNELS_IN_A_BATCH = 100


def disagreements(seed, kernels, folder, tally, semantics=SEMANTICS):
    """Describe each call of the kernels with these numbers that differs from Coq. The tally counts what was tried."""
    calls = list(_generated_calls(seed, kernels, folder, tally))
    answers = zip(calls, in_coq(calls, folder, semantics), strict=True)
    settled = [(call, answer) for call, answer in answers if not isinstance(answer, str)]
    tally["calls that fail in Coq"] += len(calls) - len(settled)

    for call, answer in settled:
        tally["calls in CPython"] += 1
        yield from _unless_equal("CPython", call, answer, compiled=False)
        of_objects = call._replace(arguments=tuple(map(_with_objects, call.arguments)))
        yield from _unless_equal("CPython, on arrays of objects", of_objects, answer, compiled=False)

    for _, group in groupby(settled, lambda each: each[0].kernel):
        of_one_kernel = list(group)
        verdict = _compilers_verdict(of_one_kernel[0][0])
        tally[f"kernels {verdict}"] += 1
        for call, answer in of_one_kernel if verdict == "compiled" else []:
            tally["calls compiled"] += 1
            yield from _unless_equal("numba", call, answer, compiled=True)


def _generated_calls(seed, kernels, folder, tally):
    randoms = {number: Random(f"{seed} {number}") for number in kernels}
    sources = [generator.kernel_source(random, number) for number, random in randoms.items()]
    module = module_of(generator.PREAMBLE + "".join(sources), folder)
    for number, random in randoms.items():
        kernel = getattr(module, f"kernel_{number}")
        argument_lists = generator.argument_lists(random, module.Pair, _CALLS_OF_A_KERNEL)
        try:
            translate([kernel])
        except UntranslatableError:
            tally["kernels refused by the translator"] += 1
        else:
            yield from (Call(kernel, arguments) for arguments in argument_lists)


def _with_objects(argument):
    """The argument as it is when labels need more than 64 bits."""
    if isinstance(argument, np.ndarray):
        return np.array([int(cell) for cell in argument], object)
    return argument._make(map(_with_objects, argument)) if isinstance(argument, tuple) else argument


def _compilers_verdict(call):
    try:
        in_python(call, compiled=True)
    except TypingError:
        return "refused by numba"
    except Exception as error:
        if isinstance(error, InvariantError) and error.invariant == "is_signed_word":
            return "refused by the guard"
    return "compiled"  # any other error is a disagreement


def _unless_equal(way, call, answer, *, compiled):
    try:
        found = in_python(call, compiled=compiled)
    except Exception as error:
        found = repr(error)
    if found != answer:
        helper = call.kernel.__globals__[call.kernel.__name__.replace("kernel", "helper")]
        source = inspect.getsource(helper) + inspect.getsource(call.kernel)
        yield f"{way} gives {found}, and Coq {answer}, for {call.arguments[1:]} in\n{source}"


def main(kernels=3000, seed=0):
    tally, found = Counter(), 0
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NUMBA_CACHE_DIR"] = folder
        for first in range(0, kernels, _KERNELS_IN_A_BATCH):
            batch = range(kernels)[first : first + _KERNELS_IN_A_BATCH]
            for disagreement in disagreements(seed, batch, Path(folder), tally):
                print(disagreement)
                found += 1
            print(f"{batch.stop:,} of {kernels:,} kernels, {found:,} disagreements", flush=True)
    print(*(f"{count:>8,} {what}" for what, count in sorted(tally.items())), sep="\n")
    return 1 if found or not tally["calls compiled"] else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
