"""Writing a file so that nothing is lost: not the old file on a kill or a full disk, and never an input."""

from forebear._output.drafts import Drafts, replacing, replacing_together
from forebear._output.locks import SeenFile, sole_writer
from forebear._output.places import refuse_as_output

__all__ = ["Drafts", "SeenFile", "refuse_as_output", "replacing", "replacing_together", "sole_writer"]
