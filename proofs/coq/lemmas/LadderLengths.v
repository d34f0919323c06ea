(** * The lengths of a ladder, and rounding up to them *)

From Forebear Require Import Definitions Marking Ladder Arithmetic.

(** ** Moving up to a multiple *)

Lemma move_up_spec a g : 0 < g -> a <= move_up a g < a + g.
Proof. apply ceil_div_spec. Qed.

Lemma move_up_divides a g : (g | move_up a g).
Proof. apply Z.divide_factor_r. Qed.

Lemma move_up_least a g b : 0 < g -> (g | b) -> a <= b -> move_up a g <= b.
Proof.
  intros g_pos [c ->] ?. pose proof (ceil_div_spec a g g_pos). apply Z.mul_le_mono_nonneg_r; nia.
Qed.

Lemma move_up_shift base a g : 0 < g -> (g | base) -> move_up (base + a) g = base + move_up a g.
Proof.
  intros ? [c ->]. unfold move_up, ceil_div.
  replace (c * g + a + g - 1) with (c * g + (a + g - 1)) by lia. rewrite Z.div_add_l; lia.
Qed.

(** ** Well-formed rungs *)

Definition is_positive (r : rung) : Prop := 0 < step r /\ 0 < grid r /\ 0 < width r.

Record graded (R : list rung) : Prop := {
  all_positive : forall k, is_positive (rung_at R k);
  grid_divides_next : forall k, (k < top R)%nat -> (grid (rung_at R k) | grid (rung_at R (S k)))
}.

Lemma well_formed_iff L :
  is_well_formed L = true <-> graded (rungs L) /\ 1 <= span L <= reach (rungs L) (length (rungs L)).
Proof.
  unfold is_well_formed. set (R := rungs L). rewrite !andb_true_iff, !forallb_forall, !Z.leb_le. split.
  - intros [[[numbers grids] ?] ?]. assert (each : forall k, is_positive (rung_at R k)).
    { intros k. unfold rung_at, is_positive.
      destruct (nth_in_or_default k R (Rung 1 1 1)) as [listed%numbers | ->]; [ | easy].
      rewrite !andb_true_iff, !Z.leb_le in listed. lia. }
    split; [split; [easy | ] | easy]. intros k ?. destruct (each k) as (_ & ? & _).
    apply Z.mod_divide, Z.eqb_eq, grids, in_seq; lia.
  - intros [[each grids] ?]. repeat split; try easy.
    + intros r (k & _ & <-)%(In_nth _ _ (Rung 1 1 1)). rewrite !andb_true_iff, !Z.leb_le.
      specialize (each k). unfold rung_at, is_positive in each. lia.
    + intros k ?%in_seq. destruct (each k) as (_ & ? & _). apply Z.eqb_eq, Z.mod_divide, grids; lia.
Qed.

Lemma reach_cons below r R k : reach_from below (r :: R) (S k) = reach_from (longest r below) R k.
Proof. induction k as [ | k IH]; [easy | ]. cbn [reach_from] in *. now rewrite IH. Qed.

Lemma reach_S R k : reach R (S k) = longest (rung_at R k) (reach R k).
Proof. reflexivity. Qed.

Lemma tier_is_beyond r below : is_positive r -> below < shortest r below <= longest r below.
Proof. intros (step_pos & _ & ?). pose proof (div_spec below _ step_pos). unfold shortest, longest. nia. Qed.

Section Lengths.
  Variable R : list rung.
  Hypothesis R_graded : graded R.

  Lemma step_pos k : 0 < step (rung_at R k).
  Proof. apply R_graded. Qed.

  Lemma grid_pos k : 0 < grid (rung_at R k).
  Proof. apply R_graded. Qed.

  Lemma grid_divides j k : (j <= k)%nat -> (k <= top R)%nat -> (grid (rung_at R j) | grid (rung_at R k)).
  Proof.
    induction 1 as [ | k _ IH]; intros; [easy | ]. eapply Z.divide_trans; [apply IH; lia | now apply R_graded].
  Qed.

  Lemma reach_mono j k : (j <= k)%nat -> reach R j <= reach R k.
  Proof.
    induction 1 as [ | k]; [easy | ]. rewrite reach_S.
    pose proof (tier_is_beyond _ (reach R k) (all_positive R R_graded k)). lia.
  Qed.

  Lemma tier_at_most_top need : (tier_of R need <= top R)%nat.
  Proof. apply (least_from_spec _ (top R) 0). Qed.

  Lemma tier_is_enough need : (tier_of R need < top R)%nat -> need <= reach R (S (tier_of R need)).
  Proof. intros. now apply Z.leb_le, (least_from_spec (fun k => need <=? reach R (S k)) (top R) 0). Qed.

  Lemma tier_is_needed need k : 1 <= need -> (k <= tier_of R need)%nat -> reach R k < need.
  Proof. destruct k as [ | k]; [cbn; lia | ]. now intros _ ?%least_minimal%Z.leb_gt. Qed.

  Lemma tier_mono need need' : need <= need' -> (tier_of R need <= tier_of R need')%nat.
  Proof.
    intros. pose proof (tier_at_most_top need). pose proof (tier_is_enough need') as enough.
    destruct (le_lt_dec (top R) (tier_of R need')); [lia | ]. apply least_le, Z.leb_le. lia.
  Qed.

  Lemma round_up_at_least need : need <= round_up R need.
  Proof. apply move_up_spec, step_pos. Qed.

  Lemma round_up_in_tier need : (tier_of R need < top R)%nat -> round_up R need <= reach R (S (tier_of R need)).
  Proof. intros ?%tier_is_enough. apply move_up_least; [apply step_pos | apply Z.divide_factor_r | easy]. Qed.
End Lengths.

(** ** Ladders that follow a formula *)

Lemma up_to_length rung_of last : length (up_to rung_of last) = S last.
Proof. unfold up_to. now rewrite map_length, seq_length. Qed.

Lemma up_to_top rung_of last : top (up_to rung_of last) = last.
Proof. unfold top. now rewrite up_to_length. Qed.

Lemma up_to_at rung_of last k : (k <= last)%nat -> rung_at (up_to rung_of last) k = rung_of k.
Proof.
  intros. unfold rung_at. rewrite (nth_indep _ _ (rung_of O)) by (rewrite up_to_length; lia).
  unfold up_to. rewrite map_nth, seq_nth; [easy | lia].
Qed.

Lemma up_to_graded rung_of last :
  (forall k, is_positive (rung_of k)) -> (forall k, (grid (rung_of k) | grid (rung_of (S k)))) ->
  graded (up_to rung_of last).
Proof.
  split; intros k; [ | rewrite up_to_top; intros; rewrite !up_to_at by lia; easy].
  destruct (le_lt_dec k last); [now rewrite up_to_at | ].
  unfold rung_at. now rewrite nth_overflow by now rewrite up_to_length.
Qed.

Lemma up_to_reach rung_of last (ends : nat -> Z) :
  longest (rung_of O) 0 = ends O -> (forall k, longest (rung_of (S k)) (ends k) = ends (S k)) ->
  forall k, (k <= last)%nat -> reach (up_to rung_of last) (S k) = ends k.
Proof. intros first next. induction k as [ | k IH]; intros; rewrite reach_S, up_to_at, ?IH by lia; easy. Qed.
