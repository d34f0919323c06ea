(** * The witnesses of the errata, by running the printed construction *)

From Coq Require Import QArith.
From Forebear Require Import Definitions Marking Paper AsPrinted Arithmetic Forests.
Open Scope Z_scope.

(** Membership in F(n,d) can be had from two numbers that compute. *)
Lemma in_family_by_height n d F : size F <= n -> Forall (fun T => height T <= d) F -> in_family n d F.
Proof.
  intros small low. split; [easy | clear small]. rewrite Forall_forall in low. intros u here. revert d low.
  induction here as [F i T found | F i children u found _ IH]; intros d low; apply nth_error_In, low in found.
  - pose proof (height_pos T). cbn. lia.
  - apply height_le in found as [_ lower%IH]. unfold depth in *. cbn [length]. lia.
Qed.

Ltac member := apply in_family_by_height; [ | repeat constructor]; now vm_compute.

Lemma path_of_3_shares_a_label :
  let F := [Node [Node [Node []]]] in
  in_family 3 3 F /\ printed_marker 3 3 F [0%nat] = printed_marker 3 3 F [0%nat; 0%nat].
Proof. split; [member | now vm_compute]. Qed.

Lemma path_of_2_shares_an_interval :
  let F := [Node [Node []]] in
  let place u := interval_of 2 (printed_marker 2 2 F u) in
  in_family 2 2 F /\ place [0%nat] = place [0%nat; 0%nat] /\ ~ ancestry_mapping F place.
Proof.
  intros F place. assert (same : place [0%nat] = place [0%nat; 0%nat]) by now vm_compute.
  split; [member | split; [easy | intros maps]].
  assert (properly_contains (place [0%nat]) (place [0%nat; 0%nat])) as [_ proper].
  { apply maps; [now eapply is_root | eapply is_below, is_root; reflexivity | now exists [0%nat]]. }
  rewrite same in proper. lia.
Qed.

Lemma no_printed_mapping_of_one_node place : ~ printed_ancestry_mapping [Node []] place.
Proof.
  intros maps. assert (root : is_node [Node []] [0%nat]) by now eapply is_root.
  assert (ancestor [0%nat] [0%nat]) as (way & ? & [= <-]); [ | easy].
  apply (maps _ _ root root). unfold contains. lia.
Qed.

Lemma empty_interval_is_everywhere A : in_printed_universe 2 1 1 A (Triplet 1 0 0).
Proof. repeat split; try easy; cbn in *; lia. Qed.

Lemma printed_length_count_is_fractional : ~ exists J, (printed_length_count 1 3 == inject_Z J)%Q.
Proof.
  intros [J whole]. assert (half : (printed_length_count 1 3 == 85 # 2)%Q) by easy.
  rewrite half in whole. unfold Qeq in whole. cbn [Qnum Qden inject_Z] in whole. lia.
Qed.

Lemma star_of_4_hangs_too_much :
  let leaves := [Node []; Node []; Node []] in
  tree_size (Node leaves) = pow2 2 /\ pow2 1 < size (without (on_spine (pow2 2)) leaves).
Proof. easy. Qed.
