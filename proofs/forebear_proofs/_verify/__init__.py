"""`forebear verify`: a plan of searches, cut into shards, run on workers, and resumed from a journal."""
