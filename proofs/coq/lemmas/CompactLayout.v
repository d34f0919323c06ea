(** * The compact marker is right for every precision, and every span that holds the roots *)

From Forebear Require Import Definitions Marking Compact.
From Forebear Require Import Arithmetic Forests Embedding CompactLadder CompactUniverse.

Lemma filter_map {X Y} (f : X -> Y) test items : filter test (map f items) = map f (filter (fun x => test (f x)) items).
Proof. induction items as [ | x rest IH]; cbn; [ | destruct (test (f x)); rewrite IH]; easy. Qed.

Lemma interleave_map {X Y M} (f : X -> Y) test items : forall chosen others : list M,
  interleave test (map f items) chosen others = interleave (fun x => test (f x)) items chosen others.
Proof. induction items as [ | x rest IH]; intros; cbn; now rewrite ?IH. Qed.

Lemma side_by_side_map {X Y M} (f : X -> Y) room (put : Y -> Z -> M) items : forall a,
  side_by_side room put (map f items) a = side_by_side (fun x => room (f x)) (fun x => put (f x)) items a.
Proof. induction items as [ | x rest IH]; intros; cbn; now rewrite ?IH. Qed.

Section Layout.
  Variable m : nat.

  Let embeds_slots := embeds slot_interval (on_ladder m).
  Let need_of (children : forest) := need (map (measure m) children).

  Lemma total_extent_eq F : total_extent m F = sum (map (fun T => extent (measure m T)) F).
  Proof. unfold total_extent. now rewrite map_map. Qed.

  Lemma need_eq children : need_of children = total_extent m children + if (length children <=? 1)%nat then 1 else 0.
  Proof. unfold need_of, need. now rewrite map_length. Qed.

  Lemma need_pos_if children : (forall C, In C children -> 1 <= extent (measure m C)) -> 1 <= need_of children.
  Proof.
    intros each. rewrite need_eq, total_extent_eq. destruct children as [ | C rest]; [easy | ].
    cbn [map]. rewrite sum_cons. pose proof (each C (in_eq _ _)).
    assert (0 <= sum (map (fun T => extent (measure m T)) rest))
      by (apply sum_nonneg; intros T ?%(in_cons C)%each; lia).
    destruct (_ <=? _)%nat; lia.
  Qed.

  Lemma extent_pos T : 1 <= extent (measure m T).
  Proof.
    induction T as [children IH%need_pos_if] using tree_induction.
    apply (Z.le_trans _ _ _ IH), round_up_at_least.
  Qed.

  Lemma need_pos children : 1 <= need_of children.
  Proof. apply need_pos_if. intros. apply extent_pos. Qed.

  Lemma total_extent_nonneg F : 0 <= total_extent m F.
  Proof. rewrite total_extent_eq. apply sum_nonneg. intros T _. pose proof (extent_pos T). lia. Qed.

  Lemma extent_on_grid T : (pow2 (tier (measure m T)) | extent (measure m T)).
  Proof. destruct T. apply Z.divide_factor_r. Qed.

  Lemma child_tier children C : In C children -> (tier (measure m C) <= tier (measure m (Node children)))%nat.
  Proof.
    intros child. assert (extent (measure m C) <= total_extent m children).
    { rewrite total_extent_eq. apply (term_le_sum (fun T => extent (measure m T))); [ | easy].
      intros T. pose proof (extent_pos T). lia. }
    destruct C as [lower]. apply tier_mono; [apply need_pos | ].
    assert (need_of lower <= extent (measure m (Node lower))) by apply round_up_at_least.
    change (need_of lower <= need_of children). rewrite (need_eq children). destruct (_ <=? _)%nat; lia.
  Qed.

  (** A tree can be put at any multiple of its own grid. *)
  Definition fits_on_its_grid (T : tree) : Prop :=
    forall a, (pow2 (tier (measure m T)) | a) ->
      embeds_slots [T] [put (measure m T) a] a (a + extent (measure m T)).

  Lemma one_tier_embeds e F a : (forall T, In T F -> fits_on_its_grid T /\ tier (measure m T) = e) -> (pow2 e | a) ->
    embeds_slots F (side_by_side extent put (map (measure m) F) a) a (a + total_extent m F) /\
    (pow2 e | total_extent m F).
  Proof.
    intros each aligned. rewrite side_by_side_map, total_extent_eq. split.
    - rewrite <- (map_id F) at 1. eapply embeds_side_by_side with (grid := pow2 e); try easy; try apply Z.le_refl.
      + intros T [_ <-]%each. pose proof (extent_pos T). split; [lia | apply extent_on_grid].
      + intros T b [fits <-]%each ? _ _. now apply fits.
    - induction F as [ | T F IH]; [apply Z.divide_0_r | ]. apply Z.divide_add_r; [ | auto with datatypes].
      destruct (each T (in_eq _ _)) as [_ <-]. apply extent_on_grid.
  Qed.

  (** Grids are powers of two, so with the highest tier first no start needs padding. *)
  Lemma lay_out_embeds e : forall F a,
    (forall T, In T F -> fits_on_its_grid T /\ (tier (measure m T) <= e)%nat) -> (pow2 e | a) ->
    embeds_slots F (lay_out e (map (measure m) F) a) a (a + total_extent m F).
  Proof.
    induction e as [ | e IH]; intros F a each aligned; cbn [lay_out].
    - apply (one_tier_embeds 0); [ | easy]. intros T []%each. split; [easy | lia].
    - unfold without. rewrite interleave_map, !filter_map.
      set (is_highest T := (tier (measure m T) =? S e)%nat).
      destruct (one_tier_embeds (S e) (filter is_highest F) a) as [highest still_aligned]; [ | easy | ].
      { now intros T [[]%each ?%Nat.eqb_eq]%filter_In. }
      assert (total_extent m F = total_extent m (filter is_highest F) + total_extent m (without is_highest F)) as ->.
      { rewrite !total_extent_eq. apply sum_split. }
      pose proof (total_extent_nonneg (filter is_highest F)). pose proof (total_extent_nonneg (without is_highest F)).
      apply (embeds_interleave_trees _ _ _ _ _ _ _ _ _ highest); [ | lia]. rewrite Z.add_assoc. apply IH.
      + intros T [[]%each ?%Nat.eqb_neq]%in_without. split; [easy | lia].
      + apply Z.divide_trans with (pow2 (S e)); [apply pow2_divides; lia | now apply Z.divide_add_r].
  Qed.

  Lemma every_tree_fits T : fits_on_its_grid T.
  Proof.
    induction T as [children IH] using tree_induction. intros a aligned.
    pose proof (lay_out_embeds _ children a (fun C child => conj (IH C child) (child_tier _ _ child)) aligned) as inner.
    pose proof (need_pos children) as positive. pose proof (round_up_at_least m (need_of children)).
    pose proof (need_eq children). cbn [measure enclose tier extent put] in *. fold (need_of children) in *.
    apply (embeds_node slot_interval _ _ (Slot _ (Interval a _))) with (3 := inner);
      [ | unfold nonempty; cbn [slot_interval start stop]; destruct (Nat.leb_spec (length children) 1); lia ..].
    destruct aligned as [row ->]. eexists row, _. split; [apply (round_up_on_ladder m _ positive) | reflexivity].
  Qed.

  Lemma marker_is_right span F : total_extent m F <= span ->
    certificate (is_node F) parent_node (decode m span) (marker m span F) /\
    labels_decide ancestor 0 (limit m span) F (marker m span F) (is_ancestor (decode m span)).
  Proof.
    intros. apply (embeds_certified slot_interval (on_ladder m)) with 0 span; [ | apply decode_number].
    apply embeds_widen with 0 (0 + total_extent m F); try easy. apply lay_out_embeds; [ | apply Z.divide_0_r].
    intros T listed. split; [apply every_tree_fits | ].
    apply (in_map (measure m)), (in_map tier) in listed. revert listed.
    apply (proj1 (Forall_forall _ _) (proj1 (list_max_le _ _) (le_n _))).
  Qed.

  (** ** Each level above the leaves costs a factor of at most (t + 1) / t *)

  Lemma total_extent_scaled F below above :
    (forall T, In T F -> extent (measure m T) * below <= tree_size T * above) ->
    total_extent m F * below <= size F * above.
  Proof.
    rewrite total_extent_eq. induction F as [ | T F IH]; intros each; [easy | ].
    cbn [map]. rewrite sum_cons, size_cons, !Z.mul_add_distr_r. apply Z.add_le_mono; auto with datatypes.
  Qed.

  Lemma leaf_extent : extent (measure m (Node [])) = 1.
  Proof. reflexivity. Qed.

  Lemma extent_at_most T : forall h, height T <= h + 1 ->
    extent (measure m T) * pow2 m ^ h <= tree_size T * (pow2 m + 1) ^ h.
  Proof.
    induction T as [children IH] using tree_induction. intros h [? lower]%height_le.
    pose proof (pow2_pos m). rewrite tree_size_node.
    assert (grows : forall i, 0 <= pow2 m ^ i <= (pow2 m + 1) ^ i)
      by (split; [apply Z.pow_nonneg | apply Z.pow_le_mono_l]; lia).
    destruct children as [ | C rest] eqn:shape; [rewrite leaf_extent, size_nil; specialize (grows h); lia | ].
    pose proof (lower C (in_eq _ _)). pose proof (height_pos C). rewrite <- shape in *.
    assert (total_extent m children * pow2 m ^ (h - 1) <= size children * (pow2 m + 1) ^ (h - 1)).
    { apply total_extent_scaled. intros T child. specialize (lower T child). apply IH; [easy | lia]. }
    specialize (grows (h - 1)).
    assert (need_of children * pow2 m ^ (h - 1) <= (1 + size children) * (pow2 m + 1) ^ (h - 1))
      by (rewrite need_eq; destruct (_ <=? _)%nat; lia).
    assert (extent (measure m (Node children)) * pow2 m <= need_of children * (pow2 m + 1))
      by apply round_up_cost, need_pos.
    replace h with (Z.succ (h - 1)) by lia. rewrite !Z.pow_succ_r by lia. nia.
  Qed.

  Lemma total_extent_at_most n d F h : in_family n d F -> Z.min d n <= h + 1 ->
    total_extent m F * pow2 m ^ h <= n * (pow2 m + 1) ^ h.
  Proof.
    intros [small shallow] ?. pose proof (pow2_pos m).
    apply Z.le_trans with (size F * (pow2 m + 1) ^ h).
    - apply total_extent_scaled. intros T listed. apply extent_at_most.
      pose proof (height_le_depth T F d shallow listed). pose proof (height_le_size T).
      pose proof (tree_size_le T F listed). lia.
    - apply Z.mul_le_mono_nonneg_r; [apply Z.pow_nonneg | ]; lia.
  Qed.
End Layout.
