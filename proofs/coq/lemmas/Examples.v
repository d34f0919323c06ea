(** * The hypotheses of the theorems can be met *)

From Forebear Require Import Definitions Arithmetic Forests Certificate Errata.
From Forebear Require Paper.

Lemma sample_forest :
  let F := [Node [Node [Node []]; Node []]; Node []] in
  let nodes := [[0]; [0; 0]; [0; 0; 0]; [0; 1]; [1]]%nat in
  in_family 5 3 F /\ Forall (is_node F) nodes /\ map (Paper.marker 5 3 F) nodes = [961; 38; 1; 5; 10].
Proof.
  split; [member | split; [ | now vm_compute]].
  repeat constructor; repeat ((eapply is_root; reflexivity) || (eapply is_below; [reflexivity | ])).
Qed.

Lemma sample_certificate :
  certificate (fun v => v < 3)%nat (fun v => nth v [Some 2; Some 2; None]%nat None)
    (Paper.decode 3 2) (fun v => nth v [1; 3; 253] 0).
Proof.
  exists (fun v => nth v [Interval 1 2; Interval 3 4] (Interval 1 6)). split.
  - intros [ | [ | [ | ]]] ?; [now vm_compute .. | lia].
  - intros v ?. split; [ | split].
    + destruct v as [ | [ | [ | ]]]; cbn [nth]; intervals.
    + destruct v as [ | [ | [ | ]]]; try lia; intros u [= <-]; cbn [nth]; intervals.
    + intros w ?. destruct v as [ | [ | [ | ]]], w as [ | [ | [ | ]]]; try lia; try easy; cbn [nth]; intervals.
Qed.
