(** * Claim 3.2, by induction on the level, and the paper's main theorem *)

From Forebear Require Import Definitions Marking Paper.
From Forebear Require Import Arithmetic Forests Certificate Embedding PaperConstants PaperUniverse.

Lemma flat_map_chosen {X Y} (test : X -> bool) (f : X -> Y) items :
  flat_map (fun x => if test x then [f x] else []) items = map f (filter test items).
Proof. induction items as [ | x rest IH]; cbn; [ | destruct (test x); rewrite IH]; easy. Qed.

Lemma tree_budgets_add_up k F : 0 <= sum (map (fun T => budget k (tree_size T)) F) <= budget k (size F).
Proof.
  induction F as [ | T F IH]; [split; [easy | now apply budget_at_least] | ].
  cbn [map]. rewrite sum_cons, size_cons. pose proof (budgets_add_up k (tree_size T) (size F)).
  pose proof (budget_at_least k (tree_size T)). pose proof (tree_size_pos T). lia.
Qed.

Lemma budget_of_forest k F : 0 <= budget k (size F).
Proof. pose proof (tree_budgets_add_up k F). lia. Qed.

(** The spine goes on into at most one child. *)
Lemma spine_children total children : size children < total ->
  filter (on_spine total) children = [] \/ exists C, filter (on_spine total) children = [C].
Proof.
  intros. pose proof (size_split (on_spine total) children) as parts.
  assert (large : forall C, In C (filter (on_spine total) children) -> total < 2 * tree_size C)
    by now intros C [_ ?%Z.ltb_lt]%filter_In.
  destruct (filter (on_spine total) children) as [ | C [ | C' rest]]; eauto.
  rewrite !size_cons in parts. pose proof (size_nonneg rest).
  pose proof (size_nonneg (without (on_spine total) children)).
  pose proof (large C ltac:(now left)). pose proof (large C' ltac:(now right; left)). lia.
Qed.

Section Induction.
  Variables n d : Z.
  Variable d_pos : 1 <= d.

  Let embeds_at k := embeds (interval_of d) (up_to_level n d k).

  Lemma embeds_at_next_level k F marks lo hi : embeds_at k F marks lo hi -> embeds_at (S k) F marks lo hi.
  Proof. intros lower. apply (embeds_allow _ _ _ _ _ _ _ lower), up_to_next_level. Qed.

  (** Claim 3.2 for single trees. *)
  Definition trees_embed (k : nat) : Prop :=
    forall T a, tree_size T <= pow2 k -> height T <= d ->
      1 <= a -> a + budget k (tree_size T) <= 3 * capacity n ->
      embeds_at k [T] [mark_tree steps_beyond d k T a] a (a + budget k (tree_size T)).

  (** ** The first case: the stronger claim, for any number of small trees *)

  Lemma small_trees_embed k F a hi : trees_embed k ->
    (forall T, In T F -> tree_size T <= pow2 k /\ height T <= d) ->
    1 <= a -> a + budget k (size F) <= hi <= 3 * capacity n ->
    embeds_at k F (mark_small_trees steps_beyond d k F a) a hi.
  Proof.
    intros single small ? ?. pose proof (tree_budgets_add_up k F).
    eapply embeds_widen; [rewrite <- (map_id F) at 1 | reflexivity | ].
    - apply embeds_side_by_side with (grid := 1) (lo := 1) (hi := 3 * capacity n); try lia.
      + intros T _. pose proof (budget_at_least k (tree_size T)). pose proof (tree_size_pos T).
        split; [lia | apply Z.divide_1_l].
      + intros T b []%small _. now apply single.
      + apply Z.divide_1_l.
    - lia.
  Qed.

  (** ** The second case: a tree of more than 2^k nodes, along its spine *)

  Section Spine.
    Variables (k : nat) (total h1 : Z).
    Variable lower_level : trees_embed k.
    Variable total_range : pow2 k < total <= pow2 (S k).

    Let x := grid_step d (S k).
    Let mark := spine steps_beyond d k (mark_tree steps_beyond d k) total h1.

    (** The paper's h-hat, for the spine node at the root of [T]. *)
    Let steps (T : tree) : Z := width (root_mark (mark T)).

    (** The steps that the spine nodes further down have used. *)
    Let used (children : forest) : Z := sum (map steps (filter (on_spine total) children)).

    Lemma spine_node children :
      let hanging := without (on_spine total) children in
      mark (Node children) =
      Mark (Triplet (S k) h1 (used children + steps_beyond (budget k (size hanging)) x))
        (interleave (on_spine total) children (map mark (filter (on_spine total) children))
           (mark_small_trees steps_beyond d k hanging (x * (h1 + used children)))).
    Proof. unfold mark at 1. cbn [spine]. now rewrite flat_map_chosen, map_map. Qed.

    (** The forest F_i fits in its steps with at least one cell, and at most x cells, to spare. *)
    Lemma steps_spec children :
      let cells := budget k (size (without (on_spine total) children)) in
      cells < x * (steps (Node children) - used children) <= cells + x.
    Proof.
      intros cells. unfold steps. rewrite spine_node. cbn [root_mark width]. fold cells.
      pose proof (div_spec cells x (grid_step_pos d d_pos k)). unfold steps_beyond. lia.
    Qed.

    (** Each spine node wastes at most x cells, of which its own share of the budget pays one.
        The lowest spine node has a child, so the spine is shorter than the height. *)
    Lemma steps_bounds T : on_spine total T = true -> tree_size T <= total ->
      1 <= steps T /\ x * steps T <= budget k (tree_size T) + (height T - 1) * (x - 1).
    Proof.
      induction T as [children IH] using tree_induction. intros large%Z.ltb_lt. rewrite tree_size_node in *. intros ?.
      assert (0 < x) by now apply grid_step_pos.
      pose proof (steps_spec children) as own. cbv zeta in own. unfold used in own.
      pose proof (budget_of_forest k (without (on_spine total) children)).
      pose proof (budget_spare k (size children) (1 + size children)).
      pose proof (size_split (on_spine total) children) as parts.
      destruct (spine_children total children ltac:(lia)) as [none | [C one]].
      - rewrite none, size_nil, Z.add_0_l in parts. rewrite none, <- parts in *. cbn [map sum fold_right] in own.
        assert (2 <= height (Node children)); [ | nia].
        destruct children as [ | C rest]; [rewrite size_nil in *; pose proof (pow2_pos k); lia | ].
        pose proof (height_child (C :: rest) C (in_eq _ _)). pose proof (height_pos C). lia.
      - assert (In C children /\ on_spine total C = true) as [child ?] by (apply filter_In; rewrite one; now left).
        pose proof (tree_size_le C children child). destruct (IH C child); [easy | lia | ].
        rewrite one, size_cons, size_nil, Z.add_0_r in parts. rewrite one in own. cbn [map sum fold_right] in own.
        pose proof (budgets_add_up k (tree_size C) (size (without (on_spine total) children))) as both.
        rewrite <- parts in both. pose proof (height_child children C child). nia.
    Qed.

    Variable below_top : (k < top_level n)%nat.
    Variable row_range : 0 <= h1 < start_count n d (S k).

    Lemma spine_embeds T : on_spine total T = true -> tree_size T <= total -> height T <= d ->
      1 <= x * h1 -> x * (h1 + steps T) <= 3 * capacity n ->
      embeds_at (S k) [T] [mark T] (x * h1) (x * (h1 + steps T)).
    Proof.
      induction T as [children IH] using tree_induction. intros large within shallow ? fits.
      assert (0 < x) by now apply grid_step_pos.
      destruct (steps_bounds _ large within) as [? few]. pose proof (steps_spec children) as own.
      assert (steps (Node children) < length_count d (S k)).
      { apply width_fits with (tree_size (Node children)); fold x; nia. }
      rewrite tree_size_node in within. pose proof (height_child children) as lower.
      set (hanging := without (on_spine total) children) in *. cbv zeta in own.
      pose proof (budget_of_forest k hanging).
      assert (0 <= used children /\
              embeds_at (S k) (filter (on_spine total) children) (map mark (filter (on_spine total) children))
                (x * h1) (x * (h1 + used children))) as [? lower_spine].
      { unfold used in *. destruct (spine_children total children ltac:(lia)) as [-> | [C one]];
          [split; [easy | constructor] | ].
        assert (In C children /\ on_spine total C = true) as [child ?] by (apply filter_In; rewrite one; now left).
        pose proof (tree_size_le C children child). destruct (steps_bounds C); [easy | lia | ].
        rewrite one in *. cbn [map sum fold_right] in *. rewrite Z.add_0_r in *.
        specialize (lower C child). split; [lia | apply IH; easy || lia]. }
      assert (0 <= x * used children) by nia.
      assert (hanging_trees : embeds_at (S k) hanging
                (mark_small_trees steps_beyond d k hanging (x * (h1 + used children)))
                (x * (h1 + used children)) (x * (h1 + used children) + budget k (size hanging))).
      { apply embeds_at_next_level, small_trees_embed; try easy; try lia.
        intros C [?%lower ?%Z.ltb_ge]%in_without. rewrite pow2_S in total_range. lia. }
      rewrite spine_node. fold hanging.
      replace (used children + _) with (steps (Node children)) by (unfold steps; now rewrite spine_node).
      eapply (embeds_node (interval_of d) _ _ (Triplet (S k) h1 _));
        [ | | apply (embeds_interleave_trees _ _ _ _ _ _ _ _ _ lower_spine hanging_trees) | ..];
        unfold nonempty; cbn [up_to_level interval_of start stop]; fold x; lia.
    Qed.

    Lemma large_tree_embeds T a : tree_size T = total -> height T <= d -> a <= h1 * x < a + x ->
      1 <= a -> a + budget (S k) total <= 3 * capacity n ->
      embeds_at (S k) [T] [mark T] a (a + budget (S k) total).
    Proof.
      intros whole ? ? ? ?. pose proof (pow2_pos k). assert (0 < x) by now apply grid_step_pos.
      assert (large : on_spine total T = true) by (apply Z.ltb_lt; lia).
      destruct (steps_bounds T large ltac:(lia)) as [_ few]. rewrite whole in few.
      pose proof (rounding_is_paid_for d d_pos k total ltac:(lia)) as paid. fold x in paid.
      assert (x * (h1 + steps T) <= a + budget (S k) total) by nia.
      eapply embeds_widen; [apply spine_embeds | ..]; easy || lia.
    Qed.
  End Spine.

  Lemma trees_embed_at_every_level k : (k <= top_level n)%nat -> trees_embed k.
  Proof.
    induction k as [ | k IH]; intros below_top T a small shallow ? fits; pose proof (tree_size_pos T); cbn [mark_tree].
    - pose proof (budget_at_least 0 (tree_size T)). destruct T as [[ | C rest]].
      + repeat constructor; cbn [interval_of start stop]; lia.
      + rewrite tree_size_node, size_cons, pow2_0 in small.
        pose proof (tree_size_pos C). pose proof (size_nonneg rest). lia.
    - specialize (IH ltac:(lia)). pose proof (budget_grows k (tree_size T)).
      destruct (Z.leb_spec (tree_size T) (pow2 k)).
      + eapply embeds_widen; [apply embeds_at_next_level, IH | ..]; lia.
      + pose proof (budget_at_least (S k) (tree_size T)).
        apply large_tree_embeds; try easy; [apply row_fits; lia | now apply ceil_div_spec, grid_step_pos].
  Qed.

  (** ** Forests *)

  Lemma forests_embed k : (k <= top_level n)%nat -> forall F a hi,
    size F <= pow2 k -> (forall T, In T F -> height T <= d) ->
    1 <= a -> a + budget k (size F) <= hi <= 3 * capacity n ->
    embeds_at k F (mark_forest steps_beyond d k F a) a hi.
  Proof.
    induction k as [ | k IH]; intros below_top F a hi small shallow ? ?; cbn [mark_forest].
    - apply small_trees_embed; auto using trees_embed_at_every_level.
      intros T listed. pose proof (tree_size_le T F listed). split; [lia | auto].
    - set (is_large T := pow2 k <? tree_size T). pose proof (size_split is_large F) as parts.
      pose proof (fun T => filter_In is_large T F) as in_large.
      destruct (filter is_large F) as [ | T0 more] eqn:large.
      + pose proof (budget_grows k (size F) (size_nonneg F)).
        apply embeds_at_next_level, small_trees_embed; try lia; [apply trees_embed_at_every_level; lia | ].
        intros T listed. split; [ | auto]. apply Z.nlt_ge. intros ?%Z.ltb_lt. now apply (in_large T).
      + assert (pow2 k < size (T0 :: more)).
        { destruct (proj1 (in_large T0) (in_eq _ _)) as [_ ?%Z.ltb_lt].
          pose proof (tree_size_le T0 _ (in_eq _ more)). lia. }
        rewrite <- large in *. set (rest := without is_large F) in *.
        pose proof (budgets_add_up (S k) (size (filter is_large F)) (size rest)) as both. rewrite <- parts in both.
        pose proof (budget_grows k _ (size_nonneg rest)).
        pose proof (budget_of_forest k rest). pose proof (budget_of_forest (S k) (filter is_large F)).
        apply embeds_interleave_trees with (a + budget (S k) (size (filter is_large F))); [ | fold rest | lia].
        * apply small_trees_embed; try lia; [now apply trees_embed_at_every_level | ].
          intros T [listed _]%in_large. pose proof (tree_size_le T F listed). split; [lia | auto].
        * rewrite pow2_S in small. apply embeds_at_next_level, IH; try lia. intros T [? _]%in_without. auto.
  Qed.

  Lemma embeds_maps_into k F marks a b above :
    embeds_at k F marks a b -> maps_into n d k (Interval a b) F (mark_at above marks).
  Proof.
    intros whole. split.
    - intros u v ? ?. now apply (nesting_decides_in_forest F _ u v (embeds_well_nested _ _ _ _ _ _ _ whole)).
    - intros u here. split; apply (embeds_each_node _ _ F u here _ _ _ _ whole).
  Qed.

  Lemma small_trees_map_into k F a b : (k <= top_level n)%nat ->
    (forall T, In T F -> in_family (pow2 k) d [T]) -> 1 <= a -> a + budget k (size F) <= b <= 3 * capacity n ->
    exists L, maps_into n d k (Interval a b) F L.
  Proof.
    intros ? small ? ?. eexists. apply embeds_maps_into with (above := Triplet 0 0 0).
    apply small_trees_embed; auto using trees_embed_at_every_level. intros T [few shallow]%small.
    rewrite size_cons, size_nil in few. split; [lia | apply (height_le_depth T _ _ shallow), in_eq].
  Qed.

  Lemma embedding_maps_into k F a b : (k <= top_level n)%nat -> in_family (pow2 k) d F ->
    1 <= a -> a + budget k (size F) <= b <= 3 * capacity n ->
    maps_into n d k (Interval a b) F (embedding d k F a).
  Proof.
    intros ? [? shallow] ? ?. apply embeds_maps_into, forests_embed; try easy. intros T. now apply height_le_depth.
  Qed.

  (** ** The main theorem *)

  Lemma marker_is_right F : 1 <= n -> in_family n d F ->
    certificate (is_node F) parent_node (decode n d) (marker n d F) /\
    labels_decide ancestor 1 (limit n d) F (marker n d F) (is_ancestor (decode n d)).
  Proof.
    intros ?%capacity_bounds [? shallow].
    pose proof (budget_spare (top_level n) (size F) (capacity n)).
    pose proof (budget_below_3 (top_level n) (capacity n)).
    apply (embeds_certified (interval_of d) (up_to_level n d (top_level n))) with 1 (3 * capacity n).
    - apply forests_embed; fold (capacity n); try lia. intros T. now apply height_le_depth.
    - intros t ? _. now apply decode_number.
  Qed.
End Induction.
