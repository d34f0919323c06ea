"""Hierarchies that are held as tables."""
