"""Running one function plain or compiled, and the watch on its steps."""
