(** * The universe of a ladder: its integers number the slots, and how to count them *)

From Forebear Require Import Definitions Marking Ladder Arithmetic LadderLengths.

(** The interval has one of the tier's lengths, and starts on its grid. *)
Definition on_rung (r : rung) (below : Z) (A : interval) : Prop :=
  (grid r | start A) /\ (step r | stop A - start A) /\ below < stop A - start A <= longest r below.

Lemma tier_size_nonneg span r below : is_positive r -> 0 <= tier_size span r below.
Proof. intros (_ & _ & ?). unfold tier_size. nia. Qed.

Lemma size_from_nonneg span R : (forall k, is_positive (rung_at R k)) -> forall below, 0 <= size_from span below R.
Proof.
  induction R as [ | r R IH]; intros each below; [easy | ].
  apply Z.add_nonneg_nonneg; [apply tier_size_nonneg, (each O) | apply IH; intros k; apply (each (S k))].
Qed.

Lemma decode_first_tier span r R below A : is_positive r -> on_rung r below A -> contains (Interval 0 span) A ->
  let a := number_from span below (r :: R) O A in
  0 <= a < tier_size span r below /\ decode_from span below (r :: R) a = Some A.
Proof.
  destruct A as [first beyond]. unfold on_rung, contains. cbn [start stop number_from decode_from].
  intros (step_pos & ? & ?) ([row ->] & [steps length_eq] & range) [? fits].
  pose proof (div_spec below _ step_pos). set (column := steps - (below / step r + 1)).
  assert (in_row : 0 <= column < width r) by (unfold longest in range; nia).
  assert (beyond_eq : row * grid r + shortest r below + column * step r = beyond) by (unfold shortest; lia).
  replace (beyond - row * grid r - shortest r below) with (column * step r) by lia. rewrite !Z.div_mul by lia.
  assert (0 <= row <= (span - shortest r below) / grid r) by (split; [ | apply Z.div_le_lower_bound]; nia).
  assert (in_tier : 0 <= row * width r + column < tier_size span r below) by (unfold tier_size; clear - in_row H3; nia).
  split; [easy | ]. destruct (digits (width r) row column in_row) as [-> ->]. rewrite beyond_eq.
  destruct in_tier as [->%Z.leb_le ->%Z.leb_gt]. now apply Z.leb_le in fits as ->.
Qed.

Lemma decode_any_tier span A : contains (Interval 0 span) A -> forall R k below,
  (forall j, is_positive (rung_at R j)) -> (k < length R)%nat -> on_rung (rung_at R k) (reach_from below R k) A ->
  let a := number_from span below R k A in 0 <= a < size_from span below R /\ decode_from span below R a = Some A.
Proof.
  intros within. induction R as [ | r R IH]; intros k below each listed allowed; [easy | ]. cbn [size_from].
  pose proof (tier_size_nonneg span r below (each O)).
  pose proof (size_from_nonneg span R (fun j => each (S j)) (longest r below)). destruct k as [ | k].
  - destruct (decode_first_tier span r R below A (each O) allowed within). split; [lia | easy].
  - rewrite reach_cons in allowed. cbn [number_from decode_from length] in *.
    destruct (IH k _ (fun j => each (S j)) ltac:(lia) allowed) as [range reads_back]. split; [lia | ].
    rewrite Z.add_simpl_l, (proj2 (Z.leb_le _ _)) by lia. exact reads_back.
Qed.

(** As [on_rung], but the top tier has no longest length: the span will give it one. *)
Definition on_ladder (R : list rung) (s : slot) : Prop :=
  let (k, A) := s in
  (k <= top R)%nat /\ (grid (rung_at R k) | start A) /\ (step (rung_at R k) | stop A - start A) /\
  reach R k < stop A - start A /\ ((k < top R)%nat -> stop A - start A <= reach R (S k)).

Lemma decode_number L s : graded (rungs L) -> span L <= reach (rungs L) (length (rungs L)) ->
  on_ladder (rungs L) s -> contains (Interval 0 (span L)) (slot_interval s) ->
  0 <= number L s < limit L /\ decode L (number L s) = Some (slot_interval s).
Proof.
  destruct s as [k A]. intros R_graded reaches (? & ? & ? & ? & in_tier) within.
  assert (stop A - start A <= reach (rungs L) (length (rungs L))) by (destruct within; cbn in *; lia).
  assert (k < length (rungs L))%nat by (pose proof (reach_mono _ R_graded (length (rungs L)) k); lia).
  apply decode_any_tier; [easy | apply R_graded | easy | ]. repeat split; try easy.
  destruct (le_lt_dec (top (rungs L)) k); [ | now apply in_tier].
  now replace (length (rungs L)) with (S k) in * by (unfold top in *; lia).
Qed.

(** ** Counting *)

Lemma tier_size_at_most span r below : 0 <= span -> is_positive r -> grid r <= shortest r below ->
  tier_size span r below <= span / grid r * width r.
Proof.
  intros ? (_ & ? & ?) ?. apply Z.mul_le_mono_nonneg_r, Z.max_lub; [lia | now apply Z.div_pos | ].
  rewrite <- Z.div_add by lia. apply Z.div_le_mono; lia.
Qed.

(** [rest k] bounds the labels of the tiers from k on. *)
Lemma size_from_at_most span R : forall below (rest : nat -> Z),
  (forall k, (k < length R)%nat -> tier_size span (rung_at R k) (reach_from below R k) + rest (S k) <= rest k) ->
  size_from span below R + rest (length R) <= rest O.
Proof.
  induction R as [ | r R IH]; intros below rest each; cbn [size_from length] in *; [lia | ].
  pose proof (each O ltac:(lia)) as first. cbn [rung_at nth reach_from] in first.
  enough (size_from span (longest r below) R + rest (S (length R)) <= rest 1%nat) by lia.
  apply (IH _ (fun k => rest (S k))). intros k ?. rewrite <- reach_cons. apply (each (S k)). lia.
Qed.

Lemma limit_at_most rung_of last span (rest : nat -> Z) : 0 <= span -> 0 <= rest (S last) ->
  (forall k, (k <= last)%nat ->
     let r := rung_of k in
     is_positive r /\ grid r <= shortest r (reach (up_to rung_of last) k) /\
     span / grid r * width r + rest (S k) <= rest k) ->
  limit (Ladder (up_to rung_of last) span) <= rest O.
Proof.
  intros span_nonneg ? each. pose proof (size_from_at_most span (up_to rung_of last) 0 rest) as total.
  rewrite up_to_length in total. eapply Z.le_trans; [ | apply total]; [unfold limit; cbn [rungs Ladder.span]; lia | ].
  intros k ?. destruct (each k) as (positive & long & ?); [lia | ]. rewrite up_to_at by lia.
  pose proof (tier_size_at_most _ _ _ span_nonneg positive long). unfold reach in *. lia.
Qed.
