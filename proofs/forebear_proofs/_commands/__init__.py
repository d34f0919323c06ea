"""The sub-commands that this package adds to `forebear`. Each imports what it needs only when it runs."""
