(** * The compact universe: its integers number the slots, and there are at most 2 t span of them *)

From Forebear Require Import Definitions Marking Compact Arithmetic CompactLadder.

Definition on_ladder (m : nat) (s : slot) : Prop :=
  let (e, A) := s in
  exists row steps, shortest m e <= steps <= longest m e /\
    A = Interval (row * pow2 e) (row * pow2 e + steps * pow2 e).

Section Universe.
  Variables (m : nat) (span : Z).

  Lemma tier_start_mono e e' : (e <= e')%nat -> tier_start m span e <= tier_start m span e'.
  Proof. induction 1; cbn [tier_start]; [easy | ]. unfold row_count. pose proof (pow2_pos m). nia. Qed.

  Lemma below_tier_bound e : pow2 e <= span -> (e < tier_bound span)%nat.
  Proof. intros fits%Z.log2_le_mono. unfold pow2, tier_bound in *. rewrite Z.log2_pow2 in fits; lia. Qed.

  Lemma decode_number s : on_ladder m s -> contains (Interval 0 span) (slot_interval s) ->
    0 <= number m span s < limit m span /\ decode m span (number m span s) = Some (slot_interval s).
  Proof.
    destruct s as [e A]. intros (row & steps & range & ->). rewrite tier_has_t_lengths in range.
    unfold contains, number. cbn [slot_interval start stop]. intros [? fits].
    pose proof (pow2_pos e). pose proof (shortest_pos m e). rewrite Z.add_simpl_l, !Z.div_mul by lia.
    assert (0 <= row) by nia. assert (row + steps <= span / pow2 e) by (apply Z.div_le_lower_bound; lia).
    assert (in_universe : (e < tier_bound span)%nat) by (apply below_tier_bound; nia).
    set (a := tier_start m span e + row * pow2 m + (steps - shortest m e)).
    assert (row < row_count m span e) by (unfold row_count; lia).
    assert (tier_start m span e <= a < tier_start m span (S e)) by (cbn [tier_start]; nia).
    assert (0 <= tier_start m span e) by (apply (tier_start_mono 0); lia). pose proof (tier_start_mono _ _ in_universe).
    unfold limit, decode. split; [lia | ]. rewrite (least_is _ _ e); [ | lia | now apply Z.ltb_lt | ].
    - replace (a - tier_start m span e) with (row * pow2 m + (steps - shortest m e)) by lia.
      destruct (digits (pow2 m) row (steps - shortest m e)) as [-> ->]; [lia | ]. rewrite Zplus_minus.
      apply Z.leb_le in fits as ->. apply Nat.ltb_lt in in_universe as ->. now destruct (Z.leb_spec 0 a); [ | lia].
    - intros j ?. pose proof (tier_start_mono (S j) e). apply Z.ltb_ge. lia.
  Qed.

  (** The tiers have at most span, span / 2, span / 4, ... rows. *)
  Lemma limit_at_most : 0 <= span -> limit m span <= 2 * pow2 m * span.
  Proof.
    intros. pose proof (pow2_pos m).
    assert (nonneg : forall e, 0 <= span / pow2 e) by (intros; apply Z.div_pos, pow2_pos; easy).
    enough (rest : forall e, tier_start m span e + 2 * pow2 m * (span / pow2 e) <= 2 * pow2 m * span).
    { specialize (rest (tier_bound span)). specialize (nonneg (tier_bound span)). unfold limit. nia. }
    induction e as [ | e IH]; cbn [tier_start]; [rewrite pow2_0, Z.div_1_r; lia | ].
    pose proof (pow2_pos e). rewrite pow2_S, (Z.mul_comm 2 (pow2 e)), <- Z.div_div by lia.
    pose proof (div_spec (span / pow2 e) 2 eq_refl).
    assert (row_count m span e <= span / pow2 e); [ | nia].
    pose proof (shortest_pos m e). specialize (nonneg e). unfold row_count. lia.
  Qed.
End Universe.
