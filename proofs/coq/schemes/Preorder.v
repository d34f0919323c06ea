(** * The classic scheme of the introduction, over all nodes and not only the leaves (erratum E9) *)

From Forebear Require Import Definitions Marking.

(** Each node takes the first point of its interval, and its children share the rest. *)
Fixpoint mark_tree (T : tree) (a : Z) : marked interval :=
  let (children) := T in
  Mark (Interval a (a + tree_size T))
    ((fix in_turn trees b :=
        match trees with [] => [] | C :: rest => mark_tree C b :: in_turn rest (b + tree_size C) end)
       children (a + 1)).

Definition marker (n : Z) (F : forest) : node -> Z :=
  let marks := side_by_side tree_size mark_tree F 0 in
  fun u => let A := mark_at (Interval 0 0) marks u in start A * n + (stop A - start A - 1).

Definition decode (n a : Z) : option interval := Some (Interval (a / n) (a / n + a mod n + 1)).
