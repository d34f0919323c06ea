(** * The ladder of lengths: rounding up to it costs a factor of at most (t + 1) / t *)

From Forebear Require Import Definitions Marking Compact Arithmetic.

Lemma ceil_div_pow2 m e : ceil_div (pow2 m) (pow2 e) * pow2 e = Z.max (pow2 m) (pow2 e).
Proof.
  pose proof (pow2_pos m). pose proof (pow2_pos e) as grid_pos.
  pose proof (ceil_div_spec (pow2 m) _ grid_pos). destruct (le_lt_dec e m) as [finer | coarser].
  - pose proof (pow2_mono _ _ finer). pose proof (pow2_split _ _ finer).
    replace (ceil_div _ _) with (pow2 (m - e)) by nia. lia.
  - pose proof (pow2_mono m e ltac:(lia)). replace (ceil_div _ _) with 1 by nia. lia.
Qed.

Lemma shortest_cells m e : shortest m e * pow2 e = pow2 m * pow2 e - Z.max (pow2 m) (pow2 e) + pow2 e.
Proof. unfold shortest. pose proof (ceil_div_pow2 m e). lia. Qed.

Lemma longest_cells m e : longest m e * pow2 e = 2 * pow2 m * pow2 e - Z.max (pow2 m) (pow2 e).
Proof. unfold longest. pose proof (ceil_div_pow2 m e). lia. Qed.

Lemma tier_has_t_lengths m e : longest m e = shortest m e + pow2 m - 1.
Proof. unfold longest, shortest. lia. Qed.

Lemma shortest_pos m e : 1 <= shortest m e.
Proof. pose proof (shortest_cells m e). pose proof (pow2_pos m). pose proof (pow2_pos e). nia. Qed.

Lemma tier_is_enough m need : 1 <= need -> need <= longest m (tier_of m need) * pow2 (tier_of m need).
Proof.
  intros ?%pow2_log2_up. set (e := Z.to_nat (Z.log2_up need)) in *.
  apply Z.leb_le, (least_passes (fun e => need <=? longest m e * pow2 e) e e); [easy | ].
  apply Z.leb_le. rewrite tier_has_t_lengths. pose proof (shortest_pos m e). pose proof (pow2_pos m). nia.
Qed.

Lemma tier_is_needed m need e : tier_of m need = S e -> longest m e * pow2 e < need.
Proof.
  intros found. apply Z.leb_gt, (least_minimal (fun e => need <=? longest m e * pow2 e) (Z.to_nat (Z.log2_up need))).
  fold (tier_of m need). lia.
Qed.

Lemma tier_mono m need need' : 1 <= need' -> need <= need' -> (tier_of m need <= tier_of m need')%nat.
Proof. intros ?%(tier_is_enough m) ?. apply least_le, Z.leb_le. lia. Qed.

Lemma round_up_at_least m need : need <= round_up m need.
Proof. apply ceil_div_spec, pow2_pos. Qed.

Lemma round_up_on_ladder m need : 1 <= need ->
  let e := tier_of m need in shortest m e <= ceil_div need (pow2 e) <= longest m e.
Proof.
  intros need_pos e. pose proof (tier_is_enough m need need_pos) as enough. fold e in enough.
  pose proof (pow2_pos e) as grid_pos. pose proof (ceil_div_spec need _ grid_pos). split; [ | nia].
  enough (shortest m e * pow2 e - pow2 e < need) by nia.
  rewrite shortest_cells. pose proof (pow2_pos m). subst e. destruct (tier_of m need) as [ | e] eqn:found.
  - rewrite pow2_0. lia.
  - apply tier_is_needed in found. rewrite longest_cells in found. rewrite pow2_S in *. lia.
Qed.

Lemma round_up_cost m need : 1 <= need -> round_up m need * pow2 m <= need * (pow2 m + 1).
Proof.
  intros. unfold round_up. pose proof (ceil_div_spec need _ (pow2_pos (tier_of m need))) as rounded.
  pose proof (pow2_pos m). destruct (tier_of m need) as [ | e] eqn:found; [rewrite pow2_0 in *; nia | ].
  apply tier_is_needed in found. rewrite longest_cells in found. pose proof (pow2_pos e).
  set (steps := ceil_div need _) in *. rewrite pow2_S in *. set (t := pow2 m) in *. set (g := pow2 e) in *.
  (* The loss is under 2g. Only a need of fewer than t steps could feel that, and it loses under max(t, g). *)
  destruct (Z_le_gt_dec steps t).
  - assert (steps * (2 * g) <= t * (2 * g)) by nia. destruct (Z_le_gt_dec g t); [nia | ].
    assert (steps * (2 * g) - need <= g - 1) by lia. nia.
  - assert (t * (2 * g) <= need) by nia. nia.
Qed.
