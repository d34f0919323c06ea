"""Forest → marker → certificate; the decoder; adjacency and the universal graph."""

from forebear._pickled import __getattr__ as __getattr__  # a released pickle looks for `Labeling` here
