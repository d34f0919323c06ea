(** * The compact scheme for the whole family F(n,d): its span is enough, and |U| <= 6 n d *)

From Forebear Require Import Definitions Marking Ladder Compact Arithmetic LadderGrowth CompactLadder.

(** ** Powers of (t + 1) / t *)

(** scale ((t + 1) / t)^h <= 6 (h + shift) *)
Definition within_six (scale t shift h : Z) : Prop := scale * (t + 1) ^ h <= 6 * (h + shift) * t ^ h.

(** The ratio of the two sides falls until h + shift = t and then rises, so only the ends of a range need checking. *)
Lemma within_six_between scale t shift low high h : 0 < t -> 0 <= low <= h /\ h <= high ->
  within_six scale t shift low -> within_six scale t shift high -> within_six scale t shift h.
Proof.
  unfold within_six. intros ? [[? from] to] at_low at_high.
  assert (power : forall i, 0 <= t ^ i) by (intros; apply Z.pow_nonneg; lia).
  destruct (Z_le_gt_dec (h + shift) t) as [falling | rising].
  - clear to. revert h from falling. refine (Z.le_ind _ _ _ _ _); [easy | ].
    intros h ? IH ?. specialize (IH ltac:(lia)). specialize (power h). rewrite !Z.pow_succ_r by lia. nia.
  - revert h to from rising. refine (Z.left_induction _ _ _ _ _); [easy | ].
    intros h ? IH ? ?. specialize (IH ltac:(lia) ltac:(lia)). specialize (power h).
    rewrite !Z.pow_succ_r in IH by lia. apply Z.mul_le_mono_pos_l with (t + 1); nia.
Qed.

(** The heights that get precision m, where 1 <= m <= 8. *)
Lemma small_precisions m h : (1 <= m <= 8)%nat -> 2 * pow2 m < 3 * (h - 1) <= 4 * pow2 m ->
  within_six (2 * pow2 m) (pow2 m) 1 h.
Proof.
  intros small range. pose proof (pow2_pos m).
  apply within_six_between with (2 * pow2 m / 3 + 2) (4 * pow2 m / 3 + 1);
    [easy | Z.div_mod_to_equations; lia | | ]; clear - small;
    destruct m as [ | m]; try lia; do 8 (destruct m as [ | m]; [now vm_compute | ]); lia.
Qed.

Lemma large_precisions r : 171 <= r <= 342 -> 2 * 256 * 256 ^ r <= 6 * (r - 1) * 255 ^ r.
Proof. intros. apply (within_six_between 512 255 (-1) 171 342); [easy | lia | now vm_compute ..]. Qed.

Section Family.
  Variables n d : Z.
  Variables (n_pos : 1 <= n) (d_pos : 1 <= d).

  Let m := family_precision n d.
  Let h := Z.min d n - 1.

  Lemma precision_is_enough : 3 * (h - 1) <= 4 * pow2 m.
  Proof.
    pose proof (pow2_log2_up (Z.min d n) ltac:(lia)). replace (h - 1) with (Z.min d n - 2) by lia.
    eapply Z.leb_le, (least_passes (fun m => 3 * (Z.min d n - 2) <=? 4 * pow2 m)); [reflexivity | ].
    apply Z.leb_le. lia.
  Qed.

  Lemma precision_is_needed : (1 <= m)%nat -> 2 * pow2 m < 3 * (h - 1).
  Proof.
    intros. assert (lower : (m - 1 < m)%nat) by lia. apply least_minimal, Z.leb_gt in lower.
    replace m with (S (m - 1)) by lia. rewrite pow2_S. lia.
  Qed.

  Lemma stride : 256 < pow2 m -> exists s, 2 <= s /\ pow2 m = 256 * s.
  Proof.
    intros. destruct (le_lt_dec 8 m) as [large%pow2_split | small%Nat.lt_le_incl%pow2_mono];
      change (pow2 8) with 256 in *; [exists (pow2 (m - 8)) | ]; lia.
  Qed.

  Lemma family_fits F : in_family n d F -> fits (family_ladder n d) F.
  Proof.
    intros member. pose proof (pow2_pos m) as t_pos.
    pose proof (total_extent_at_most m (family_span n d) n d F h member ltac:(lia)) as bound.
    unfold fits, family_ladder. fold m. set (total := total_extent _ F) in *.
    cbn [span ladder]. unfold family_span. fold m h.
    assert (0 < pow2 m ^ h) by (apply Z.pow_pos_nonneg; lia).
    destruct (Z.leb_spec (pow2 m) 256) as [ | (s & ? & t_eq)%stride]; [apply Z.div_le_lower_bound; lia | ].
    pose proof (ceil_div_spec (256 * h) _ t_pos). set (r := ceil_div _ _) in *. rewrite t_eq in *.
    assert (0 < 255 ^ r) by (apply Z.pow_pos_nonneg; nia).
    pose proof (growth_in_strides 256 s r h ltac:(lia) ltac:(lia) ltac:(lia)) as growth.
    change (256 - 1) with 255 in growth.
    apply Z.div_le_lower_bound; [easy | ]. rewrite Z.mul_comm. apply (weaker_ratio _ _ _ _ _ _ bound growth); lia.
  Qed.

  Lemma family_span_pos : 1 <= family_span n d.
  Proof.
    unfold family_span. fold m h. pose proof (pow2_pos m) as t_pos.
    assert (grows : forall a e, 0 < a -> 0 <= e -> 1 <= n * (a + 1) ^ e / a ^ e).
    { intros. assert (0 < a ^ e <= (a + 1) ^ e) by (split; [apply Z.pow_pos_nonneg | apply Z.pow_le_mono_l]; lia).
      apply Z.div_le_lower_bound; nia. }
    destruct (_ <=? _); [apply grows | apply (grows 255), Z.div_pos]; lia.
  Qed.

  Lemma limit_from_ratio above below : 0 <= above -> 0 < below ->
    2 * pow2 m * above <= 6 * (h + 1) * below -> limit m (n * above / below) <= 6 * n * d.
  Proof.
    intros ? below_pos ratio. eapply Z.le_trans; [apply limit_at_most, Z.div_pos; lia | ].
    pose proof (div_spec (n * above) _ below_pos) as [floor _]. pose proof (pow2_pos m).
    apply Z.le_trans with (6 * n * (h + 1)); [ | nia]. apply Z.mul_le_mono_pos_r with below; [easy | ].
    apply Z.mul_le_mono_nonneg_l with (p := n) in ratio; [ | lia].
    apply Z.mul_le_mono_nonneg_l with (p := pow2 m) in floor; lia.
  Qed.

  Lemma family_limit_at_most : family_limit n d <= 6 * n * d.
  Proof.
    change (limit m (family_span n d) <= 6 * n * d). unfold family_span. fold m h. pose proof (pow2_pos m) as t_pos.
    pose proof precision_is_enough as enough. pose proof precision_is_needed as needed.
    destruct (Z.leb_spec (pow2 m) 256) as [small | large].
    - apply limit_from_ratio; [apply Z.pow_nonneg; lia | apply Z.pow_pos_nonneg; lia | ].
      destruct (Nat.eq_dec m 0) as [zero | ].
      + rewrite zero, pow2_0 in *. now apply (within_six_between 2 1 1 0 2); try lia.
      + apply small_precisions; [ | lia]. pose proof (pow2_mono 9 m). change (pow2 9) with 512 in *. lia.
    - assert (2 * pow2 m < 3 * (h - 1)) by (apply needed; destruct m; [easy | lia]).
      destruct (stride large) as (s & ? & t_eq).
      pose proof (ceil_div_spec (256 * h) _ t_pos). set (r := ceil_div _ _) in *.
      assert (range : 171 <= r <= 342) by (rewrite t_eq in *; nia).
      assert (0 < 255 ^ r) by (apply Z.pow_pos_nonneg; lia).
      apply limit_from_ratio; [now apply Z.pow_nonneg | easy | ]. rewrite t_eq in *.
      apply large_precisions, Z.mul_le_mono_nonneg_l with (p := s) in range; [ | lia].
      assert (s * (r - 1) * 255 ^ r <= (h + 1) * 255 ^ r) by (apply Z.mul_le_mono_nonneg_r; lia). lia.
  Qed.
End Family.
