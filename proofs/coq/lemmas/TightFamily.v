(** * The tight scheme for the whole family F(n,d): its span is enough, and |U| <= 3 n (log d + 2)^2 *)

From Forebear Require Import Definitions Marking Ladder Tight Arithmetic LadderLengths LadderGrowth TightLadder.
From Forebear Require CompactLadder CompactFamily.

(** For products, which [lia] is slow to take apart. *)
Ltac signs :=
  lazymatch goal with
  | |- 0 < _ * _ => apply Z.mul_pos_pos; signs
  | |- 0 <= _ * _ => apply Z.mul_nonneg_nonneg; signs
  | |- 0 < _ ^ _ => apply Z.pow_pos_nonneg; signs
  | |- 0 <= _ ^ _ => apply Z.pow_nonneg; signs
  | _ => lia
  end.

(** ** The constant *)

(** u (D + 4) labels for each point, times ((2u + 1) / 2u)^D (u / (u - 1))^2 points for each node. *)
Definition within_three (D u : Z) : Prop :=
  u * (D + 4) * (2 * u + 1) ^ D * (u * u) <= (2 * u) ^ D * ((u - 1) * (u - 1)) * (3 * (D + 2) ^ 2).

(** With u = 8 s, every s tiers pad by at most 16 / 15: by 3 in all if D <= 2u, and else by 5. *)
Lemma early_padding D s : 20 <= D -> D + 5 <= 3 * (8 * s) <= 2 * (D + 4) ->
  8 * s * (D + 4) * (16 * s + 1) ^ D * 2 <= (16 * s) ^ D * (5 * (D + 2) ^ 2).
Proof.
  intros. assert (exists c, c * (8 * s * (D + 4)) * 2 <= 5 * (D + 2) ^ 2 /\ (16 * s + 1) ^ D <= c * (16 * s) ^ D)
    as (c & labels & padding).
  { destruct (Z_le_gt_dec D (16 * s)); [exists 3 | exists 5]; (split; [nia | ]);
      [pose proof (growth_in_strides 16 s 16 D) | pose proof (growth_in_strides 16 s 24 D)];
      pose proof (Z.pow_nonneg (16 * s) D); lia. }
  apply Z.mul_le_mono_nonneg_l with (p := (16 * s) ^ D) in labels; [ | clear labels padding; signs].
  apply Z.mul_le_mono_nonneg_l with (p := 8 * s * (D + 4) * 2) in padding; [ | clear labels padding; signs].
  refine (Z.le_trans _ _ _ _ labels).
  refine (Z.le_trans _ _ _ _ (Z.le_trans _ _ _ padding _)); apply Z.eq_le_incl; ring.
Qed.

Lemma large_depths D s : 20 <= D -> D + 5 <= 3 * (8 * s) <= 2 * (D + 4) -> within_three D (8 * s).
Proof.
  intros large range. unfold within_three. replace (2 * (8 * s)) with (16 * s) by lia.
  assert (rest : 8 * s * (8 * s) * 5 <= (8 * s - 1) * (8 * s - 1) * 6) by (assert (2 <= s) by lia; nia).
  apply (ratio_product _ _ _ _ _ _ _ _ (early_padding D s large range)) in rest; [ | clear rest; signs ..].
  apply Z.mul_le_mono_pos_r with (2 * 5); [easy | ]. apply (Z.le_trans _ _ _ rest), Z.eq_le_incl. ring.
Qed.

Lemma every_depth D : (5 <= D)%nat -> within_three (Z.of_nat D) (density D).
Proof.
  intros. destruct (le_lt_dec 20 D).
  - pose proof (density_range D) as range. unfold density in *. set (q := Z.log2_up _) in *.
    assert (3 < q) by (apply (Z.pow_lt_mono_r_iff 2); [easy | apply Z.log2_up_nonneg | lia]).
    replace q with (3 + (q - 3)) in * by lia. rewrite Z.pow_add_r in * by lia. apply large_depths; lia.
  - do 5 (destruct D as [ | D]; [lia | ]). do 15 (destruct D as [ | D]; [now vm_compute | ]). lia.
Qed.

(** ** The padded ladder, for h levels below the roots *)

Section Padded.
  Variables (n h : Z) (D : nat).
  Hypotheses (n_pos : 1 <= n) (shallow : 0 <= h < pow2 D).

  Local Notation u := (density D).
  Local Notation t := (density D * pow2 D).
  Local Notation above := (t * ((2 * u + 1) ^ Z.of_nat D * u)).
  Local Notation below := ((t - h) * ((2 * u) ^ Z.of_nat D * (u - 1))).

  Lemma factors_pos : 2 <= u /\ 0 < pow2 D /\ 0 < t - h.
  Proof. destruct (density_range D) as [? _]. nia. Qed.

  Lemma below_pos : 0 < below.
  Proof. destruct factors_pos as (? & ? & ?). signs. Qed.

  Lemma span_pos : 1 <= span_for n h D.
  Proof.
    apply Z.div_le_lower_bound; [apply below_pos | ]. rewrite (Z.mul_comm _ 1). destruct factors_pos as (? & ? & ?).
    apply Z.mul_le_mono_nonneg, Z.mul_le_mono_nonneg, Z.mul_le_mono_nonneg; try apply Z.pow_le_mono_l; signs.
  Qed.

  Lemma span_is_enough last d F : in_family n d F -> Z.min d n <= h + 1 ->
    total_extent (up_to (rung_of D) last) F <= span_for n h D.
  Proof.
    intros member height. destruct factors_pos as (? & ? & ?).
    pose proof (yield_pos D last last). pose proof (yield_pos D last 0).
    apply Z.div_le_lower_bound; [apply below_pos | ]. rewrite Z.mul_comm.
    apply weaker_ratio with ((t + 1) ^ h * yield D last 0) (t ^ h * yield D last last); [ | | signs ..].
    - rewrite !(Z.mul_comm (_ ^ h)), !Z.mul_assoc. now apply total_extent_at_most with d.
    - apply ratio_product; [apply bernoulli | apply yield_overall | ..]; signs.
  Qed.

  Lemma labels_are_few last : (5 <= D)%nat ->
    limit (Ladder (up_to (rung_of D) last) (span_for n h D)) <= n * (3 * (Z.of_nat D + 2) ^ 2).
  Proof.
    intros deep. pose proof span_pos. destruct factors_pos as (? & ? & ?).
    eapply Z.le_trans; [apply limit_at_most; lia | ].
    assert (span : span_for n h D * ((u - 1) * ((2 * u) ^ Z.of_nat D * (u - 1)))
                   <= n * (u * ((2 * u + 1) ^ Z.of_nat D * u))).
    { apply weaker_ratio with above below; [apply div_spec, below_pos | | signs ..].
      apply ratio_product; [nia | apply Z.eq_le_incl, Z.mul_comm | signs ..]. }
    rewrite <- (Z.mul_1_r (_ * span_for n h D)).
    eapply weaker_ratio; [ | rewrite Z.mul_1_r; apply (every_depth D deep) | clear span; signs ..].
    apply Z.mul_le_mono_nonneg_l with (p := u * (Z.of_nat D + 4)) in span; [ | clear span; signs].
    refine (Z.le_trans _ _ _ _ (Z.le_trans _ _ _ span _)); apply Z.eq_le_incl; ring.
  Qed.
End Padded.

Lemma reaches_span D span : 1 <= span -> span <= reach (up_to (rung_of D) (top_tier D span)) (S (top_tier D span)).
Proof.
  intros. rewrite tier_ends by easy. unfold top_tier, density, pow2.
  pose proof (Z.log2_up_nonneg (ceil_div (Z.of_nat D + 5) 3)).
  rewrite Z.log2_up_pow2, <- Z.pow_add_r by lia. apply Z.log2_up_le_pow2; lia.
Qed.

(** ** The better of the two ladders *)

Lemma family_limit_eq n d : family_limit n d = Z.min (Compact.family_limit n d) (limit (padded_ladder n d)).
Proof.
  unfold family_limit, family_ladder, Compact.family_limit. cbv zeta.
  destruct (_ <=? _) eqn:fewer; [apply Z.leb_le in fewer | apply Z.leb_gt in fewer]; lia.
Qed.

Section Family.
  Variables n d : Z.
  Variables (n_pos : 1 <= n) (d_pos : 1 <= d).

  Let D := doublings n d.

  Lemma doublings_are_enough : 0 <= Z.min d n - 1 < pow2 D.
  Proof. pose proof (pow2_log2_up (Z.min d n)). unfold D, doublings. lia. Qed.

  Lemma family_is_well_formed : is_well_formed (family_ladder n d) = true.
  Proof.
    unfold family_ladder. cbv zeta.
    destruct (_ <=? _); [now apply CompactLadder.ladder_is_well_formed, CompactFamily.family_span_pos | ].
    apply well_formed_iff. split; [apply is_graded | ]. cbn [padded_ladder rungs span]. rewrite up_to_length.
    pose proof (span_pos n _ _ n_pos doublings_are_enough). auto using reaches_span.
  Qed.

  Lemma family_fits F : in_family n d F -> fits (family_ladder n d) F.
  Proof.
    intros. unfold family_ladder. cbv zeta. destruct (_ <=? _); [now apply CompactFamily.family_fits | ].
    apply span_is_enough with d; [easy | apply doublings_are_enough | easy | lia].
  Qed.

  (** Up to a depth of 16, the compact scheme's 6 n d is few enough. *)
  Lemma compact_labels_are_few : (D < 5)%nat -> Compact.family_limit n d <= n * (3 * (Z.of_nat D + 2) ^ 2).
  Proof.
    intros shallow. replace (Compact.family_limit n d) with (Compact.family_limit n (Z.min d n)).
    2: { unfold Compact.family_limit, Compact.family_ladder, Compact.family_span, Compact.family_precision.
         now rewrite <- Z.min_assoc, Z.min_id. }
    eapply Z.le_trans; [apply CompactFamily.family_limit_at_most; lia | ].
    rewrite (Z.mul_comm 6), <- Z.mul_assoc. apply Z.mul_le_mono_nonneg_l; [lia | ]. pose proof doublings_are_enough.
    enough (2 * pow2 D <= (Z.of_nat D + 2) ^ 2) by lia. revert shallow. generalize D. intros k.
    do 5 (destruct k as [ | k]; [easy | ]). lia.
  Qed.

  Lemma family_limit_at_most : family_limit n d <= 3 * n * (Z.log2_up d + 2) ^ 2.
  Proof.
    apply Z.le_trans with (n * (3 * (Z.of_nat D + 2) ^ 2)).
    - rewrite family_limit_eq. apply Z.min_le_iff.
      destruct (le_lt_dec 5 D); [right | left; now apply compact_labels_are_few].
      now apply labels_are_few; [ | apply doublings_are_enough | ].
    - rewrite Z.mul_assoc, (Z.mul_comm n). apply Z.mul_le_mono_nonneg_l, Z.pow_le_mono_l; [lia | ].
      pose proof (Z.log2_up_le_mono (Z.min d n) d). pose proof (Z.log2_up_nonneg d). unfold D, doublings. lia.
  Qed.

  Lemma limit_in_bits : family_limit n d <= 2 ^ (Z.log2_up n + 2 * Z.log2_up (Z.log2_up d + 2) + 2).
  Proof.
    apply (Z.le_trans _ _ _ family_limit_at_most). pose proof (Z.log2_up_nonneg d). set (levels := Z.log2_up d + 2).
    assert (rounded : forall a, 1 <= a -> 0 <= Z.log2_up a /\ a <= 2 ^ Z.log2_up a)
      by (split; [apply Z.log2_up_nonneg | apply Z.log2_up_le_pow2; lia]).
    destruct (rounded n), (rounded levels); try lia. rewrite (Z.mul_comm 2), !Z.pow_add_r, Z.pow_mul_r by lia.
    rewrite <- Z.mul_assoc, (Z.mul_comm 3). repeat apply Z.mul_le_mono_nonneg; try apply Z.pow_le_mono_l; signs.
  Qed.
End Family.
