(** * `fill_jumps` and `fill_common_ancestors` *)

From Forebear Require Import Ancestry Stages Fill DecodingArrays.
From Forebear Require questions_walks.

Section CommonAncestors.
  Context {machine : Word} (parents depths : array) (layered : is_layered parents depths).
  Notation n := (len parents).
  Notation "u <<= v" := (at_or_above parents u v) (at level 70).

  Lemma parents_are_jumps : are_jumps parents parents.
  Proof. split; auto using parent_is_above. Qed.

  Lemma fill_jumps_ok order rank jumps : is_top_down parents order rank -> is_buffer jumps n 0 n ->
    gives (questions_walks.fill_jumps parents depths order jumps) (are_jumps parents).
  Proof.
    intros [length ranks cells parent_first _] (? & ? & ?). pose proof (layered_size _ _ layered). enter. steps.
    apply wp_for_up with (I := fun i a => same_type jumps a /\ forall v, 0 <= v < n -> rank v < i ->
      cell a v <<= v /\ rank (cell a v) <= rank v /\ (cell parents v <> -1 -> cell a v <<= cell parents v));
      [lia | split; [easy | intros v ?%ranks; lia] | | ].
    - intros i a ? ((? & ? & ?) & so_far). destruct (cells i) as [here at_i]; [lia | ].
      do 2 step. set (v := cell order i) in *. destruct (layered_node _ _ layered v here) as [? _].
      specialize (parent_first v here). do 2 step. set (p := cell parents v) in *.
      assert (stored : forall far, far <<= v -> rank far <= i -> (p <> -1 -> far <<= p) ->
        forall w, 0 <= w < n -> rank w < i + 1 -> let jump := cell (updated a v far) w in
          jump <<= w /\ rank jump <= rank w /\ (cell parents w <> -1 -> jump <<= cell parents w)).
      { intros far ? ? ? w at_w ?. cbv zeta. rewrite cell_updated. destruct (Z.eqb_spec w v) as [-> | other].
        - now rewrite at_i.
        - apply so_far; [easy | ]. destruct (ranks w at_w) as [_ found].
          enough (rank w <> i) by lia. intros <-. now apply other. }
      do 2 step; [ | steps; split; [easy | apply stored; [now apply at_itself | lia ..]]].
      destruct (so_far p) as (far_p & ? & _); [lia .. | ].
      destruct (at_or_above_is_higher layered _ _ far_p) as [at_far _].
      destruct (so_far (cell a p)) as (farther & ? & _); [lia .. | ].
      destruct (at_or_above_is_higher layered _ _ farther) as [at_farther _].
      destruct (layered_node _ _ layered _ at_far) as (_ & ? & _),
        (layered_node _ _ layered _ at_farther) as (_ & ? & _),
        (layered_node _ _ layered p) as (_ & ? & _); [lia | ].
      assert (p <<= p) by (apply at_itself; lia). pose proof (at_or_above_trans _ _ _ farther far_p).
      steps; (split; [easy | apply stored; [apply (at_or_above_step layered); auto | lia | easy]]).
    - intros a ((? & _) & found). steps. split; [lia | ]. intros v here ?.
      apply (above_step layered); [easy | ]. apply found; try easy. specialize (ranks v here). lia.
  Qed.

  Variable jumps : array.
  Hypothesis jumping : are_jumps parents jumps.

  (** The nodes at or above [answer] are just the candidates. *)
  Let sums_up (is_candidate : Z -> Prop) answer := -1 <= answer < n /\ forall w, w <<= answer <-> is_candidate w.

  Let moves_up far u v : far <<= u -> (forall w, w <<= u -> w <<= v -> cell depths w <= cell depths far) ->
    forall w, w <<= far /\ w <<= v <-> w <<= u /\ w <<= v.
  Proof.
    intros far_u high w. split; intros []; (split; [ | easy]).
    - now apply at_or_above_trans with far.
    - apply (higher_is_above layered _ _ u); auto.
  Qed.

  Lemma common_ancestor_ok a b : -1 <= a < n -> -1 <= b < n ->
    gives (questions_walks.common_ancestor parents depths jumps a b) (sums_up (fun w => w <<= a /\ w <<= b)).
  Proof.
    intros at_a at_b. destruct jumping as [? jumps_up]. pose proof (layered_size _ _ layered). pose proof has_64_bits.
    set (level v := if -1 <? v then cell depths v else 0).
    assert (levels : forall v, v < n -> 0 <= level v < word /\ (0 <= v -> level v = cell depths v)).
    { intros v. pose proof (layered_node _ _ layered v). unfold level. cbv zeta in *. destruct (-1 <? v) eqn:?; lia. }
    set (I := fun '(u, v) => -1 <= u < n /\ -1 <= v < n /\ forall w, w <<= u /\ w <<= v <-> w <<= a /\ w <<= b).
    clearbody level. enter. steps. apply wp_while with (I := I) (left := fun '(u, v) => level u + level v); [easy | | ].
    { pose proof (levels a). pose proof (levels b). lia. }
    intros [x y] (at_x & at_y & kept). split; [pose proof (levels x); pose proof (levels y); lia | ].
    step. destruct (_ && _) eqn:goes_on.
    2: { steps. split; [lia | ]. intros w. rewrite <- kept. clear - goes_on at_x at_y.
         destruct (Z.eq_dec x y) as [-> | ]; [rewrite Z.min_id; tauto | unfold at_or_above; lia]. }
    do 5 step. apply wp_mono with (Q := fun '(u, v) => I (u, v) /\ 0 <= u /\ 0 <= v /\ u <> v /\
      cell depths v <= cell depths u /\ level u + level v = level x + level y).
    { steps; (split; [do 2 (split; [easy | ]); intros w; rewrite <- kept; clear; tauto | lia]). }
    clear kept goes_on. intros [u v] ((? & ? & kept) & ? & ? & ? & ? & <-).
    assert (0 <= u < n /\ 0 <= v < n) as [at_u at_v] by lia. clear at_a at_b x y at_x at_y.
    pose proof (layered_node _ _ layered u at_u) as node_u. pose proof (layered_node _ _ layered v at_v) as node_v.
    cbv zeta in node_u, node_v.
    assert (not_u : forall w, w <<= u -> w <<= v -> w <<= cell parents u).
    { intros w [-> | ]%(at_or_above_step layered) ?%(at_or_above_is_higher layered); easy || lia. }
    do 4 step.
    { steps. split; [lia | ]. intros w. rewrite <- kept. split; [intros []; lia | intros [w_u w_v]].
      destruct (not_u w w_u w_v). lia. }
    assert (arrives : forall far, is_above parents far u ->
      (forall w, w <<= u -> w <<= v -> cell depths w <= cell depths far) ->
      I (far, v) /\ level far + level v < level u + level v).
    { intros far far_u high. pose proof (above_is_higher layered _ _ far_u at_u).
      split; [ | pose proof (levels far); pose proof (levels u); lia]. do 2 (split; [lia | ]).
      intros w. rewrite <- kept. apply moves_up; [split; auto | easy]. }
    assert (by_a_step : I (cell parents u, v) /\ level (cell parents u) + level v < level u + level v).
    { apply arrives; [apply parent_is_above; lia | ]. intros w w_u w_v.
      destruct (at_or_above_is_higher layered _ _ (not_u w w_u w_v)) as (_ & _ & [-> | ]); lia. }
    assert (far_u : is_above parents (cell jumps u) u) by (apply jumps_up; lia).
    destruct (above_is_higher layered _ _ far_u at_u) as [at_far _].
    destruct (layered_node _ _ layered _ at_far) as (_ & ? & _).
    assert (cell parents v <> -1 -> 0 <= cell jumps v < n) by (intros; eapply (above_is_higher layered); eauto).
    steps; try exact by_a_step; apply arrives; try easy; intros w w_u w_v.
    - destruct (at_or_above_is_higher layered _ _ w_v) as (_ & _ & [-> | ]); lia.
    - apply Z.nlt_ge. intros deeper. enough (cell jumps u = cell jumps v) by lia.
      apply (one_at_each_depth layered _ _ v); [ | split; [easy | right; apply jumps_up; lia] | lia].
      apply at_or_above_trans with w; [ | easy]. apply (higher_is_above layered _ _ u); [split; auto | easy | lia].
  Qed.

  Lemma fill_common_ancestors_ok rows offsets found : let m := len found in
    are_rows parents rows -> are_offsets offsets m rows -> is_array found -> can_hold found (-1) n ->
    gives (questions_walks.fill_common_ancestors parents depths jumps rows offsets found) (fun found =>
      forall g, 0 <= g < m -> let first := cell offsets g in let stop := cell offsets (g + 1) in
        is_deepest parents (fun u => first < stop /\ forall i, first <= i < stop -> u <<= cell rows i) (cell found g)).
  Proof.
    intros m [[] in_range] ([] & ? & rising) [] []. pose proof (layered_size _ _ layered). subst m.
    set (above_all first stop u := first < stop /\ forall i, first <= i < stop -> u <<= cell rows i).
    enter. steps. apply wp_for_up with (I := fun i a => same_type found a /\
      forall g, 0 <= g < i -> sums_up (above_all (cell offsets g) (cell offsets (g + 1))) (cell a g));
      [easy | split; [easy | lia] | | ].
    - intros g a here ((? & ? & ?) & so_far). specialize (rising g here). do 7 step.
      set (first := cell offsets g) in *. set (stop := cell offsets (g + 1)) in *.
      set (I k := sums_up (fun u => first < stop /\ u <<= cell rows first /\
        forall j, 0 <= j < k -> u <<= cell rows (first + j))).
      apply wp_mono with (Q := I 0).
      { pose proof (in_range first). steps; (split; [lia | ]); intros w; [ | unfold at_or_above at 1; lia].
        split; [intros; repeat (split; [easy || lia | ]); lia | tauto]. }
      intros begun ?. steps. apply wp_for_up with (I := I); [lia | easy | | ].
      + intros k so_far_up ? [? kept]. steps. by_call common_ancestor_ok; [easy | apply in_range; lia | ].
        intros next [? both]. steps. split; [easy | ]. intros w. rewrite both, kept, all_below_succ by easy. clear.
        tauto.
      + intros answer [? kept]. steps. split; [easy | ]. apply all_below_succ; [easy | ]. split.
        * intros h ?. rewrite cell_other by lia. auto.
        * rewrite cell_same. split; [easy | ]. intros w. rewrite kept. fold first stop. clear. split.
          -- intros (? & _ & all). split; [easy | ]. intros i ?. replace i with (first + (i - first)) by lia.
             apply all. lia.
          -- intros [? all]. split; [easy | split; intros; apply all; lia].
    - intros a [_ all]. steps. intros g [? kept]%all. destruct (Z.eq_dec (cell a g) (-1)) as [none | ].
      + right. split; [easy | ]. intros u []%kept. lia.
      + left. split; [apply kept, at_itself; lia | apply kept].
  Qed.
End CommonAncestors.
