"""What the user asks of a sync."""

from dataclasses import dataclass

from forebear._databases.parents import rows_by_id
from forebear._errors import InputError, option, quoted
from forebear._index.index import Index

USUAL_BITS, MOST_BITS = 31, 63


@dataclass(frozen=True)
class Request:
    """The arguments of `forebear.sync`. Raises InputError for those that would be wrong with any database."""

    table: str
    id_column: str | None
    parent_column: str | None
    bits: int | None
    index: Index | None
    check: bool
    will_recur: bool
    """Whether this process is likely to sync again."""

    def __post_init__(self) -> None:
        if isinstance(self.bits, bool) or self.bits not in (None, *range(1, MOST_BITS + 1)):
            given = quoted(self.bits)
            raise InputError(f"{option('bits')} is a whole number from 1 to {MOST_BITS}, such as 31, not {given}")
        if self.index is None:
            return
        if not isinstance(self.index, Index):
            raise InputError(
                f"index is an Index or a Labeling, not {quoted(self.index)}; open a file with forebear.load"
            )
        for keyword in ("id_column", "parent_column", "bits"):
            if getattr(self, keyword) is not None:
                raise InputError(f"an index has its own ids and labels; leave out {option(keyword)}")
        _refuse_unfit(self.index)


def _refuse_unfit(index: Index) -> None:
    """Raise InputError unless the index passes the certificate, has no id twice, and has labels that SQL can decode."""
    if not index.decoder._universe.fits_machine:
        raise InputError(
            f"the index's labels of {index.decoder.bits} bits need numbers beyond SQL's BIGINT; "
            f"label its source again with {option('scheme', 'tight')} or smaller bounds"
        )
    index._certify()
    rows_by_id(index._columns["id"])
