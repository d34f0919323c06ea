"""The column that says which file each node came from."""

from collections.abc import Sequence

import numpy as np

from forebear._core.columns import Coded


def runs_of(values: Sequence[str], lengths: Sequence[int]) -> Coded:
    """Each value, repeated as often as its length says."""
    code_of = {value: code for code, value in enumerate(dict.fromkeys(values))}
    return Coded(np.repeat(np.array([code_of[value] for value in values], np.int32), lengths), list(code_of))
