(** * Powers of two, rounding, and the least number that passes a test *)

From Coq Require Export Lia.
From Forebear Require Import Definitions Marking.

Lemma pow2_0 : pow2 0 = 1.
Proof. reflexivity. Qed.

Lemma pow2_S k : pow2 (S k) = 2 * pow2 k.
Proof. unfold pow2. rewrite Nat2Z.inj_succ, Z.pow_succ_r; lia. Qed.

Lemma pow2_pos k : 0 < pow2 k.
Proof. apply Z.pow_pos_nonneg; lia. Qed.

Lemma pow2_split j k : (j <= k)%nat -> pow2 k = pow2 (k - j) * pow2 j.
Proof. intros. unfold pow2. rewrite <- Z.pow_add_r by lia. f_equal. lia. Qed.

Lemma pow2_mono j k : (j <= k)%nat -> pow2 j <= pow2 k.
Proof. intros. apply Z.pow_le_mono_r; lia. Qed.

Lemma pow2_divides j k : (j <= k)%nat -> (pow2 j | pow2 k).
Proof. exists (pow2 (k - j)). now apply pow2_split. Qed.

Lemma pow2_log2_up a : 1 <= a -> a <= pow2 (Z.to_nat (Z.log2_up a)) < 2 * a.
Proof.
  intros. unfold pow2. rewrite Z2Nat.id by apply Z.log2_up_nonneg.
  destruct (Z.eq_dec a 1) as [-> | ]; [now cbn | ].
  pose proof (Z.log2_up_spec a) as bounds. pose proof (Z.log2_up_pos a).
  rewrite <- (Z.succ_pred (Z.log2_up a)) in bounds at 2.
  rewrite <- (Z.succ_pred (Z.log2_up a)), Z.pow_succ_r in * by lia.
  rewrite Z.pred_succ in *. lia.
Qed.

Lemma div_spec a b : 0 < b -> a / b * b <= a < a / b * b + b.
Proof. intros. pose proof (Z.div_mod a b). pose proof (Z.mod_pos_bound a b). lia. Qed.

Lemma ceil_div_spec a b : 0 < b -> a <= ceil_div a b * b < a + b.
Proof. intros. unfold ceil_div. pose proof (div_spec (a + b - 1) b). lia. Qed.

(** Two digits in base b can be read back. *)
Lemma digits b high low : 0 <= low < b -> (high * b + low) / b = high /\ (high * b + low) mod b = low.
Proof. split; symmetry; [apply Z.div_unique with low | apply Z.mod_unique with high]; lia. Qed.

Lemma least_from_spec test tries : forall first,
  let e := least_from test first tries in
  (e <= first + tries)%nat /\
  ((e < first + tries)%nat -> test e = true) /\
  forall j, (first <= j < e)%nat -> test j = false.
Proof.
  induction tries as [ | tries IH]; intros first; cbn; [repeat split; lia | ].
  destruct (test first) eqn:passes; [repeat split; auto; lia | ].
  destruct (IH (S first)) as (bounded & found & earlier).
  repeat split; [lia | intros; apply found; lia | ].
  intros j ?. destruct (Nat.eq_dec j first) as [-> | ]; [easy | apply earlier; lia].
Qed.

Lemma least_minimal test bound j : (j < least test bound)%nat -> test j = false.
Proof. intros. apply (least_from_spec test bound 0). unfold least in *. lia. Qed.

Lemma least_le test bound j : test j = true -> (least test bound <= j)%nat.
Proof. intros passes. apply Nat.nlt_ge. intros fails%least_minimal. congruence. Qed.

Lemma least_passes test bound j : (j <= bound)%nat -> test j = true -> test (least test bound) = true.
Proof.
  intros ? passes. pose proof (least_le test bound j passes).
  destruct (Nat.eq_dec (least test bound) j) as [-> | ]; [easy | ].
  apply (least_from_spec test bound 0). unfold least in *. lia.
Qed.

Lemma least_is test bound e :
  (e <= bound)%nat -> test e = true -> (forall j, (j < e)%nat -> test j = false) -> least test bound = e.
Proof.
  intros bounded passes earlier. apply Nat.le_antisymm; [now apply least_le | ].
  apply Nat.nlt_ge. intros fails%earlier. now rewrite (least_passes test bound e) in fails.
Qed.
