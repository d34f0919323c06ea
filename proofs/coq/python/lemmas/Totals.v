(** * `fill_totals` *)

From Forebear Require Import Ancestry Stages Fill ArrayForests.
From Forebear Require questions_walks.

Lemma NoDup_apart {A} (l m : list A) : NoDup l -> NoDup m -> (forall a, In a l -> ~ In a m) -> NoDup (l ++ m).
Proof.
  induction 1 as [ | a l ? ? IH]; intros ? apart; [easy | ]. constructor; [ | auto with datatypes].
  intros [ | ]%in_app_or; [ | apply (apart a)]; auto with datatypes.
Qed.

Section Totals.
  Context {machine : Word} (parents depths rows values : array) (largest : Z) (layered : is_layered parents depths).
  Notation n := (len parents).
  Notation m := (len rows).
  Notation "u <<= v" := (at_or_above parents u v) (at level 70).

  Hypotheses (in_forest : are_rows parents rows) (positive : 0 <= largest).
  Let signs : 0 <= m /\ 0 <= largest := conj (proj1 (proj1 in_forest)) positive.
  Hypothesis bounded : forall i, 0 <= i < m -> Z.abs (cell values i) <= largest.

  Let adds_up (counts : Z -> Prop) total := exists counted, NoDup counted /\
    (forall i, In i counted <-> 0 <= i < m /\ counts i) /\ total = sum (map (cell values) counted).

  Let adds_up_range P total : adds_up P total -> Z.abs total <= largest * m.
  Proof.
    intros (l & distinct & members & ->).
    assert (few : Z.of_nat (length l) <= m).
    { rewrite <- (length_below m) by easy. apply Nat2Z.inj_le, NoDup_incl_length; [easy | ].
      intros i []%members. now apply in_below. }
    assert (sum (map (fun _ => - largest) l) <= sum (map (cell values) l) <= sum (map (fun _ => largest) l)) as within.
    { split; apply sum_map_le; intros i [?%bounded _]%members; lia. }
    rewrite !sum_map_const in within. clear - signs few within. nia.
  Qed.

  Let adds_up_same (P Q : Z -> Prop) total : adds_up P total -> (forall i, 0 <= i < m -> P i <-> Q i) ->
    adds_up Q total.
  Proof.
    intros (l & ? & members & ?) same. exists l. split; [easy | split; [ | easy]].
    intros i. rewrite members. specialize (same i). tauto.
  Qed.

  Let adds_up_both (P Q R : Z -> Prop) a b : adds_up P a -> adds_up Q b ->
    (forall i, 0 <= i < m -> (R i <-> P i \/ Q i) /\ (P i -> ~ Q i)) -> adds_up R (a + b).
  Proof.
    intros (l & ? & in_l & ->) (k & ? & in_k & ->) parts. exists (l ++ k). split; [ | split].
    - apply NoDup_apart; try easy. intros i []%in_l []%in_k. now apply (parts i).
    - intros i. rewrite in_app_iff, in_l, in_k. specialize (parts i). clear - parts. tauto.
    - now rewrite sum_map_app.
  Qed.

  Variables (order : array) (rank : Z -> Z).
  Hypothesis top_down : is_top_down parents order rank.

  (** Node [u] has its own values, and those of its children from place [i] of the order on. *)
  Let has_come i u j := cell rows j = u \/ exists c, cell parents c = u /\ i <= rank c /\ c <<= cell rows j.

  Let child_towards u v : 0 <= v < n -> u <<= v -> v = u \/ exists c, cell parents c = u /\ c <<= v.
  Proof.
    revert v. refine (from_the_roots layered _ _ _); [now intros [] | ].
    intros v here IH [-> | [ | (c & ? & ?)]%IH]%(at_or_above_step layered _ _ here); [auto | right ..].
    - exists v. auto using at_itself.
    - exists c. split; [easy | apply (at_or_above_step layered); auto].
  Qed.

  Let has_all i u j : 0 <= u < n -> i <= rank u + 1 -> has_come i u j <-> u <<= cell rows j.
  Proof.
    intros here early. split.
    - intros [-> | (c & <- & _ & c_j)]; [now apply at_itself | ].
      apply at_or_above_trans with c; [ | easy]. apply (at_or_above_is_higher layered) in c_j.
      split; [easy | right; apply parent_is_above; lia].
    - intros u_j. destruct (child_towards _ _ (proj1 u_j) u_j) as [ | (c & <- & c_j)]; [now left | right].
      exists c. pose proof (parent_first _ _ _ top_down c (proj1 (at_or_above_is_higher layered _ _ c_j))).
      split; [easy | split; [lia | easy]].
  Qed.

  Let one_more i u j : 0 <= i < n -> let v := cell order i in
    has_come i u j <-> has_come (i + 1) u j \/ cell parents v = u /\ v <<= cell rows j.
  Proof.
    intros [_ at_i]%(rank_order _ _ _ top_down) v. fold v in at_i. split.
    - intros [ | (c & ? & ? & c_j)]; [now do 2 left | ].
      destruct (order_rank _ _ _ top_down c (proj1 (at_or_above_is_higher layered _ _ c_j))) as [_ found].
      destruct (Z.eq_dec (rank c) i) as [same | ]; [right | left; right; exists c; split; [ | split]; easy || lia].
      rewrite same in found. fold v in found. now rewrite found.
    - intros [[ | (c & ? & ? & ?)] | []]; [now left | right; exists c | right; exists v].
      all: split; [ | split]; easy || lia.
  Qed.

  Let not_yet i j : 0 <= i < n -> let v := cell order i in
    0 <= cell parents v -> has_come (i + 1) (cell parents v) j -> ~ v <<= cell rows j.
  Proof.
    intros [here at_i]%(rank_order _ _ _ top_down) v ? has v_j. fold v in here, at_i.
    pose proof (layered_node _ _ layered v here) as node. cbv zeta in node.
    destruct has as [own | (c & same & ? & c_j)].
    - rewrite own in v_j. apply (at_or_above_is_higher layered) in v_j as (_ & _ & [loop | ]);
        [rewrite <- loop in * | ]; lia.
    - pose proof (layered_node _ _ layered c (proj1 (at_or_above_is_higher layered _ _ c_j))) as sibling.
      cbv zeta in sibling. rewrite same in sibling.
      assert (c = v) as -> by (apply (one_at_each_depth layered _ _ _ c_j v_j); lia). lia.
  Qed.

  Lemma fill_totals_ok totals : len values = m -> largest * m < word ->
    is_buffer totals n (- (largest * m)) (largest * m) ->
    gives (questions_walks.fill_totals parents order rows values totals)
      (fun totals => forall u, 0 <= u < n -> is_total parents rows values u (cell totals u)).
  Proof.
    pose proof (proj2 in_forest) as in_range. intros ? ? (? & ? & ?). pose proof (layered_size _ _ layered).
    pose proof (order_len _ _ _ top_down).
    enter. steps. by_call fill_ok; [lia .. | ]. intros zeros [typed filled]. steps.
    apply wp_for_up with (I := fun i a => same_type totals a /\
      forall u, 0 <= u < n -> adds_up (fun j => j < i /\ cell rows j = u) (cell a u)); [easy | | | ].
    - split; [easy | ]. intros u ?. rewrite filled by lia. exists []. split; [constructor | split; [cbn; lia | easy]].
    - intros i a here ((? & ? & ?) & so_far). specialize (in_range i here). set (v := cell rows i) in *.
      assert (others : forall u, 0 <= u < n -> u <> v -> adds_up (fun j => j < i + 1 /\ cell rows j = u) (cell a u)).
      { intros u ?%so_far ?. eapply adds_up_same; [eassumption | ]. intros j ?.
      destruct (Z.eq_dec j i) as [-> | ]; lia. }
      do 4 step; fold v in test; [ | steps; split; [easy | intros; apply others; lia]].
      assert (added : adds_up (fun j => j < i + 1 /\ cell rows j = v) (cell a v + cell values i)).
      { apply adds_up_both with (P := fun j => j < i /\ cell rows j = v) (Q := eq i); [apply so_far; lia | | ].
        - exists [i]. split; [now repeat constructor | split; cbn; lia].
        - intros j ?. destruct (Z.eq_dec j i) as [-> | ]; lia. }
      pose proof (adds_up_range _ _ added). subst v. steps. split; [easy | ]. intros u ?. rewrite cell_updated.
      destruct (Z.eqb_spec u (cell rows i)) as [-> | ]; auto.
    - clear zeros typed filled. intros own [typed scattered]. steps.
      apply wp_for_down with (I := fun i a => same_type totals a /\
        forall u, 0 <= u < n -> adds_up (has_come i u) (cell a u)); [lia | | | ].
      + split; [easy | ]. intros u ?%scattered. eapply adds_up_same; [eassumption | ]. intros j ?.
        split; [now left | intros [ | (c & _ & ? & [?%(order_rank _ _ _ top_down) _]%(at_or_above_is_higher layered))]; lia].
      + intros i a ? ((? & ? & ?) & so_far). assert (place : 0 <= i < n) by lia.
        destruct (rank_order _ _ _ top_down i place) as [here at_i].
        pose proof (fun u j => one_more i u j place) as more. pose proof (fun j => not_yet i j place) as apart.
        cbv zeta in more, apart. do 2 step. set (v := cell order i) in *.
        destruct (layered_node _ _ layered v here) as [? _].
        assert (others : forall u, 0 <= u < n -> cell parents v <> u -> adds_up (has_come i u) (cell a u)).
        { intros u ?%so_far other. eapply adds_up_same; [eassumption | ]. intros j _. rewrite more. clear - other.
        tauto. }
        do 4 step; [ | steps; split; [easy | intros; apply others; lia]].
        assert (added : adds_up (has_come i (cell parents v)) (cell a (cell parents v) + cell a v)).
        { eapply adds_up_both; [apply so_far; lia .. | ]. intros j _. rewrite more, (has_all _ v) by lia.
          split; [clear; tauto | apply apart; lia]. }
        pose proof (adds_up_range _ _ added). steps. split; [easy | ]. intros u ?. rewrite cell_updated.
        destruct (Z.eqb_spec u (cell parents v)) as [-> | ]; auto.
      + intros a [_ found]. steps. intros u here. apply (adds_up_same _ _ _ (found u here)). intros j _.
        pose proof (order_rank _ _ _ top_down u here). apply has_all; lia.
  Qed.
End Totals.
