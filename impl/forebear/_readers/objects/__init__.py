"""Trees and graphs that are already in memory."""
