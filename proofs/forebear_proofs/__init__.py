"""Why to believe it: searches for counterexamples, solvers and the audit. They are run from the command line."""
