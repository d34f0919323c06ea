"""The former place of `forebear._arrow`."""

from forebear._arrow import TEXT, Column, from_numbers, from_texts, lengths_and_bytes, to_numbers, whole

__all__ = ["TEXT", "Column", "from_numbers", "from_texts", "lengths_and_bytes", "to_numbers", "whole"]
