"""Options that might let an input be read, and how much speaks for them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from forebear._readers.shapes.faults import Fault


class Weight(Enum):
    SETTLES = auto()
    """The table is read so, and nothing else is tried."""
    READS = auto()
    """It is read so, unless other advice of this weight or the next gives another forest. Its errors are reported."""
    RIVALS = auto()
    """It is suggested, even against a reading."""
    ANSWERS = auto()
    """It is one answer to a question. It is suggested, or else its error is reported."""
    SUGGESTS = auto()
    """It is suggested if nothing weightier works."""
    LAST_RESORT = auto()
    """It is suggested if nothing else works."""


@dataclass(frozen=True)
class Advice:
    condition: str
    """What must be true of the input. It follows "if", as in "it is the header"."""
    options: Mapping[str, object]
    weight: Weight = Weight.ANSWERS


class Refusal(Fault):
    """A question that the input leaves open, with its answers."""

    def __init__(self, trouble: str, advice: Sequence[Advice]) -> None:
        super().__init__(trouble)
        self.advice = advice
