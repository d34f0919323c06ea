"""The command line. Each command is one module, which imports what is heavy only when it runs."""
