(** * How far rounding and padding can stretch a forest

    Each tree is counted with a reserve: the most that it can be moved. A first child is not moved, and hands its
    reserve to its parent. So only a step up the ladder costs anything, and a path takes each step once. *)

From Forebear Require Import Definitions Marking Ladder Arithmetic Forests LadderLengths LadderLayout.

(** ** Ratios, multiplied out *)

(** If x <= n p / q and p / q <= a / b, then x <= n a / b. *)
Lemma weaker_ratio x n p q a b : x * q <= n * p -> p * b <= q * a -> 0 < q -> 0 <= n -> 0 <= b -> x * b <= n * a.
Proof.
  intros bound ratio ? ? ?. apply Z.mul_le_mono_pos_r with q; [easy | ].
  apply Z.mul_le_mono_nonneg_l with (p := b) in bound; [ | easy].
  apply Z.mul_le_mono_nonneg_l with (p := n) in ratio; lia.
Qed.

Lemma ratio_product p q a b p' q' a' b' : p * b <= q * a -> p' * b' <= q' * a' -> 0 <= p * b -> 0 <= p' * b' ->
  p * p' * (b * b') <= q * q' * (a * a').
Proof. intros. rewrite (Z.mul_shuffle1 p), (Z.mul_shuffle1 q). now apply Z.mul_le_mono_nonneg. Qed.

(** ** Powers of (t + 1) / t *)

Lemma bernoulli t s : 0 < t -> 0 <= s -> (t + 1) ^ s * (t - s) <= t ^ s * t.
Proof.
  intros ?. revert s. apply natlike_ind; [rewrite !Z.pow_0_r; lia | ].
  intros s ? IH. rewrite !Z.pow_succ_r by easy. assert (0 <= (t + 1) ^ s) by (apply Z.pow_nonneg; lia). nia.
Qed.

(** With t = c s, every s factors cost at most c / (c - 1). *)
Lemma growth_in_strides c s r h : 1 < c -> 0 < s -> 0 <= h <= s * r ->
  (c * s + 1) ^ h * (c - 1) ^ r <= (c * s) ^ h * c ^ r.
Proof.
  intros. assert (0 <= r) by nia. assert (t_pos : 0 < c * s) by nia.
  assert (whole : (c * s + 1) ^ (s * r) * (c - 1) ^ r <= (c * s) ^ (s * r) * c ^ r).
  { rewrite !Z.pow_mul_r, <- !Z.pow_mul_l by lia. apply Z.pow_le_mono_l. pose proof (bernoulli (c * s) s t_pos).
    assert (0 <= (c * s + 1) ^ s) by (apply Z.pow_nonneg; lia). nia. }
  replace (s * r) with (h + (s * r - h)) in whole by lia. rewrite !Z.pow_add_r in whole by lia.
  assert (spare : 0 < (c * s) ^ (s * r - h) <= (c * s + 1) ^ (s * r - h))
    by (split; [apply Z.pow_pos_nonneg | apply Z.pow_le_mono_l]; lia).
  assert (0 <= (c * s + 1) ^ h * (c - 1) ^ r) by (apply Z.mul_nonneg_nonneg; apply Z.pow_nonneg; lia).
  apply Z.mul_le_mono_pos_r with ((c * s) ^ (s * r - h)); nia.
Qed.

Lemma padding_at_most a g unit : 0 < g -> 0 < unit -> (unit | g) -> (unit | a) -> move_up a g <= a + (g - unit).
Proof.
  intros g_pos ? divides_grid [c ->]. pose proof (move_up_spec (c * unit) g g_pos).
  destruct (Z.divide_trans _ _ _ divides_grid (move_up_divides (c * unit) g)) as [c' moved], divides_grid as [c'' ->].
  rewrite moved in *. assert (c' < c + c'') by nia. nia.
Qed.

Section Growth.
  Variable R : list rung.
  Hypothesis R_graded : graded R.
  Hypothesis first_is_exact : step (rung_at R 0) = 1 /\ grid (rung_at R 0) = 1.

  (** The starts and the lengths of tier k and of all above it are multiples of [unit k]. *)
  Variable unit : nat -> Z.
  Hypothesis unit_pos : forall k, 0 < unit k.
  Hypothesis unit_divides : forall j k, (j <= k <= top R)%nat ->
    (unit j | unit k) /\ (unit j | step (rung_at R k)) /\ (unit j | grid (rung_at R k)).

  Definition reserve (k : nat) : Z := grid (rung_at R k) - unit k.
  Definition room (b : block) : Z := extent b + reserve (tier b).

  (** Rounding costs a factor of at most (t + 1) / t. *)
  Variable t : Z.
  Hypothesis t_pos : 0 < t.
  Hypothesis rounding : forall k need, (k <= top R)%nat -> reach R k < need ->
    move_up need (step (rung_at R k)) * t <= need * (t + 1).

  (** Padding has cost a factor of at most [yield 0 / yield k] by tier k. *)
  Variable yield : nat -> Z.
  Hypothesis yield_pos : forall k, 0 < yield k.
  Hypothesis yield_falls : forall k, (k < top R)%nat ->
    yield (S k) <= yield k /\ (reserve (S k) - reserve k) * yield (S k) <= reach R (S k) * (yield k - yield (S k)).

  Lemma reserve_range k : (k <= top R)%nat -> 0 <= reserve k < grid (rung_at R k).
  Proof.
    intros. pose proof (unit_pos k). enough (unit k <= grid (rung_at R k)) by (unfold reserve; lia).
    now apply Z.divide_pos_le, unit_divides; [apply grid_pos | ].
  Qed.

  Lemma yield_mono j k : (j <= k)%nat -> (k <= top R)%nat -> yield k <= yield j.
  Proof. induction 1 as [ | k]; intros; [easy | ]. pose proof (yield_falls k). lia. Qed.

  (** ** Siblings take no more than their rooms, less the first one's reserve *)

  Definition is_rounded (b : block) : Prop := (tier b <= top R)%nat /\ (step (rung_at R (tier b)) | extent b).

  Lemma measure_is_rounded F b : In b (map (measure R) F) -> is_rounded b.
  Proof. intros ([children] & <- & _)%in_map_iff. split; [apply tier_at_most_top | apply move_up_divides]. Qed.

  Lemma row_end_at_most k blocks : (forall b, In b blocks -> is_rounded b /\ tier b = k) ->
    forall a, (unit k | a) -> row_end R blocks a <= a + sum (map room blocks) /\ (unit k | row_end R blocks a).
  Proof.
    induction blocks as [ | b rest IH]; intros each a aligned; [cbn; split; [lia | easy] | ].
    destruct (each b (in_eq _ _)) as [[? rounded] <-], (unit_divides (tier b) (tier b)) as (_ & of_step & of_grid);
      [easy | ].
    pose proof (padding_at_most a _ _ (grid_pos R R_graded _) (unit_pos _) of_grid aligned).
    cbn [map]. rewrite row_end_cons, sum_cons. unfold room at 1, reserve, start_after.
    edestruct IH as [shorter still_aligned]; [auto with datatypes | | split; [ | exact still_aligned]; lia].
    apply Z.divide_add_r; eauto using Z.divide_trans, move_up_divides.
  Qed.

  Lemma layout_end_at_most k : (k <= top R)%nat -> forall blocks a,
    (forall b, In b blocks -> is_rounded b /\ (tier b <= k)%nat) -> (unit k | a) ->
    layout_end R (S k) blocks a <= a + sum (map room blocks).
  Proof.
    induction k as [k IH] using lt_wf_ind. intros ? blocks a each aligned.
    rewrite (sum_split room (in_tier k)). cbn [layout_end].
    destruct (row_end_at_most k (filter (in_tier k) blocks)) with a as [shorter still_aligned]; [ | easy | ].
    { now intros b [[]%each ?%Nat.eqb_eq]%filter_In. }
    assert (lower : forall b, In b (without (in_tier k) blocks) -> is_rounded b /\ (tier b < k)%nat).
    { intros b [[]%each ?%Nat.eqb_neq]%in_without. split; [easy | lia]. }
    destruct k as [ | k].
    - destruct (without _ _) as [ | b]; [cbn; lia | now destruct (lower b (in_eq _ _))].
    - eapply Z.le_trans; [apply IH; try lia | lia].
      + intros b []%lower. split; [easy | lia].
      + eapply Z.divide_trans; [ | exact still_aligned]. apply unit_divides. lia.
  Qed.

  Lemma highest_is_taken blocks : blocks <> [] -> exists b, In b blocks /\ tier b = highest blocks.
  Proof.
    unfold highest. induction blocks as [ | b [ | b' rest] IH]; intros; [easy | exists b; cbn; split; [auto | lia] | ].
    destruct IH as (other & ? & ?); [easy | ].
    change (list_max (map tier (b :: ?l))) with (Nat.max (tier b) (list_max (map tier l))).
    destruct (le_lt_dec (tier b) (tier other)); [exists other | exists b]; split; auto with datatypes; lia.
  Qed.

  Lemma highest_at_most_top F : (highest (map (measure R) F) <= top R)%nat.
  Proof. apply highest_le. now intros b []%measure_is_rounded. Qed.

  (** The first block goes to 0, as it would from minus its reserve. *)
  Lemma breadth_at_most blocks : (forall b, In b blocks -> is_rounded b) ->
    breadth R blocks + reserve (highest blocks) <= sum (map room blocks).
  Proof.
    intros each. destruct blocks as [ | some rest] eqn:shape; [pose proof (reserve_range 0); cbn; lia | ].
    destruct (highest_is_taken (some :: rest)) as (b & listed & taken); [easy | ].
    rewrite <- shape in *. unfold breadth.
    set (k := highest blocks) in *. assert (in_range : (k <= top R)%nat) by (rewrite <- taken; now apply each).
    enough (layout_end R (S k) blocks 0 = layout_end R (S k) blocks (- reserve k)) as ->.
    { eapply Z.le_trans; [apply Z.add_le_mono_r, layout_end_at_most | lia]; [easy | | ].
      - intros c ?. split; [auto | now apply (highest_le blocks)].
      - now apply Z.divide_opp_r, Z.divide_sub_r; [apply unit_divides | ]. }
    cbn [layout_end]. f_equal. pose proof (fun c => filter_In (in_tier k) c blocks) as in_first.
    destruct (filter _ _) as [ | first others]; [now destruct (proj2 (in_first b)); split; [ | apply Nat.eqb_eq] | ].
    rewrite !row_end_cons. unfold start_after. destruct (proj1 (in_first first) (in_eq _ _)) as [_ ->%Nat.eqb_eq].
    pose proof (reserve_range k in_range). unfold move_up, ceil_div. now rewrite !Z.div_small by lia.
  Qed.

  (** ** Up the ladder, and up the tree *)

  Lemma climb need j k : 1 <= need -> (j <= k)%nat -> (k <= tier_of R need)%nat ->
    (need + reserve k) * yield k <= (need + reserve j) * yield j.
  Proof.
    intros need_pos. induction 1 as [ | k _ IH]; intros below; [easy | ]. pose proof (tier_at_most_top R need).
    pose proof (tier_is_needed R need _ need_pos below). destruct (yield_falls k); [lia | ].
    pose proof (reserve_range k ltac:(lia)). specialize (IH ltac:(lia)). nia.
  Qed.

  (** A tree with h levels below its root. *)
  Definition is_short (h : Z) (T : tree) : Prop :=
    room (measure R T) * yield (tier (measure R T)) * t ^ h <= tree_size T * yield 0 * (t + 1) ^ h.

  Lemma siblings_are_short h F : (forall T, In T F -> is_short h T) ->
    let k := highest (map (measure R) F) in
    (total_extent R F + reserve k) * yield k * t ^ h <= size F * yield 0 * (t + 1) ^ h.
  Proof.
    intros each k. pose proof (yield_pos k). assert (0 <= t ^ h) by (apply Z.pow_nonneg; lia).
    apply Z.le_trans with (sum (map room (map (measure R) F)) * yield k * t ^ h).
    { repeat apply Z.mul_le_mono_nonneg_r; try lia. apply breadth_at_most, measure_is_rounded. }
    pose proof (highest_at_most_top F : k <= top R)%nat as in_range.
    pose proof (proj1 (highest_le (map (measure R) F) k) (le_n _)) as low. clearbody k.
    induction F as [ | T F IH]; [easy | ]. cbn [map]. rewrite sum_cons, size_cons, !Z.mul_add_distr_r.
    apply Z.add_le_mono; [ | apply IH; cbn [map] in low; auto with datatypes].
    eapply Z.le_trans; [ | apply each, in_eq]. specialize (low _ (in_eq _ _)).
    apply Z.mul_le_mono_nonneg_r, Z.mul_le_mono_nonneg_l; [easy | | now apply yield_mono].
    pose proof (extent_nonneg R R_graded T). pose proof (reserve_range (tier (measure R T))). unfold room. lia.
  Qed.

  Lemma leaf_is_short h : is_short h (Node []).
  Proof.
    assert (lowest : tier_of R 1 = O).
    { pose proof (tier_is_needed R 1 1).
      pose proof (tier_is_beyond _ 0 (all_positive R R_graded 0)). cbn [reach reach_from] in *. lia. }
    unfold is_short, room. cbn [measure map enclose tier extent]. change (need R []) with 1. unfold round_up.
    destruct first_is_exact as [exact_step ?]. rewrite lowest, exact_step.
    replace (reserve 0) with 0 by (pose proof (reserve_range 0); lia).
    change (1 * yield 0 * t ^ h <= 1 * yield 0 * (t + 1) ^ h).
    pose proof (yield_pos 0). apply Z.mul_le_mono_nonneg_l, Z.pow_le_mono_l; lia.
  Qed.

  Lemma parent_is_short h children :
    0 <= h -> (forall C, In C children -> is_short h C) -> is_short (Z.succ h) (Node children).
  Proof.
    intros ? siblings%siblings_are_short. set (j := highest _) in siblings. cbv zeta in siblings.
    pose proof (need_pos R R_graded children) as positive. pose proof (need_eq R children) as need_is.
    unfold is_short, room. cbn [measure enclose tier extent] in *. set (needed := need R _) in *.
    pose proof (tier_at_most_top R needed) as in_range. set (k := tier_of R needed) in *.
    assert (j <= k)%nat
      by (apply highest_le; intros b (C & <- & ?)%in_map_iff; now apply (child_tier R R_graded children)).
    assert (0 <= t ^ h <= (t + 1) ^ h) by (split; [apply Z.pow_nonneg | apply Z.pow_le_mono_l]; lia).
    pose proof (yield_pos j). pose proof (yield_pos k). pose proof (yield_mono 0 j ltac:(lia) ltac:(lia)).
    assert (before_rounding : (needed + reserve k) * yield k * t ^ h <= (1 + size children) * yield 0 * (t + 1) ^ h).
    { eapply Z.le_trans; [now apply Z.mul_le_mono_nonneg_r, (climb needed j k) | ].
      assert (0 <= yield j * t ^ h <= yield 0 * (t + 1) ^ h) by (split; [ | apply Z.mul_le_mono_nonneg]; lia).
      rewrite need_is. destruct (_ <=? _)%nat; lia. }
    assert (cost : (round_up R needed + reserve k) * t <= (needed + reserve k) * (t + 1)).
    { pose proof (rounding k needed in_range (tier_is_needed R _ _ positive (le_n _))).
      pose proof (reserve_range k). unfold round_up. fold k. lia. }
    rewrite tree_size_node, !Z.pow_succ_r by easy.
    apply Z.mul_le_mono_nonneg_r with (p := yield k * t ^ h) in cost; [ | lia].
    apply Z.mul_le_mono_nonneg_r with (p := t + 1) in before_rounding; lia.
  Qed.

  Lemma every_tree_is_short T : forall h, height T <= h + 1 -> is_short h T.
  Proof.
    induction T as [[ | C rest] IH] using tree_induction; intros h [? lower]%height_le; [apply leaf_is_short | ].
    pose proof (lower C (in_eq _ _)). pose proof (height_pos C). rewrite <- (Z.succ_pred h).
    apply parent_is_short; [lia | ]. intros T child. specialize (lower T child). apply IH; [easy | lia].
  Qed.

  Lemma total_extent_at_most n d F h : in_family n d F -> Z.min d n <= h + 1 ->
    total_extent R F * yield (top R) * t ^ h <= n * yield 0 * (t + 1) ^ h.
  Proof.
    intros [small shallow] ?. pose proof (highest_at_most_top F) as in_range.
    pose proof (reserve_range _ in_range). pose proof (yield_mono _ _ in_range (le_n _)).
    pose proof (yield_pos 0). pose proof (yield_pos (top R)).
    pose proof (extents_le_total R R_graded F) as total.
    rewrite <- map_map in total. pose proof (extents_nonneg R R_graded F).
    eapply Z.le_trans; [ | eapply Z.le_trans; [apply (siblings_are_short h F) | ]].
    - apply Z.mul_le_mono_nonneg_r, Z.mul_le_mono_nonneg; [apply Z.pow_nonneg | ..]; lia.
    - intros T listed. apply every_tree_is_short.
      pose proof (height_le_depth T F d shallow listed).
      pose proof (height_le_size T). pose proof (tree_size_le T F listed). lia.
    - repeat apply Z.mul_le_mono_nonneg_r; [apply Z.pow_nonneg | ..]; lia.
  Qed.
End Growth.
