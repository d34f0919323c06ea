"""What is true: Fraigniaud and Korman, "Compact Ancestry Labeling Schemes for Trees of Small Depth", as predicates.

Every function is pure and exact, and none knows how the implementation works. In the paper's order:

    forests       Section 2   forests, depth, ancestry, F(n,d)
    schemes       Section 2   a labeling scheme and its size
    intervals     Section 2   half-open intervals
    universe      Section 3   c, H, J, Γ, x, U, triplets, U_k(I)
    composition   Section 3   ancestry mappings, the four observations, Claim 3.1
    induction     Section 3   Claim 3.2 and its cases
    spines        Section 3   separator and spine
    step          Section 3   each inequality of the inductive step
    adjacency     Section 4   adjacency schemes, universal graphs, the lemma of Kannan, Naor and Rudich
    bounds        3 and 4     the three theorems, with explicit constants

Beyond the paper:

    certificate   a short check that implies all n² answers
    questions     the right answer to each question about nodes: lineages, common ancestors, totals and others
    ladders       tiers of allowed lengths, their labels, and the layout of a forest on them
    compact       the ladder that never pads: log n + log d + O(1) bits
    tight         a ladder with starts coarser than lengths: log n + 2·log log d + O(1) bits
    updates       new labels for a changed forest, on the ladder of its old ones
    lower_bound   no scheme has fewer than Σ ⌊n/i⌋ labels
    inequality    a truth value that knows its slack

"Repair E1" marks where a label or an answer differs from the printed text's, and "Clarification E4" where the spec
spells out what the paper leaves to the reader. docs/errata.md has each by its number.
"""
