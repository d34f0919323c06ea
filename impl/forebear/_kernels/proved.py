"""The one list of the kernels that the theorems are about.

These are translated into Coq, and compiled without bounds checks. Every other kernel is compiled with them, and so is
all that it calls, even a function of this list: it may pass arguments that no theorem allows.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from forebear._errors import InvariantError

PROVED = (
    "forebear._core.certificate.check_labels",
    "forebear._core.certificate.first_loose",
    "forebear._core.certificate.first_unchained",
    "forebear._core.decoding.decode_all",
    "forebear._core.decoding.compare_all",
    "forebear._core.numbering.number_all",
    "forebear._core.shape.survey",
    "forebear._core.shape.link_children",
    "forebear._core.shape.add_up_sizes",
    "forebear._core.shape.count_children",
    "forebear._schemes.paper.marker.mark",
    "forebear._schemes.ladders.marker.mark",
    "forebear._schemes.interval.place",
    "forebear._index.questions.walks.fill_lineages",
    "forebear._index.questions.walks.fill_jumps",
    "forebear._index.questions.walks.fill_common_ancestors",
    "forebear._index.questions.walks.fill_nearest",
    "forebear._index.questions.walks.fill_totals",
    "forebear._index.questions.ranges.descendant_ranges",
    "forebear._index.questions.ranges.subtree_range",
    "forebear._index.questions.ranges.ancestor_range",
)


def is_proved(kernel: object) -> bool:
    """Whether it is the very function that a name of the list leads to. A wrapper that takes the name is not."""
    module, _, name = full_name(kernel).rpartition(".")
    return f"{module}.{name}" in PROVED and getattr(sys.modules.get(module), name, None) is kernel


def out_of_bounds(kernel: object, **values: object) -> InvariantError:
    """The error for a kernel that a bounds check has stopped."""
    rule = "The rule that a kernel stays within its arrays"
    return InvariantError(rule, "index_is_in_range", full_name(kernel), values)


@contextmanager
def reporting_wrong_sizes(marker: object) -> Iterator[None]:
    """Give the same error if numpy, between a marker's kernels, is the first to meet an array of the wrong size."""
    try:
        yield
    except (IndexError, ValueError) as error:
        raise out_of_bounds(marker, error=error) from error


def full_name(definition: object) -> str:
    """The name of a function or a class, after that of its module."""
    return f"{definition.__module__}.{getattr(definition, '__qualname__', definition)}"
