"""Forest → marker → certificate; the decoder; adjacency and the universal graph."""
