"""The saved index, and all that is answered from it. docs/index-format.md describes the file."""

from forebear._index.index import Index
from forebear._index.loading import load
from forebear._index.storage import index_of, refuse_unsavable, save

__all__ = ["Index", "index_of", "load", "refuse_unsavable", "save"]
