"""The sub-commands that this package adds to `forebear`. Each imports what it needs only when it runs."""

import os


def keep_the_compiler_on() -> None:
    """For the commands that check compiled code. Call it before numba is imported; their workers inherit it."""
    os.environ.pop("NUMBA_DISABLE_JIT", None)
