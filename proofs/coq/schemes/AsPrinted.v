(** * The places where the printed construction differs from Paper.v *)

From Coq Require Import QArith.
From Forebear Require Import Definitions Marking Paper.
Open Scope Z_scope.

(** h-bar is the least number of steps that cover the cells, with none to spare. *)
Definition printed_marker (n d : Z) (F : forest) : node -> triplet :=
  triplets ceil_div d (top_level n) F 1.

(** Definition 1 asks for containment, not proper containment. *)
Definition printed_ancestry_mapping (F : forest) (place : node -> interval) : Prop :=
  forall u v, is_node F u -> is_node F v -> (contains (place u) (place v) <-> ancestor u v).

(** J_i is not rounded. *)
Definition printed_length_count (d : Z) (i : nat) : Q := stretch i * inject_Z (2 * d * square i).

(** The part of U_k(A) above level 0, where j may be 0. The inclusion is that of sets. *)
Definition in_printed_universe (n d : Z) (k : nat) (A : interval) (t : triplet) : Prop :=
  (1 <= level t <= k)%nat /\
  0 <= row t < start_count n d (level t) /\
  0 <= width t /\ (inject_Z (width t) < printed_length_count d (level t))%Q /\
  forall z, start (interval_of d t) <= z < stop (interval_of d t) -> start A <= z < stop A.
