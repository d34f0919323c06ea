"""How a shape reports on a table: by notes, and by errors that another reading might not have."""

from collections.abc import Callable, Sequence
from typing import Literal

from forebear._errors import InputError
from forebear._readers.columns.table import Table

Note = Callable[[str], None]
"""Takes each thing that is skipped or assumed."""

Kind = Literal[
    "no shape",
    "unknown column",
    "doubtful header",
    "repeated id",
    "several parents",
    "unknown parent",
    "no parent found",
    "no root",
    "only roots",
    "no path",
    "repeated path",
    "overlap",
    "missing pair",
]


class Fault(InputError):
    """`fix` is what the user can do to the input. `values` are some of the cells at fault."""

    def __init__(
        self,
        trouble: str,
        fix: str = "",
        kind: Kind | None = None,
        table: Table | None = None,
        values: Sequence[str] = (),
    ) -> None:
        super().__init__(f"{trouble}; {fix}" if fix else trouble)
        self.trouble, self.fix, self.kind, self.table, self.values = trouble, fix, kind, table, values
