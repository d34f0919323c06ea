"""Mutation testing: make every small change to the code that answers rest on, and see that a test notices each.

    operators   the changes that are made to one piece of syntax
    generation  all the mutants of a module, each with a name that survives edits elsewhere
    planting    puts one into the running process, compiled kernels included
    forks       runs tests in a copy of this process, within limits of CPU time and memory
    control     each test on the sound code: it passes, and shows which lines it reaches
    trials      which tests each mutant meets, and in what order
    memory      the verdicts of earlier runs
    report      holds the verdicts against the explanations in survivors.toml

mutmut puts a dispatcher in place of each function, which numba cannot compile, and cosmic-ray starts Python anew for
each mutant.
"""
