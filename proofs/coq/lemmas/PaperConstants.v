(** * The paper's constants, and each inequality of its inductive step *)

From Coq Require Import QArith Qround.
From Forebear Require Import Definitions Marking Paper Arithmetic.
Open Scope Z_scope.

Lemma square_pos k : 0 < square (S k).
Proof. unfold square. nia. Qed.

Lemma capacity_bounds n : 1 <= n -> n <= capacity n < 2 * n.
Proof. apply pow2_log2_up. Qed.

(** ** c_k as a fraction of integers *)

Definition numerator (k : nat) : Z := Qnum (stretch k).
Definition denominator (k : nat) : Z := Z.pos (Qden (stretch k)).

Lemma denominator_pos k : 0 < denominator k.
Proof. reflexivity. Qed.

Lemma stretch_S k :
  numerator (S k) = numerator k * square (S k) + denominator k /\
  denominator (S k) = denominator k * square (S k).
Proof.
  unfold numerator, denominator. cbn [stretch]. pose proof (square_pos k).
  destruct (square (S k)); try easy.
Qed.

Lemma stretch_at_least_1 k : denominator k <= numerator k.
Proof.
  induction k as [ | k IH]; [easy | ]. destruct (stretch_S k) as [-> ->].
  pose proof (square_pos k). pose proof (denominator_pos k). nia.
Qed.

(** c_k <= 8/3 - 2/(2k+1) for k >= 1, since 1/k^2 <= 2/(2k-1) - 2/(2k+1). *)
Lemma stretch_at_most k : (1 <= k)%nat ->
  3 * (2 * Z.of_nat k + 1) * numerator k <= (16 * Z.of_nat k + 2) * denominator k.
Proof.
  induction 1 as [ | k ? IH]; [easy | ]. destruct (stretch_S k) as [-> ->].
  pose proof (denominator_pos k). unfold square. rewrite Nat2Z.inj_succ.
  assert (1 <= Z.of_nat k) by lia. set (z := Z.of_nat k) in *.
  apply Z.mul_le_mono_pos_l with (2 * z + 1); [lia | ].
  apply Z.mul_le_mono_nonneg_l with (p := (2 * z + 3) * ((z + 1) * (z + 1))) in IH; [lia | nia].
Qed.

Lemma stretch_below_3 k : numerator k < 3 * denominator k.
Proof.
  destruct k as [ | k]; [easy | ].
  pose proof (stretch_at_most (S k) ltac:(lia)). pose proof (denominator_pos (S k)). nia.
Qed.

(** ** Budgets *)

Lemma budget_eq k m : budget k m = numerator k * m / denominator k.
Proof. unfold budget, numerator, denominator. destruct (stretch k). cbn. now rewrite Pos.mul_1_r. Qed.

Lemma le_budget k m cells : cells <= budget k m <-> cells * denominator k <= numerator k * m.
Proof.
  rewrite budget_eq. pose proof (denominator_pos k).
  pose proof (div_spec (numerator k * m) (denominator k)). nia.
Qed.

Lemma budget_floor k m : budget k m * denominator k <= numerator k * m.
Proof. now apply le_budget. Qed.

Lemma budget_at_least k m : 0 <= m -> m <= budget k m.
Proof. intros. apply le_budget. pose proof (stretch_at_least_1 k). nia. Qed.

Lemma budgets_add_up k a b : budget k a + budget k b <= budget k (a + b).
Proof. apply le_budget. pose proof (budget_floor k a). pose proof (budget_floor k b). lia. Qed.

Lemma budget_spare k a b : a <= b -> budget k a + (b - a) <= budget k b.
Proof.
  intros. pose proof (budgets_add_up k a (b - a)) as total. rewrite Zplus_minus in total.
  pose proof (budget_at_least k (b - a)). lia.
Qed.

Lemma budget_step k m extra : extra * square (S k) <= m -> budget k m + extra <= budget (S k) m.
Proof.
  intros. apply le_budget. destruct (stretch_S k) as [-> ->].
  pose proof (budget_floor k m). pose proof (square_pos k). pose proof (denominator_pos k). nia.
Qed.

Lemma budget_grows k m : 0 <= m -> budget k m <= budget (S k) m.
Proof. intros. pose proof (budget_step k m 0). lia. Qed.

Lemma budget_below_3 k m : 0 < m -> budget k m < 3 * m.
Proof.
  intros. pose proof (budget_floor k m). pose proof (stretch_below_3 k). pose proof (denominator_pos k). nia.
Qed.

(** ** The grid *)

Section Grid.
  Variable d : Z.
  Variable d_pos : 1 <= d.

  Lemma grid_step_spec k :
    pow2 k <= grid_step d (S k) * (d * square (S k)) < pow2 k + d * square (S k).
  Proof. apply ceil_div_spec. pose proof (square_pos k). nia. Qed.

  Lemma grid_step_pos k : 0 < grid_step d (S k).
  Proof. pose proof (grid_step_spec k). pose proof (square_pos k). pose proof (pow2_pos k). nia. Qed.

  (** Rounding d times costs no more than the budget gains from level k to level k + 1. *)
  Lemma rounding_is_paid_for k m :
    pow2 k <= m -> budget k m + d * (grid_step d (S k) - 1) <= budget (S k) m.
  Proof. intros. apply budget_step. pose proof (grid_step_spec k). lia. Qed.

  Lemma length_count_spec i :
    let exact := numerator i * (2 * d * square i) in
    exact <= length_count d i * denominator i < exact + denominator i.
  Proof.
    unfold length_count, Qceiling, numerator, denominator. generalize (2 * d * square i). intros z.
    destruct (stretch i) as [p q]. cbn. rewrite Pos.mul_1_r. pose proof (div_spec (- (p * z)) (Z.pos q)). lia.
  Qed.

  Lemma length_count_pos k : 0 < length_count d (S k).
  Proof.
    pose proof (length_count_spec (S k)) as [? _]. pose proof (stretch_at_least_1 (S k)).
    pose proof (denominator_pos (S k)). pose proof (square_pos k).
    assert (0 < numerator (S k) * (2 * d * square (S k))) by (apply Z.mul_pos_pos; nia). nia.
  Qed.

  (** h-hat is below J_(k+1). *)
  Lemma width_fits k m steps :
    m <= pow2 (S k) -> (steps - d) * grid_step d (S k) <= budget k m -> steps < length_count d (S k).
  Proof.
    rewrite pow2_S, le_budget. intros small fits.
    pose proof (grid_step_spec k) as [coarse _]. pose proof (grid_step_pos k).
    pose proof (length_count_spec (S k)) as [long _]. destruct (stretch_S k) as [num den]. rewrite num, den in long.
    pose proof (stretch_at_least_1 k). pose proof (denominator_pos k). pose proof (square_pos k).
    set (x := grid_step d (S k)) in *. set (s := square (S k)) in *.
    assert (numerator k * m <= numerator k * (2 * (x * (d * s)))) by (apply Z.mul_le_mono_nonneg_l; lia).
    assert ((steps - d) * denominator k <= 2 * numerator k * d * s) by (apply Z.mul_le_mono_pos_r with x; lia).
    assert (2 * d * (numerator k * s + denominator k) <= length_count d (S k) * denominator k)
      by (apply Z.mul_le_mono_pos_r with s; lia).
    apply Z.mul_lt_mono_pos_r with (denominator k); nia.
  Qed.

  (** The division in H_i is exact. *)
  Lemma start_count_eq n k : (k < top_level n)%nat ->
    start_count n d (S k) = 1 + 3 * pow2 (top_level n - k) * d * square (S k).
  Proof.
    intros. unfold start_count, capacity. rewrite (pow2_split k (top_level n)) by lia.
    replace (S k - 1)%nat with k by lia. pose proof (pow2_pos k).
    f_equal. symmetry. apply Z.div_unique_exact; lia.
  Qed.

  (** h_1 is below H_(k+1). *)
  Lemma row_fits n k a : (k < top_level n)%nat -> 1 <= a <= 3 * capacity n ->
    0 <= ceil_div a (grid_step d (S k)) < start_count n d (S k).
  Proof.
    intros below_top. unfold capacity. rewrite start_count_eq, (pow2_split k (top_level n)) by lia. intros within.
    pose proof (grid_step_spec k) as [coarse _]. pose proof (grid_step_pos k) as step_pos.
    pose proof (ceil_div_spec a _ step_pos). pose proof (pow2_pos (top_level n - k)).
    apply Z.mul_le_mono_nonneg_l with (p := pow2 (top_level n - k)) in coarse; [ | lia].
    split; [nia | ]. apply Z.mul_lt_mono_pos_r with (grid_step d (S k)); lia.
  Qed.
End Grid.

Lemma stretch_range k : (1 <= stretch k < 3)%Q.
Proof.
  pose proof (stretch_at_least_1 k). pose proof (stretch_below_3 k).
  unfold Qle, Qlt, numerator, denominator in *. cbn [Qnum Qden]. lia.
Qed.
