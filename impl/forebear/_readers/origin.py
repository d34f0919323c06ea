"""What travels with a forest from its reader to a saved index."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from forebear._core.forest import Forest
from forebear._readers.reading import Reading

if TYPE_CHECKING:
    from forebear._arrow import Column


@dataclass(frozen=True, kw_only=True)
class Origin:
    """It is attached as a plain dict, so that a pickle names no class of the readers."""

    kept: Mapping[str, "Column"] = field(default_factory=dict)
    """The columns that the user asked to carry into the index, by name."""
    is_xml: bool = False
    reading: Reading | None = None
    """How the forest was read, if it came from tables."""

    def attach(self, forest: Forest) -> Forest:
        reading = self.reading and self.reading.to_json()
        forest._attachment = {"_kept": dict(self.kept), "_is_xml": self.is_xml, "reading": reading}
        return forest

    @staticmethod
    def of(forest: Forest) -> "Origin":
        held = forest._attachment if isinstance(forest._attachment, dict) else {}
        reading = Reading.from_json(held["reading"]) if held.get("reading") else None
        return Origin(kept=held.get("_kept", {}), is_xml=held.get("_is_xml", False), reading=reading)
