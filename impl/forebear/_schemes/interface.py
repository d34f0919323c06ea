"""What a scheme must provide. Readers, commands and searches for counterexamples see no more of it than this."""

from collections.abc import Sequence
from typing import NotRequired, Protocol, TypedDict

from forebear._core.forest import Forest
from forebear._core.numbering import Placement
from forebear._core.universe import Universe
from forebear._kernels.watch import Step, Watch


class Parameters(TypedDict):
    """All that a decoder knows: the two bounds, and whatever the scheme adds. An index saves exactly these."""

    max_nodes: int
    max_depth: int
    precision: NotRequired[int]
    span: NotRequired[int]
    rungs: NotRequired[list[list[int]]]


class Scheme(Protocol):
    """A module with these functions is a scheme."""

    def for_family(self, max_nodes: int, max_depth: int) -> Parameters:
        """The parameters that serve every forest within the bounds."""

    def for_forest(self, forest: Forest, max_nodes: int, max_depth: int) -> Parameters:
        """The parameters for this forest alone, which is within the bounds. They may be the family's."""

    def universe(self, parameters: Parameters) -> Universe:
        """The labels and their intervals: the scheme's half of the decoder."""

    def mark(self, forest: Forest, parameters: Parameters, watch: Watch) -> Placement:
        """The marker. It reports each step to the watch."""

    def check_literally(
        self, parents: Sequence[int], parameters: Parameters, labels: Sequence[int], steps: Sequence[Step]
    ) -> None:
        """Raise InvariantError unless every step meets the spec's definitions, taken literally."""
