(** * `fill_lineages` *)

From Forebear Require Import Ancestry Fill ArrayForests.
From Forebear Require questions_walks.

Section Lineages.
  Context {machine : Word} (parents depths : array) (layered : is_layered parents depths).
  Notation n := (len parents).
  Notation "u <<= v" := (at_or_above parents u v) (at level 70).

  Let level v := if -1 <? v then cell depths v else 0.

  Let level_range v : v < n -> 0 <= level v < word.
  Proof.
    pose proof (layered_node _ _ layered v). pose proof has_64_bits. unfold level. cbv zeta in *.
    destruct (-1 <? v) eqn:?; lia.
  Qed.

  (** The cells from [from] on hold the nodes at or above [v] by their depths, with depth 1 at [first]. *)
  Let lists v nodes first from := forall j, from <= j < first + level v ->
    cell nodes j <<= v /\ cell depths (cell nodes j) = j - first + 1.

  Let lists_lineage v nodes first :
    v < n -> lists v nodes first first -> is_lineage parents v nodes first (first + level v).
  Proof.
    intros ?%level_range listed. split; [lia | split; [split | ]].
    - now intros (j & []%listed & <-).
    - intros u_v. pose proof (at_or_above_is_higher layered _ _ u_v) as (at_u & ? & higher).
      destruct (layered_node _ _ layered u at_u) as (_ & ? & _).
      assert (here : first <= first + cell depths u - 1 < first + level v).
      { unfold level. destruct (-1 <? v) eqn:?, higher as [-> | ]; lia. }
      eexists. split; [exact here | ]. destruct (listed _ here). apply (one_at_each_depth layered _ _ v); easy || lia.
    - intros i j ? ?. destruct (listed i) as [i_v ?], (listed j) as [j_v ?]; try lia.
      destruct (higher_is_above layered _ _ _ i_v j_v) as [_ [same | ]]; [ | rewrite same in * | easy]; lia.
  Qed.

  Lemma fill_lineages_ok rows offsets lineages : let m := len rows in
    let room := sum (map level (cells rows)) in
    are_rows parents rows -> is_array offsets -> is_buffer offsets (m + 1) 0 room ->
    is_array lineages -> is_buffer lineages room 0 n ->
    gives (questions_walks.fill_lineages parents depths rows offsets lineages) (fun '(offsets, lineages) =>
      cell offsets 0 = 0 /\ cell offsets m = len lineages /\
      forall i, 0 <= i < m -> is_lineage parents (cell rows i) lineages (cell offsets i) (cell offsets (i + 1))).
  Proof.
    intros m total [[] in_range] [] (? & ? & ?) [] (room & ? & ?). pose proof (layered_size _ _ layered).
    assert (len lineages <= high offsets) by lia. unfold total, cells in room. rewrite map_map in room. fold m in room.
    set (offset i := sum (map (fun j => level (cell rows j)) (below i))). fold (offset m) in room.
    assert (next : forall i, 0 <= i -> offset (i + 1) = offset i + level (cell rows i)).
    { intros. unfold offset. rewrite below_succ, sum_map_app by easy. cbn [map]. rewrite sum_cons. cbn. lia. }
    assert (rises : forall i j, 0 <= i -> i <= j -> j <= m -> offset i <= offset j).
    { intros i j ?. revert j. refine (Z.le_ind _ _ _ _ _); [easy | ]. intros j ? ? ?. unfold Z.succ in *.
      rewrite next by lia. pose proof (level_range (cell rows j)). specialize (in_range j). lia. }
    assert (none : offset 0 = 0) by easy. clearbody offset. enter. steps.
    apply wp_for_up with (I := fun i '(a, b) => same_type offsets a /\ same_type lineages b /\
      (forall j, 0 <= j <= i -> cell a j = offset j) /\
      forall j, 0 <= j < i -> lists (cell rows j) b (offset j) (offset j)); [easy | | | ].
    - do 2 (split; [easy | ]). split; [ | lia]. intros j ?. replace j with 0 by lia. now rewrite cell_same.
    - intros i [a b] here ((? & ? & ?) & typed & counted & listed). fold m in here.
      pose proof (in_range i here). pose proof (next i (proj1 here)) as ends.
      assert (0 <= offset i <= offset (i + 1) /\ offset (i + 1) <= offset m) by (rewrite <- none at 1;
        auto with zarith).
      do 4 step. rewrite counted by lia. set (v := cell rows i) in *.
      apply wp_bind, wp_mono with (Q := eq (level v)); [unfold level; now steps | intros ? <-]. steps. rewrite <- ends.
      apply wp_while with (left := fun '(_, _, from) => from) (I := fun '(c, u, from) =>
        same_type lineages c /\ (u = -1 \/ u <<= v) /\ from = offset i + level u /\ lists v c (offset i) from /\
        forall j, j < offset i -> cell c j = cell b j); [ | lia | ].
      + split; [easy | split; [ | split; [easy | split; [intro; lia | easy]]]].
        destruct (Z.eq_dec v (-1)); [auto | right; apply at_itself; lia].
      + intros [[c u] from] ((? & ? & ?) & [-> | u_v] & -> & so_far & kept).
        * change (level (-1)) with 0 in *. rewrite Z.add_0_r in *. split; [lia | ].
          cbn [wp Z.ltb Z.compare Pos.compare].
          cbn. do 2 (split; [easy | ]). split; intros j ?.
          -- destruct (Z.eqb_spec j (i + 1)) as [-> | ]; [easy | apply counted; lia].
          -- destruct (Z.eq_dec j i) as [-> | ]; [easy | ]. intros k ?. rewrite kept; [apply listed; easy || lia | ].
             specialize (rises (j + 1) i). rewrite next in rises; lia.
        * pose proof (at_or_above_is_higher layered _ _ u_v) as (at_u & ? & higher).
          pose proof (layered_node _ _ layered u at_u) as node. cbv zeta in node.
          assert (level u = cell depths u /\ level u <= level v /\ level (cell parents u) = level u - 1).
          { clear - node at_u higher u_v. destruct u_v as [? _]. unfold level.
            destruct (-1 <? u) eqn:?, (-1 <? v) eqn:?, (-1 <? cell parents u) eqn:?, higher as [-> | ]; lia. }
          split; [lia | ]. step. replace (-1 <? u) with true by lia. steps.
          split; [split; [easy | split; [ | split; [lia | split]]] | lia].
          -- destruct (Z.eq_dec (cell parents u) (-1)); [auto | right].
             apply at_or_above_trans with u; [split; auto using parent_is_above | easy].
          -- intros j ?. rewrite cell_updated. destruct (j =? _) eqn:?; [split; [easy | lia] | apply so_far; lia].
          -- intros j ?. rewrite cell_other by lia. auto.
    - intros [a b] (_ & (? & _) & counted & listed). steps. fold m in counted. rewrite !counted by lia.
      do 2 (split; [lia | ]). intros i ?. rewrite !counted, next by lia.
      apply lists_lineage; [now apply in_range | auto].
  Qed.
End Lineages.

Definition lineages_are_right {machine : Word} table parents depths labels
  (accepted : is_accepted table parents depths labels) :=
    fill_lineages_ok parents depths (accepted_is_layered accepted).
