(** * A tactic that proves an example by running it *)

From Coq Require Import Lia.
From Forebear Require Import Vocabulary.

Lemma one_by_one n (P : Z -> Prop) : Forall P (below n) -> forall i, 0 <= i < n -> P i.
Proof.
  intros all i ?. apply (proj1 (Forall_forall _ _) all), in_map_iff. exists (Z.to_nat i). rewrite in_seq. lia.
Qed.

(** It takes the claim apart first: to compute [is_array] of an unknown array would take 2^63 steps. *)
Ltac by_running :=
  cbv zeta;
  repeat match goal with
  | |- _ /\ _ => split
  | |- is_table _ => hnf
  | |- is_scratch _ _ => hnf
  | |- Forall _ _ => constructor
  | |- forall i, 0 <= i < _ -> _ => apply one_by_one
  end;
  vm_compute; repeat split; discriminate.
