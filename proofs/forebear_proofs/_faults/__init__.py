"""Checks the checkers: `catalogue` lists faults, `planting` puts one into the code, `trial` sees who notices."""
