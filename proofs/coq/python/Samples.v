(** * What the examples in PythonTheorems.v and QuestionTheorems.v are made of *)

From Forebear Require Import Vocabulary.

Definition compiled : Word := {| word := 2 ^ 63; has_64_bits := Z.le_refl _ |}.

Definition int32s (values : list Z) : array :=
  Array (Z.of_nat (length values)) (- 2 ^ 31) (2 ^ 31 - 1) (fun i => nth (Z.to_nat i) values 0).

(** New memory, with junk in it. *)
Definition junk (n : Z) : array := Array n (- 2 ^ 31) (2 ^ 31 - 1) (fun _ => 77).
Definition scratch_for (n : Z) : Scratch.record := Scratch.make (junk n) (junk n) (junk n) (junk (n + 1)).

(** Labels 0 to 11 stand for [0,1), [0,2), [1,2), [1,3) and so on; 12 to 15 for [0,4), [0,6), [2,6) and nothing. *)
Definition small_table : TierTable.record := {|
  TierTable.first_labels := int32s [0; 12; 16]; TierTable.row_counts := int32s [6; 2];
  TierTable.widths := int32s [2; 2]; TierTable.grids := int32s [1; 2];
  TierTable.shortest := int32s [1; 2]; TierTable.steps := int32s [1; 2];
  TierTable.hints := int32s [0; 0]; TierTable.shift := 3; TierTable.finest_bits := 1;
  TierTable.lowest := 0; TierTable.limit := 16; TierTable.span := 6; TierTable.reach := 16 |}.

(** Two trees, with labels from [small_table]. Node 2 has the children 0 and 1, node 0 has 3, and node 4 is alone. *)
Definition sample_parents := int32s [2; 2; -1; 0; -1].
Definition sample_depths := int32s [2; 2; 1; 3; 1].
Definition sample_labels := int32s [1; 4; 12; 0; 8].
Definition sample_order := int32s [2; 4; 0; 1; 3].
