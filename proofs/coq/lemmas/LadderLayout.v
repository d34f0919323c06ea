(** * The marker is right for every well-formed ladder whose span holds the roots *)

From Forebear Require Import Definitions Marking Ladder.
From Forebear Require Import Arithmetic Forests Embedding LadderLengths LadderUniverse.

Lemma filter_map {X Y} (f : X -> Y) test items : filter test (map f items) = map f (filter (fun x => test (f x)) items).
Proof. induction items as [ | x rest IH]; cbn; [ | destruct (test (f x)); rewrite IH]; easy. Qed.

Lemma interleave_map {X Y M} (f : X -> Y) test items : forall chosen others : list M,
  interleave test (map f items) chosen others = interleave (fun x => test (f x)) items chosen others.
Proof. induction items as [ | x rest IH]; intros; cbn; now rewrite ?IH. Qed.

Lemma highest_le blocks k : (highest blocks <= k)%nat <-> forall b, In b blocks -> (tier b <= k)%nat.
Proof. unfold highest. now rewrite list_max_le, Forall_map, Forall_forall. Qed.

Lemma below_highest blocks b : In b blocks -> (tier b < S (highest blocks))%nat.
Proof. intros. now apply le_n_S, (highest_le blocks). Qed.

Lemma lower_tiers k blocks : (forall b, In b blocks -> (tier b < S k)%nat) ->
  forall b, In b (without (in_tier k) blocks) -> (tier b < k)%nat.
Proof. intros each b [?%each ?%Nat.eqb_neq]%in_without. lia. Qed.

Section Layout.
  Variable R : list rung.
  Hypothesis R_graded : graded R.

  Let embeds_slots := embeds slot_interval (on_ladder R).
  Let grid_of (b : block) := grid (rung_at R (tier b)).
  Let need_of (children : forest) := need R (map (measure R) children).

  (** ** Where blocks end *)

  Lemma row_end_cons b rest a : row_end R (b :: rest) a = row_end R rest (start_after R a b + extent b).
  Proof. reflexivity. Qed.

  Lemma start_after_spec a b : a <= start_after R a b < a + grid_of b.
  Proof. now apply move_up_spec, grid_pos. Qed.

  Lemma row_end_at_least blocks : forall a, a + sum (map extent blocks) <= row_end R blocks a.
  Proof.
    induction blocks as [ | b rest IH]; intros a; [cbn; lia | ]. cbn [map]. rewrite row_end_cons, sum_cons.
    pose proof (start_after_spec a b). specialize (IH (start_after R a b + extent b)). lia.
  Qed.

  Lemma layout_end_at_least tiers : forall blocks a, (forall b, In b blocks -> (tier b < tiers)%nat) ->
    a + sum (map extent blocks) <= layout_end R tiers blocks a.
  Proof.
    induction tiers as [ | k IH]; intros blocks a each; cbn [layout_end].
    - destruct blocks as [ | b]; [cbn; lia | now specialize (each b (in_eq _ _))].
    - eapply Z.le_trans; [ | now apply IH, lower_tiers]. rewrite (sum_split extent (in_tier k)).
      pose proof (row_end_at_least (filter (in_tier k) blocks) a). lia.
  Qed.

  (** Offsets do not depend on the parent's start, which is a multiple of every grid below it. *)
  Lemma row_end_shift base blocks : (forall b, In b blocks -> (grid_of b | base)) ->
    forall a, row_end R blocks (base + a) = base + row_end R blocks a.
  Proof.
    induction blocks as [ | b rest IH]; intros each a; [easy | ]. rewrite !row_end_cons. unfold start_after.
    rewrite move_up_shift, <- Z.add_assoc by (now apply grid_pos || apply each, in_eq). auto with datatypes.
  Qed.

  Lemma layout_end_shift base tiers : forall blocks a, (forall b, In b blocks -> (grid_of b | base)) ->
    layout_end R tiers blocks (base + a) = base + layout_end R tiers blocks a.
  Proof.
    induction tiers as [ | k IH]; intros blocks a each; [easy | ]. cbn [layout_end].
    rewrite row_end_shift, IH; [easy | | ]; now intros b [?%each _]%filter_In.
  Qed.

  (** ** Measured trees *)

  Lemma extents_le_total F : sum (map (fun T => extent (measure R T)) F) <= total_extent R F.
  Proof. rewrite <- (map_map (measure R) extent). apply (layout_end_at_least _ _ 0), below_highest. Qed.

  Lemma need_eq children : need_of children = total_extent R children + if (length children <=? 1)%nat then 1 else 0.
  Proof. unfold need_of, need. now rewrite map_length. Qed.

  Lemma need_le_extent children : need_of children <= extent (measure R (Node children)).
  Proof. now apply round_up_at_least. Qed.

  Lemma need_pos children : 1 <= need_of children.
  Proof.
    enough (all : forall T : tree, let (children) := T in 1 <= need_of children) by apply (all (Node children)).
    clear children.
    induction T as [children IH] using tree_induction. rewrite need_eq. pose proof (extents_le_total children) as total.
    assert (each : forall C, In C children -> 1 <= extent (measure R C)).
    { intros [lower] ?%IH. pose proof (need_le_extent lower). lia. }
    destruct children as [ | C rest]; [easy | ]. cbn [map] in total. rewrite sum_cons in total.
    assert (0 <= sum (map (fun T => extent (measure R T)) rest))
      by (apply sum_nonneg; intros T ?%(in_cons C)%each; lia).
    pose proof (each C (in_eq _ _)). destruct (_ <=? _)%nat; lia.
  Qed.

  Lemma extent_nonneg T : 0 <= extent (measure R T).
  Proof. destruct T as [children]. pose proof (need_pos children). pose proof (need_le_extent children). lia. Qed.

  Lemma extents_nonneg F : 0 <= sum (map extent (map (measure R) F)).
  Proof. rewrite map_map. apply sum_nonneg. intros. apply extent_nonneg. Qed.

  Lemma child_tier children C : In C children -> (tier (measure R C) <= tier (measure R (Node children)))%nat.
  Proof.
    intros child. pose proof (term_le_sum _ _ _ extent_nonneg child). pose proof (extents_le_total children).
    destruct C as [lower]. apply tier_mono. pose proof (need_le_extent lower).
    change (need_of lower <= need_of children). rewrite (need_eq children). destruct (_ <=? _)%nat; lia.
  Qed.

  (** ** Laying them out *)

  (** A tree can be put at any multiple of its own grid. *)
  Definition fits_on_its_grid (T : tree) : Prop :=
    forall a, (grid_of (measure R T) | a) -> embeds_slots [T] [put (measure R T) a] a (a + extent (measure R T)).

  Lemma row_embeds F : (forall T, In T F -> fits_on_its_grid T) ->
    forall a, embeds_slots F (row R (map (measure R) F) a) a (row_end R (map (measure R) F) a).
  Proof.
    induction F as [ | T F IH]; intros each a; [constructor | ]. cbn [map row]. rewrite row_end_cons.
    pose proof (each T (in_eq _ _) _ (move_up_divides a _)) as first.
    pose proof (start_after_spec a (measure R T)). change (move_up a _) with (start_after R a (measure R T)) in first.
    set (next := start_after R a (measure R T) + extent (measure R T)) in *.
    specialize (IH (fun T listed => each T (in_cons _ _ _ listed)) next).
    pose proof (row_end_at_least (map (measure R) F) next). pose proof (extents_nonneg F).
    destruct (put _ _) as [mark below]. inversion first; subst. constructor; [easy | lia | easy | easy | | ].
    - apply (embeds_roots _ _ _ _ _ _ _ IH). intros. unfold disjoint. lia.
    - apply (embeds_widen _ _ _ _ _ _ _ _ IH); lia.
  Qed.

  Lemma lay_out_embeds tiers : forall F a,
    (forall T, In T F -> fits_on_its_grid T) -> (forall b, In b (map (measure R) F) -> (tier b < tiers)%nat) ->
    embeds_slots F (lay_out R tiers (map (measure R) F) a) a (layout_end R tiers (map (measure R) F) a).
  Proof.
    induction tiers as [ | k IH]; intros F a each low; cbn [lay_out layout_end].
    - destruct F as [ | T]; [constructor | now specialize (low _ (in_eq _ _))].
    - pose proof (lower_tiers _ _ low) as lower. unfold without in *. rewrite interleave_map, !filter_map in *.
      eapply embeds_interleave_trees; [apply row_embeds | apply IH; [ | easy] | split].
      1, 2: now intros T [?%each _]%filter_In.
      + eapply Z.le_trans; [ | apply row_end_at_least].
        apply Z.le_sub_le_add_l. rewrite Z.sub_diag. apply extents_nonneg.
      + eapply Z.le_trans; [ | now apply layout_end_at_least].
        apply Z.le_sub_le_add_l. rewrite Z.sub_diag. apply extents_nonneg.
  Qed.

  Lemma every_tree_fits T : fits_on_its_grid T.
  Proof.
    induction T as [children IH] using tree_induction. intros a aligned.
    pose proof (lay_out_embeds _ children a IH (below_highest _)) as inner.
    rewrite <- (Z.add_0_r a), layout_end_shift, Z.add_0_r in inner.
    2: { intros b (C & <- & child%child_tier)%in_map_iff. eapply Z.divide_trans; [ | exact aligned].
         apply grid_divides; [easy .. | apply tier_at_most_top]. }
    change (layout_end R _ _ 0) with (total_extent R children) in inner.
    pose proof (need_pos children) as positive. pose proof (need_le_extent children). pose proof (need_eq children).
    cbn [measure enclose tier extent put] in *. fold (need_of children) in *.
    apply (embeds_node slot_interval _ _ (Slot _ (Interval a _))) with (3 := inner);
      [ | unfold nonempty; cbn [slot_interval start stop]; destruct (Nat.leb_spec (length children) 1); lia ..].
    cbn [on_ladder start stop]. rewrite Z.add_simpl_l. pose proof (tier_is_needed R _ _ positive (le_n _)).
    repeat split; [apply tier_at_most_top | easy | apply move_up_divides | lia | now apply round_up_in_tier].
  Qed.
End Layout.

Lemma graded_marker_is_right L F : graded (rungs L) -> span L <= reach (rungs L) (length (rungs L)) -> fits L F ->
  certificate (is_node F) parent_node (decode L) (marker L F) /\
  labels_decide ancestor 0 (limit L) F (marker L F) (is_ancestor (decode L)).
Proof.
  intros.
  apply (embeds_certified slot_interval (on_ladder (rungs L))) with 0 (span L); [ | intros s; now apply decode_number].
  apply embeds_widen with 0 (total_extent (rungs L) F); try easy.
  apply lay_out_embeds; [easy | intros; now apply every_tree_fits | apply below_highest].
Qed.

Lemma marker_is_right L F : is_well_formed L = true -> fits L F ->
  certificate (is_node F) parent_node (decode L) (marker L F) /\
  labels_decide ancestor 0 (limit L) F (marker L F) (is_ancestor (decode L)).
Proof. intros ?%well_formed_iff. now apply graded_marker_is_right. Qed.
