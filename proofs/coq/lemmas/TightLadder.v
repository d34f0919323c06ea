(** * The padded ladder of the tight scheme: what it loses, and that it has at most u (D + 4) span labels *)

From Forebear Require Import Definitions Marking Ladder Arithmetic LadderLengths Tight.
From Forebear Require LadderUniverse LadderGrowth.

Lemma density_range D : 2 <= density D /\ Z.of_nat D + 5 <= 3 * density D <= 2 * (Z.of_nat D + 4).
Proof.
  unfold density. pose proof (ceil_div_spec (Z.of_nat D + 5) 3 eq_refl). set (third := ceil_div _ 3) in *.
  pose proof (Z.log2_up_spec third ltac:(lia)) as range. pose proof (Z.log2_up_pos third ltac:(lia)).
  rewrite <- (Z.succ_pred (Z.log2_up third)), Z.pow_succ_r, Z.pred_succ in * by lia. lia.
Qed.

Lemma half_spec k : (2 * (k / 2) <= k < 2 * (k / 2) + 2)%nat.
Proof. pose proof (Nat.div_mod_eq k 2). pose proof (Nat.mod_upper_bound k 2). lia. Qed.

Lemma pow2_add j k : pow2 (j + k) = pow2 j * pow2 k.
Proof. unfold pow2. rewrite <- Z.pow_add_r by lia. f_equal. lia. Qed.

Section Padded.
  Variables D last : nat.

  Let R := up_to (rung_of D) last.
  Let u := density D.
  Let t := u * pow2 D.

  Let u_large : 2 <= u := proj1 (density_range D).

  (** ** The rungs, early and late *)

  (** How often the grid has doubled since tier D. *)
  Let late (k : nat) : nat := ((S k - D) / 2)%nat.

  Lemma grid_eq k : grid (rung_of D k) = pow2 (Nat.min k D + late k).
  Proof.
    cbn [rung_of grid]. f_equal. pose proof (half_spec (k - D)). pose proof (half_spec (S k - D)). unfold late. lia.
  Qed.

  Lemma width_eq k : width (rung_of D (S k)) = u * pow2 (Nat.min (S k) D).
  Proof. cbn [rung_of width Nat.eqb]. do 2 f_equal. lia. Qed.

  Lemma rung_is_positive k : is_positive (rung_of D k).
  Proof.
    repeat split; try apply pow2_pos. apply Z.mul_pos_pos; [fold u; lia | ].
    now destruct (k =? 0)%nat; [ | apply pow2_pos].
  Qed.

  Lemma late_steps k : late (S k) = late k \/ late (S k) = S (late k) /\ k = (D + 2 * late k)%nat.
  Proof. pose proof (half_spec (S k - D)). pose proof (half_spec (S (S k) - D)). unfold late. lia. Qed.

  Lemma late_range k : (2 * late k <= S k - D < 2 * late k + 2)%nat.
  Proof. apply half_spec. Qed.

  Lemma is_graded : graded R.
  Proof.
    apply up_to_graded; [apply rung_is_positive | ]. intros k. rewrite !grid_eq. apply pow2_divides.
    pose proof (late_steps k). lia.
  Qed.

  Lemma step_width k : step (rung_of D (S k)) * width (rung_of D (S k)) = u * pow2 (S k).
  Proof.
    rewrite width_eq. cbn [rung_of step]. rewrite Z.mul_shuffle3, <- pow2_add. do 2 f_equal. lia.
  Qed.

  Lemma tier_ends k : (k <= last)%nat -> reach R (S k) = u * pow2 (S k).
  Proof.
    apply (up_to_reach _ _ (fun k => u * pow2 (S k))); unfold longest; clear k.
    - change ((0 + u * 2) * 1 = u * 2). lia.
    - intros k. destruct (rung_is_positive (S k)) as [? _]. rewrite (pow2_S (S k)), Z.mul_shuffle3, <- step_width.
      rewrite (Z.mul_comm (step _)), Z.div_mul; lia.
  Qed.

  (** ** What it loses *)

  Lemma rounding_cost k need : (k <= last)%nat -> reach R k < need ->
    move_up need (step (rung_of D k)) * t <= need * (t + 1).
  Proof.
    intros ? beyond. cbn [rung_of step]. pose proof (move_up_spec need _ (pow2_pos (k - D))) as rounded.
    pose proof (reach_mono R is_graded 0 k ltac:(lia) : 0 <= reach R k).
    assert (0 < t) by (pose proof (pow2_pos D); nia).
    destruct (le_lt_dec k D).
    - replace (k - D)%nat with O in * by lia. rewrite pow2_0 in *. nia.
    - destruct k as [ | k]; [lia | ]. rewrite tier_ends, (pow2_split D (S k)) in beyond by lia.
      assert (t * pow2 (S k - D) < need) by lia. nia.
  Qed.

  (** Up to a common factor: 2u / (2u + 1) for each early tier, times u - 1 + 2^(- late k). *)
  Definition yield (k : nat) : Z :=
    (2 * u + 1) ^ Z.of_nat (D - k) * (2 * u) ^ Z.of_nat (Nat.min k D) * ((u - 1) * pow2 last + pow2 (last - late k)).

  Lemma yield_pos k : 0 < yield k.
  Proof.
    pose proof (pow2_pos last). pose proof (pow2_pos (last - late k)).
    repeat apply Z.mul_pos_pos; try apply Z.pow_pos_nonneg; nia.
  Qed.

  (** The grid grows by 1 / 2u of the lengths so far. *)
  Lemma yield_falls_early k : (k < D)%nat -> (2 * u + 1) * yield (S k) = 2 * u * yield k.
  Proof.
    intros. pose proof (late_range k). pose proof (late_range (S k)). unfold yield.
    replace (late (S k)) with (late k) by lia. replace (D - k)%nat with (S (D - S k)) by lia.
    rewrite !Nat.min_l, !Nat2Z.inj_succ, !Z.pow_succ_r by lia. ring.
  Qed.

  (** At the m-th late doubling it grows by 2^(- m) / 2u of them. *)
  Lemma yield_falls_late k : (D <= k < last)%nat -> late (S k) = S (late k) ->
    yield (S k) <= 2 * u * pow2 (late k) * (yield k - yield (S k)).
  Proof.
    intros ? doubles. pose proof (late_range (S k)). unfold yield. rewrite doubles, !Nat.min_r by lia.
    replace (D - k)%nat with O by lia. replace (D - S k)%nat with O by lia. rewrite Z.pow_0_r, !Z.mul_1_l.
    replace (last - late k)%nat with (S (last - S (late k))) by lia.
    rewrite (pow2_split (S (late k)) last), !pow2_S by lia.
    pose proof (pow2_pos (late k)). pose proof (pow2_pos (last - S (late k))).
    assert (0 < (2 * u) ^ Z.of_nat D * pow2 (last - S (late k)))
      by (apply Z.mul_pos_pos; [apply Z.pow_pos_nonneg | ]; lia).
    nia.
  Qed.

  Lemma yield_falls k : (k < last)%nat -> yield (S k) <= yield k /\
    (grid (rung_of D (S k)) - grid (rung_of D k)) * yield (S k) <= u * pow2 (S k) * (yield k - yield (S k)).
  Proof.
    intros. rewrite !grid_eq. pose proof (yield_pos (S k)). destruct (le_lt_dec D k).
    - rewrite !Nat.min_r by lia. destruct (late_steps k) as [same | [doubles at_tier]].
      + replace (yield k) with (yield (S k)); [rewrite same; lia | ].
        unfold yield. rewrite same. now replace (D - S k)%nat with (D - k)%nat by lia; rewrite !Nat.min_r by lia.
      + pose proof (yield_falls_late k ltac:(lia) doubles) as falls.
        replace (pow2 (S k)) with (pow2 (S (D + late k) + late k)) by (f_equal; lia).
        rewrite doubles, Nat.add_succ_r, (pow2_add (S _)), pow2_S.
        pose proof (pow2_pos (late k)). pose proof (pow2_pos (D + late k)). assert (0 < 2 * u * pow2 (late k)) by nia.
        split; [nia | ]. apply Z.mul_le_mono_nonneg_l with (p := pow2 (D + late k)) in falls; lia.
    - pose proof (yield_falls_early k ltac:(lia)) as falls. pose proof (late_range k). pose proof (late_range (S k)).
      replace (Nat.min (S k) D + _)%nat with (S k) by lia. replace (Nat.min k D + _)%nat with k by lia.
      rewrite pow2_S. split; [nia | ]. apply (f_equal (Z.mul (pow2 k))) in falls. lia.
  Qed.

  Lemma yield_overall : yield 0 * ((2 * u) ^ Z.of_nat D * (u - 1)) <= yield last * ((2 * u + 1) ^ Z.of_nat D * u).
  Proof.
    assert (first : yield 0 = pow2 last * ((2 * u + 1) ^ Z.of_nat D * u)).
    { unfold yield. pose proof (late_range 0). replace (late 0) with O by lia.
      rewrite !Nat.sub_0_r. cbn [Nat.min]. lia. }
    rewrite first, Z.mul_shuffle0.
    apply Z.mul_le_mono_nonneg_r; [apply Z.mul_nonneg_nonneg; [apply Z.pow_nonneg | ]; lia | ].
    replace (Z.of_nat D) with (Z.of_nat (D - last) + Z.of_nat (Nat.min last D)) by lia.
    rewrite Z.pow_add_r, Z.mul_shuffle3 by lia.
    pose proof (pow2_pos last). pose proof (pow2_pos (last - late last)).
    apply Z.mul_le_mono_nonneg; [apply Z.mul_nonneg_nonneg; apply Z.pow_nonneg; lia | | nia | lia].
    apply Z.mul_le_mono_nonneg_r; [apply Z.pow_nonneg | apply Z.pow_le_mono_l]; lia.
  Qed.

  Lemma total_extent_at_most n d F h : in_family n d F -> Z.min d n <= h + 1 ->
    total_extent R F * yield last * t ^ h <= n * yield 0 * (t + 1) ^ h.
  Proof.
    intros. replace (yield last) with (yield (top R)) by (unfold R; now rewrite up_to_top).
    apply (LadderGrowth.total_extent_at_most R is_graded) with (unit := fun _ => 1) (d := d);
      try easy; try apply yield_pos; unfold LadderGrowth.reserve, R; rewrite ?up_to_top; intros; rewrite ?up_to_at
        by lia.
    - repeat split; apply Z.divide_1_l.
    - pose proof (pow2_pos D). nia.
    - now apply rounding_cost.
    - fold R. rewrite tier_ends by lia. pose proof (yield_falls k). lia.
  Qed.

  (** ** Its labels: 2u for each point in tier 0, u in each of the next D, and 2u in all the rest *)

  Variable span : Z.
  Hypothesis span_nonneg : 0 <= span.

  Let rows (k : nat) : Z := span / grid (rung_of D k).

  (** A bound on the labels of the tiers from k on. *)
  Let rest (k : nat) : Z :=
    if (k <=? D)%nat then u * (Z.of_nat (D - k) + if (k =? 0)%nat then 4 else 3) * span
    else 2 * t * (rows k + rows (S k)).

  Lemma rows_spec k : 0 <= rows k /\ rows k * pow2 (Nat.min k D + late k) <= span.
  Proof. rewrite <- grid_eq. now split; [apply Z.div_pos | apply div_spec]; try apply rung_is_positive. Qed.

  Lemma early_labels k : (k <= D)%nat -> rows k * width (rung_of D k) + rest (S k) <= rest k.
  Proof.
    intros. assert (rows k * width (rung_of D k) <= u * (if (k =? 0)%nat then 2 else 1) * span).
    { destruct (rows_spec k) as [_ within]. pose proof (late_range k).
      replace (Nat.min k D + _)%nat with k in within by lia.
      destruct k; [change (width _) with (u * 2); rewrite pow2_0 in * | rewrite width_eq, Nat.min_l by easy];
        cbn [Nat.eqb]; nia. }
    assert (rest (S k) <= u * (Z.of_nat (D - k) + 2) * span).
    { unfold rest. destruct (Nat.leb_spec (S k) D); [cbn [Nat.eqb]; apply Z.eq_le_incl; do 2 f_equal; lia | ].
      destruct (rows_spec (S k)) as [_ first], (rows_spec (S (S k))) as [_ second].
      pose proof (late_range (S k)). pose proof (late_range (S (S k))).
      replace (_ + late (S k))%nat with (S D) in first by lia.
      replace (_ + late (S (S k)))%nat with (S D) in second by lia.
      replace (D - k)%nat with O by lia. rewrite pow2_S in *. unfold t. clear - first second u_large. nia. }
    unfold rest at 2. rewrite (proj2 (Nat.leb_le k D)) by easy. destruct (k =? 0)%nat; lia.
  Qed.

  Lemma late_labels k : (D < k)%nat -> rows k * width (rung_of D k) + rest (S k) <= rest k.
  Proof.
    intros. unfold rest. rewrite !(proj2 (Nat.leb_gt _ D)) by lia.
    replace (width _) with t by (destruct k; [ | rewrite width_eq, Nat.min_r]; easy || lia).
    assert (halves : rows (S (S k)) = rows k / 2).
    { unfold rows. rewrite !grid_eq, Z.div_div, Z.mul_comm, <- pow2_S by (apply Z.neq_sym, Z.lt_neq, pow2_pos || easy).
      do 2 f_equal. pose proof (late_range k). pose proof (late_range (S (S k))). lia. }
    pose proof (div_spec (rows k) 2 eq_refl). assert (0 < t) by (pose proof (pow2_pos D); nia). rewrite halves. nia.
  Qed.

  Lemma grid_is_short k : (k <= last)%nat -> grid (rung_of D k) <= shortest (rung_of D k) (reach R k).
  Proof.
    intros. destruct (tier_is_beyond _ (reach R k) (rung_is_positive k)) as [beyond _].
    destruct k as [ | k]; [easy | ]. rewrite tier_ends in * by lia. cbn [rung_of grid].
    pose proof (pow2_mono (S k - (S k - D) / 2) (S k) ltac:(lia)). pose proof (pow2_pos (S k)). nia.
  Qed.

  Lemma limit_at_most : limit (Ladder R span) <= u * (Z.of_nat D + 4) * span.
  Proof.
    replace (_ * span) with (rest O) by (unfold rest; now rewrite Nat.sub_0_r).
    apply LadderUniverse.limit_at_most; [easy | | ].
    - unfold rest. pose proof (rows_spec (S last)). pose proof (rows_spec (S (S last))). pose proof (pow2_pos D).
      destruct (_ <=? _)%nat; cbn [Nat.eqb]; repeat apply Z.mul_nonneg_nonneg; lia.
    - intros k ?. split; [apply rung_is_positive | split; [now apply grid_is_short | ]].
      destruct (le_lt_dec k D); [now apply early_labels | now apply late_labels].
  Qed.
End Padded.
