"""What is remembered from one sync to the next. The database holds it as JSON, which each release must read."""

import json
from dataclasses import dataclass, field
from typing import Self

from forebear._errors import InputError
from forebear._labeling.decoder import Decoder

_VERSION = 1

OWN_LABEL, OWN_DEPTH = OWN_COLUMNS = "forebear_label", "forebear_depth"
"""The columns that are added to a table of the user's."""

ROOTS_OWN_ID = "its own id"


@dataclass(frozen=True)
class Settings:
    decoder: Decoder
    id_column: str
    parent_column: str | None = None
    """None if the table is made from an index."""
    bits: int | None = None
    root_marker: str | None = None
    """What a root may have for its parent, beside NULL: an id that no row has, or ROOTS_OWN_ID."""
    copied_columns: list[str] = field(default_factory=list)
    """The columns that came from an index. Any other is the user's."""

    @property
    def is_copied(self) -> bool:
        return self.parent_column is None

    @property
    def columns_in_views(self) -> tuple[str, str, str]:
        """Those of the labels, the depths and the ids."""
        return ("label", "depth", self.id_column) if self.is_copied else (*OWN_COLUMNS, self.id_column)

    def to_json(self) -> str:
        return json.dumps({"version": _VERSION, **vars(self), "decoder": json.loads(self.decoder.to_json())})

    @classmethod
    def from_json(cls, text: object) -> Self:
        """Raises InputError, with a reason that follows the name of their table, for any text that no sync wrote."""
        try:
            fields = json.loads(str(text))
            version = fields.pop("version")
            if version <= _VERSION:
                settings = cls(**fields | {"decoder": Decoder.from_json(json.dumps(fields["decoder"]))})
                if settings._is_possible():
                    return settings
        except (ValueError, TypeError, KeyError, AttributeError):
            version = _VERSION
        if version > _VERSION:
            raise InputError("was written by a later release; upgrade Forebear")
        raise InputError("has been altered; remove what sync added, as the manual shows, and sync again")

    def _is_possible(self) -> bool:
        if not isinstance(self.id_column, str) or not self.decoder._universe.fits_machine:
            return False
        if self.is_copied:
            return all(isinstance(title, str) for title in self.copied_columns)
        has_room = self.decoder.scheme == "tight" and isinstance(self.bits, int) and self.decoder.bits <= self.bits
        return has_room and isinstance(self.parent_column, str) and isinstance(self.root_marker, str | None)
