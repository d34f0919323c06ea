(** * The certificate implies the right answer for all pairs *)

From Coq Require Import Relations Wf_nat.
From Forebear Require Import Definitions Marking Arithmetic Forests.

Ltac intervals := unfold properly_contains, contains, disjoint, nonempty in *; cbn [start stop] in *; lia.

Lemma is_ancestor_iff decode a b A B :
  decode a = Some A -> decode b = Some B -> is_ancestor decode a b = true <-> properly_contains A B.
Proof.
  unfold is_ancestor. intros -> ->.
  rewrite !andb_true_iff, orb_true_iff, !Z.leb_le, !Z.ltb_lt. reflexivity.
Qed.

Section Nesting.
  Variables (V : Type) (present : V -> Prop) (parent_of : V -> option V) (place : V -> interval).
  Variable equal : forall u v : V, {u = v} + {u <> v}.
  Variable nested : well_nested present parent_of place.

  (** Going up must come to an end. *)
  Variable rank : V -> nat.
  Variable rank_falls : forall u v, present v -> parent_of v = Some u -> (rank u < rank v)%nat.

  Let above := ancestor_by parent_of.

  Lemma ancestor_contains u v : above u v -> present v -> present u /\ properly_contains (place u) (place v).
  Proof.
    induction 1 as [u v step | u v w _ upper _ lower]; intros here; [now apply (nested v here) | ].
    destruct (lower here) as [[? ?]%upper ?]. split; [easy | intervals].
  Qed.

  Lemma has_root v : present v -> exists r, parent_of r = None /\ (r = v \/ above r v).
  Proof.
    induction v as [v IH] using (induction_ltof1 _ rank). intros here.
    destruct (parent_of v) as [u | ] eqn:step; [ | eauto].
    destruct (IH u) as (r & root & reaches); [now apply rank_falls | now apply (nested v here) | ].
    exists r. split; [easy | right].
    destruct reaches as [-> | ]; [ | apply t_trans with u; [easy | ]]; now apply t_step.
  Qed.

  Lemma has_child_towards u v : above u v -> exists w, parent_of w = Some u /\ (w = v \/ above w v).
  Proof.
    intros [w | w ? ? rest%clos_t1n_trans]%clos_trans_t1n; exists w; auto.
  Qed.

  Let related_or_apart u v := u = v \/ above u v \/ above v u \/ disjoint (place u) (place v).

  Lemma by_sibling u w v :
    present u -> present v -> parent_of w = parent_of u -> w = v \/ above w v -> related_or_apart u v.
  Proof.
    unfold related_or_apart. intros u_here v_here siblings reaches.
    destruct (equal w u) as [-> | distinct]; [tauto | do 3 right].
    assert (present w /\ contains (place w) (place v)) as [w_here ?].
    { destruct reaches as [-> | [? []]%ancestor_contains]; try easy. }
    pose proof (proj2 (proj2 (nested u u_here)) w w_here distinct siblings). intervals.
  Qed.

  Lemma any_two_nodes u v : present u -> present v -> related_or_apart u v.
  Proof.
    induction u as [u IH] using (induction_ltof1 _ rank). intros u_here v_here.
    destruct (parent_of u) as [p | ] eqn:step.
    - destruct (proj1 (proj2 (nested u u_here)) p step) as [p_here inside].
      destruct (IH p (rank_falls _ _ u_here step) p_here v_here) as [<- | [down | [up | apart]]].
      + do 2 right. left. now apply t_step.
      + destruct (has_child_towards p v down) as (w & ? & ?). apply by_sibling with w; congruence || easy.
      + do 2 right. left. apply t_trans with p; [easy | now apply t_step].
      + do 3 right. intervals.
    - destruct (has_root v v_here) as (w & ? & ?). apply by_sibling with w; congruence || easy.
  Qed.

  Lemma nesting_decides u v : present u -> present v ->
    (place u = place v -> u = v) /\ (properly_contains (place u) (place v) <-> above u v).
  Proof.
    intros u_here v_here. pose proof (proj1 (nested v v_here)).
    pose proof (fun down => proj2 (ancestor_contains u v down v_here)) as down.
    pose proof (fun up => proj2 (ancestor_contains v u up u_here)) as up.
    pose proof (any_two_nodes u v u_here v_here) as cases. split; [ | split; [ | exact down]].
    - intros same. rewrite same in *.
      destruct cases as [ | [?%down | [?%up | apart]]]; [easy | | | rewrite same in apart]; intervals.
    - intros inside. destruct cases as [-> | [ | [?%up | ]]]; try easy; intervals.
  Qed.
End Nesting.

(** ** Over a parent array

    It need not be known to be a forest: intervals grow on the way up, so there is no cycle. *)

Lemma going_up_ends {V} (nodes : list V) (present : V -> Prop) parent_of place :
  well_nested present parent_of place -> (forall v, present v -> In v nodes) ->
  exists rank : V -> nat, forall u v, present v -> parent_of v = Some u -> (rank u < rank v)%nat.
Proof.
  intros nested listed.
  set (cells w := Z.abs (stop (place w) - start (place w))).
  set (all_cells := sum (map cells nodes)).
  exists (fun w => Z.to_nat (all_cells - cells w)).
  intros p w here step. destruct (nested w here) as (? & inside & _). destruct (inside p step).
  assert (cells p <= all_cells) by (apply term_le_sum; [unfold cells; lia | auto]).
  unfold cells in *. intervals.
Qed.

Lemma certificate_for_parent_arrays count (parent_of : nat -> option nat) decode label :
  certificate (fun v => v < count)%nat parent_of decode label ->
  forall u v, (u < count)%nat -> (v < count)%nat ->
    (is_ancestor decode (label u) (label v) = true <-> ancestor_by parent_of u v).
Proof.
  intros (place & decodes & nested) u v u_here v_here.
  rewrite is_ancestor_iff by now apply decodes.
  destruct (going_up_ends (seq 0 count) _ _ _ nested) as [rank falls]; [intros; apply in_seq; lia | ].
  now apply (nesting_decides _ _ _ _ Nat.eq_dec nested rank).
Qed.

(** ** Over the nodes of a forest *)

Lemma nesting_decides_in_forest F place u v :
  well_nested (is_node F) parent_node place -> is_node F u -> is_node F v ->
  (place u = place v -> u = v) /\ (properly_contains (place u) (place v) <-> ancestor u v).
Proof.
  intros nested u_here v_here. rewrite <- ancestor_by_parent_node by now apply node_not_nil with F.
  apply (nesting_decides _ _ _ _ (list_eq_dec Nat.eq_dec) nested (@length nat)); try easy.
  intros p w _ [_ [i ->]]%parent_node_some. rewrite app_length. cbn. lia.
Qed.

Lemma certificate_decides F decode label first limit :
  certificate (is_node F) parent_node decode label ->
  (forall u, is_node F u -> first <= label u < limit) ->
  labels_decide ancestor first limit F label (is_ancestor decode).
Proof.
  intros (place & decodes & nested) in_range u v u_here v_here.
  destruct (nesting_decides_in_forest F place u v nested u_here v_here) as [distinct decides].
  split; [auto | split].
  - intros same. apply distinct. apply decodes in u_here, v_here. congruence.
  - now rewrite is_ancestor_iff by now apply decodes.
Qed.
