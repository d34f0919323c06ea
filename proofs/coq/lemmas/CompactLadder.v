(** * The compact ladder pads nothing, rounds by at most (t + 1) / t, and has at most 2 t span labels *)

From Forebear Require Import Definitions Marking Ladder Arithmetic LadderLengths.
From Forebear Require LadderUniverse LadderLayout LadderGrowth.
From Forebear Require Import Compact.

Section Compact.
  Variables (m : nat) (span : Z).

  Let R := up_to (rung_of m) (top_tier m span).

  Lemma rung_is_positive e : is_positive (rung_of m e).
  Proof. repeat split; apply pow2_pos. Qed.

  Lemma is_graded : graded R.
  Proof. apply up_to_graded; [apply rung_is_positive | intros; apply pow2_divides; lia]. Qed.

  Lemma tier_ends e : (e <= top_tier m span)%nat -> reach R (S e) = tier_end m e.
  Proof.
    pose proof (pow2_pos m). apply up_to_reach; unfold longest, tier_end; cbn [rung_of step width]; clear e.
    - rewrite pow2_0, Z.div_1_r. lia.
    - intros e. pose proof (pow2_pos e). destruct (le_lt_dec m e) as [coarse%pow2_mono | fine].
      + rewrite pow2_S, <- (Z.div_unique _ _ (pow2 m - 1) (pow2 e)); lia.
      + pose proof (pow2_mono _ _ fine). pose proof (pow2_split _ _ fine). rewrite pow2_S in *.
        rewrite <- (Z.div_unique _ _ (pow2 m - pow2 (m - S e)) 0); lia.
  Qed.

  Lemma reaches_span : span <= reach R (length R).
  Proof.
    unfold R at 2. rewrite up_to_length, tier_ends by easy. set (e := Z.to_nat (Z.log2_up span)).
    apply Z.leb_le, (least_passes (fun e => span <=? tier_end m e) e e), Z.leb_le; [easy | ].
    pose proof (pow2_log2_up span) as enough. fold e in enough. pose proof (pow2_pos m). pose proof (pow2_pos e).
    unfold tier_end. nia.
  Qed.

  Lemma ladder_is_well_formed : 1 <= span -> is_well_formed (ladder m span) = true.
  Proof. intros. apply well_formed_iff. split; [apply is_graded | split; [easy | apply reaches_span]]. Qed.

  Lemma marker_is_right F : fits (ladder m span) F ->
    certificate (is_node F) parent_node (decode m span) (marker m span F) /\
    labels_decide ancestor 0 (limit m span) F (marker m span F) (is_ancestor (decode m span)).
  Proof. apply LadderLayout.graded_marker_is_right; [apply is_graded | apply reaches_span]. Qed.

  Lemma rounding_cost e need : (e <= top_tier m span)%nat -> reach R e < need ->
    move_up need (pow2 e) * pow2 m <= need * (pow2 m + 1).
  Proof.
    intros ? beyond. unfold move_up. pose proof (ceil_div_spec need _ (pow2_pos e)) as rounded.
    pose proof (pow2_pos m). destruct e as [ | e]; [rewrite pow2_0 in *; change (0 < need) in beyond; nia | ].
    rewrite tier_ends in beyond by lia. unfold tier_end in beyond. pose proof (pow2_pos e).
    set (steps := ceil_div need _) in *. rewrite pow2_S in *. set (t := pow2 m) in *. set (g := pow2 e) in *.
    (* The loss is under 2g. Only a need of fewer than t steps could feel that, and it loses under max(t, g). *)
    destruct (Z_le_gt_dec steps t).
    - assert (steps * (2 * g) <= t * (2 * g)) by nia. destruct (Z_le_gt_dec g t); [nia | ].
      assert (steps * (2 * g) - need <= g - 1) by lia. nia.
    - assert (t * (2 * g) <= need) by nia. nia.
  Qed.

  (** All of tier e is on the grid 2^e, so no tree needs a reserve. *)
  Lemma total_extent_at_most n d F h : in_family n d F -> Z.min d n <= h + 1 ->
    total_extent (rungs (ladder m span)) F * pow2 m ^ h <= n * (pow2 m + 1) ^ h.
  Proof.
    intros.
    enough (total_extent R F * 1 * pow2 m ^ h <= n * 1 * (pow2 m + 1) ^ h) by (unfold R in *; cbn [rungs ladder]; lia).
    apply (LadderGrowth.total_extent_at_most R is_graded) with (unit := pow2) (yield := fun _ => 1) (d := d);
      try easy; try apply pow2_pos; unfold LadderGrowth.reserve, R; rewrite up_to_top; intros; rewrite !up_to_at by lia.
    - repeat split; now apply pow2_divides.
    - now apply rounding_cost.
    - cbn [rung_of grid]. lia.
  Qed.

  (** The tiers have at most span, span / 2, span / 4, ... rows. *)
  Lemma limit_at_most : 0 <= span -> limit m span <= 2 * pow2 m * span.
  Proof.
    intros. pose proof (pow2_pos m). rewrite <- (Z.div_1_r span) at 2.
    apply (LadderUniverse.limit_at_most _ _ _ (fun e => 2 * pow2 m * (span / pow2 e))); [easy | | ].
    - apply Z.mul_nonneg_nonneg, Z.div_pos, pow2_pos; lia.
    - intros e _. fold R. pose proof (pow2_pos e). split; [apply rung_is_positive | ].
      unfold shortest. cbn [rung_of step grid width]. split.
      + pose proof (Z.div_pos (reach R e) (pow2 e) (reach_mono R is_graded 0 e ltac:(lia))). nia.
      + rewrite pow2_S, (Z.mul_comm 2 (pow2 e)), <- Z.div_div by lia.
        pose proof (div_spec (span / pow2 e) 2 eq_refl). nia.
  Qed.
End Compact.
