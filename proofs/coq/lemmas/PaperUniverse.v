(** * The paper's universe: its integers number the triplets, and there are O(n d^2) of them *)

From Forebear Require Import Definitions Marking Paper Arithmetic PaperConstants.

Section Universe.
  Variables n d : Z.
  Variable d_pos : 1 <= d.

  Lemma level_end_S k :
    level_end n d (S k) = level_end n d k + start_count n d (S k) * length_count d (S k).
  Proof. reflexivity. Qed.

  Lemma start_count_pos k : (k < top_level n)%nat -> 0 < start_count n d (S k).
  Proof.
    intros. rewrite start_count_eq by easy.
    pose proof (pow2_pos (top_level n - k)). pose proof (square_pos k). nia.
  Qed.

  Lemma level_end_mono i k : (i <= k)%nat -> (k <= top_level n)%nat -> level_end n d i <= level_end n d k.
  Proof.
    induction 1 as [ | k _ IH]; intros; [easy | ]. rewrite level_end_S.
    pose proof (start_count_pos k). pose proof (length_count_pos d d_pos k). nia.
  Qed.

  Lemma up_to_next_level k t : up_to_level n d k t -> up_to_level n d (S k) t.
  Proof. destruct t as [[ | i] h j]; unfold up_to_level; lia. Qed.

  Lemma triplet_nonempty k t : up_to_level n d k t -> nonempty (interval_of d t).
  Proof.
    destruct t as [[ | i] h j]; unfold up_to_level, nonempty; cbn [interval_of start stop]; [lia | ].
    pose proof (grid_step_pos d d_pos i). nia.
  Qed.

  Lemma decode_number t : up_to_level n d (top_level n) t ->
    1 <= number n d t < limit n d /\ decode n d (number n d t) = Some (interval_of d t).
  Proof.
    assert (level_end n d 0 = 3 * capacity n) by reflexivity.
    assert (0 < capacity n) by apply pow2_pos.
    unfold limit, decode. destruct t as [[ | i] h j]; cbn [up_to_level number].
    - intros [? ->]. pose proof (level_end_mono 0 (top_level n)). split; [lia | ].
      rewrite (least_is _ _ 0%nat); [ | lia | apply Z.ltb_lt; lia | lia].
      now destruct (Z.ltb_spec h 1); [lia | ].
    - intros (? & ? & ?). set (a := level_end n d i + h * length_count d (S i) + j).
      assert (level_end n d i <= a < level_end n d (S i)) by (rewrite level_end_S; nia).
      pose proof (level_end_mono 0 i). pose proof (level_end_mono (S i) (top_level n)). split; [lia | ].
      rewrite (least_is _ _ (S i)); [ | lia | apply Z.ltb_lt; lia | ].
      + destruct (Z.ltb_spec a 1), (Nat.ltb_spec (top_level n) (S i)); try lia. cbn [orb].
        replace (a - level_end n d i) with (h * length_count d (S i) + j) by lia.
        destruct (digits (length_count d (S i)) h j) as [-> ->]; [lia | ].
        now destruct (Z.eqb_spec j 0); [lia | ].
      + intros k ?. pose proof (level_end_mono k i). apply Z.ltb_ge. lia.
  Qed.

  Lemma number_in_level i h j : numbered n d (Triplet (S i) h j) ->
    level_end n d i <= number n d (Triplet (S i) h j) < level_end n d (S i).
  Proof. cbn [numbered number]. rewrite level_end_S. nia. Qed.

  Lemma lower_level_lower_number t t' : numbered n d t -> numbered n d t' ->
    (level t < level t')%nat -> number n d t < number n d t'.
  Proof.
    destruct t as [i h j], t' as [[ | k] h' j']; cbn [level]; [lia | ]. intros low high ?.
    pose proof (number_in_level _ _ _ high). pose proof (level_end_mono i k). destruct high as [? _].
    destruct i; [cbn [numbered number level_end] in * | apply number_in_level in low]; lia.
  Qed.

  Lemma number_is_onto a k : (k <= top_level n)%nat -> 1 <= a < level_end n d k ->
    exists t, numbered n d t /\ number n d t = a.
  Proof.
    induction k as [ | k IH]; intros ? range; [now exists (Triplet 0 a 0) | ].
    destruct (Z_lt_le_dec a (level_end n d k)); [apply IH; lia | ]. rewrite level_end_S in range.
    pose proof (length_count_pos d d_pos k). set (J := length_count d (S k)) in *.
    pose proof (div_spec (a - level_end n d k) J ltac:(lia)). set (h := _ / J) in *.
    exists (Triplet (S k) h (a - level_end n d k - h * J)). cbn [numbered number]. fold J. nia.
  Qed.

  Lemma each_integer_is_one_triplet a : 1 <= a < limit n d -> exists! t, numbered n d t /\ number n d t = a.
  Proof.
    intros (t & first & <-)%number_is_onto; [ | easy]. exists t. split; [easy | intros t' [second same]].
    assert (level t = level t').
    { pose proof (lower_level_lower_number _ _ first second).
      pose proof (lower_level_lower_number _ _ second first). lia. }
    destruct t as [i h j], t' as [k h' j']. cbn [level] in *. subst k.
    destruct i; cbn [numbered number] in *; [ | assert (h = h') by nia]; f_equal; nia.
  Qed.

  (** ** The size of the universe *)

  Lemma length_count_at_most k : let i := Z.of_nat (S k) in 3 * length_count d (S k) <= d * (16 * i * i - 6 * i + 6).
  Proof.
    intros i. pose proof (length_count_spec d (S k)) as [_ short]. pose proof (denominator_pos (S k)).
    pose proof (stretch_at_most (S k) ltac:(lia)) as small. unfold square in short. fold i in short, small.
    assert (1 <= i) by lia. set (J := length_count d (S k)) in *. clearbody i J.
    apply Z.mul_le_mono_nonneg_l with (p := 2 * d * (i * i)) in small; [ | nia].
    apply Z.mul_lt_mono_pos_l with (p := 3 * (2 * i + 1)) in short; [ | lia].
    assert (3 * (2 * i + 1) * (J - 1) < 2 * d * (i * i) * (16 * i + 2))
      by (apply Z.mul_lt_mono_pos_r with (denominator (S k)); lia).
    assert (3 * (J - 1) < d * (16 * i * i - 6 * i + 3)) by (apply Z.mul_lt_mono_pos_r with (2 * i + 1); lia).
    lia.
  Qed.

  Lemma square_at_most k : square (S k) <= 3 * pow2 k.
  Proof.
    induction k as [ | k IH]; [easy | ]. rewrite pow2_S.
    destruct (le_lt_dec k 1); [now destruct k as [ | [ | ]]; [ | | lia] | ]. unfold square in *. nia.
  Qed.

  (** The sum over i > k of i^2 (16 i^2 - 6 i + 6) / 2^(i-1-k), in closed form. *)
  Let tail (k : Z) : Z := (((32 * k + 244) * k + 1092) * k + 3160) * k + 4560.

  Lemma level_end_at_most k : (k <= top_level n)%nat ->
    level_end n d k + tail (Z.of_nat k) * pow2 (top_level n - k) * (d * d)
    <= 4563 * capacity n * (d * d) + 18 * d * pow2 k.
  Proof.
    induction k as [ | k IH]; intros below_top.
    - rewrite Nat.sub_0_r. change (tail (Z.of_nat 0)) with 4560. cbn [level_end]. unfold capacity.
      pose proof (pow2_pos (top_level n)). rewrite pow2_0. assert (1 <= d * d) by nia. nia.
    - specialize (IH ltac:(lia)). rewrite level_end_S, start_count_eq by lia.
      replace (top_level n - k)%nat with (S (top_level n - S k)) in * by lia. rewrite !pow2_S in *.
      pose proof (length_count_at_most k) as short. cbv zeta in short.
      assert (length_count d (S k) <= 18 * d * pow2 k).
      { pose proof (square_at_most k). unfold square in *. nia. }
      pose proof (pow2_pos (top_level n - S k)). pose proof (square_pos k).
      apply Z.mul_le_mono_nonneg_l with (p := pow2 (top_level n - S k) * d * square (S k)) in short; [ | nia].
      unfold tail, square in *. rewrite Nat2Z.inj_succ in *. lia.
  Qed.

  Lemma limit_at_most : limit n d <= 4600 * capacity n * d ^ 2.
  Proof.
    pose proof (level_end_at_most (top_level n) (le_n _)) as bound.
    rewrite Nat.sub_diag, pow2_0 in bound. fold (capacity n) (limit n d) in bound.
    assert (0 < capacity n) by apply pow2_pos. assert (d <= d * d) by nia.
    assert (0 <= tail (Z.of_nat (top_level n))) by (unfold tail; nia). nia.
  Qed.
End Universe.

Lemma limit_bounds n d : 1 <= n -> 1 <= d ->
  limit n d <= 4600 * 2 ^ Z.log2_up n * d ^ 2 /\ limit n d <= 9200 * n * d ^ 2.
Proof.
  intros. replace (2 ^ Z.log2_up n) with (capacity n)
    by (unfold capacity, pow2, top_level; now rewrite Z2Nat.id by apply Z.log2_up_nonneg).
  pose proof (limit_at_most n d). pose proof (capacity_bounds n). nia.
Qed.

Lemma bits_of_product a b bits : 1 <= b -> a <= 2 ^ bits -> 0 <= bits -> a * b <= 2 ^ (bits + Z.log2_up b).
Proof.
  intros. rewrite Z.pow_add_r by auto using Z.log2_up_nonneg.
  assert (b <= 2 ^ Z.log2_up b) by (apply Z.log2_up_le_pow2; lia). pose proof (Z.pow_pos_nonneg 2 bits). nia.
Qed.

Lemma limit_in_bits n d : 1 <= n -> 1 <= d ->
  limit n d <= 2 ^ (Z.log2_up n + 2 * Z.log2_up d + 13) /\ limit n d * d <= 2 ^ (Z.log2_up n + 3 * Z.log2_up d + 13).
Proof.
  intros n_pos d_pos. destruct (limit_bounds n d n_pos d_pos) as [small _].
  pose proof (Z.log2_up_nonneg n). pose proof (Z.log2_up_nonneg d).
  assert (limit n d <= 2 ^ (13 + Z.log2_up n + Z.log2_up d + Z.log2_up d)) as ancestry.
  { apply Z.le_trans with (4600 * 2 ^ Z.log2_up n * d * d); [lia | ]. do 2 (apply bits_of_product; try lia).
    rewrite Z.pow_add_r by easy. lia. }
  split; [ | apply (bits_of_product _ d) in ancestry; try lia]; apply (Z.le_trans _ _ _ ancestry), Z.pow_le_mono_r; lia.
Qed.
