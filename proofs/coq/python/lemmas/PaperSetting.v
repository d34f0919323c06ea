(** * What the paper's marker is given, and how to run its code *)

From Forebear Require Export Marking Paper Arithmetic PaperConstants Rules Stages ArrayForests PaperTables.
From Forebear Require Export PaperTiers paper_marker.

(** The hypotheses of Claim 3.2, at level [top] and from the point [origin], and what the earlier stages found. *)
Class Setting := {
  machine : Word;
  n : Z; d : Z; top : nat; origin : Z; levels : Levels.record; stated_depth : Z;
  parents : array; order : array; rank : Z -> Z; depths : array; sizes : array;
  first_child : array; next_sibling : array;
  in_range : parents_in_range parents;
  top_down : is_top_down parents order rank;
  has_depths : are_depths parents depths;
  has_sizes : are_sizes parents sizes;
  has_links : are_links parents first_child next_sibling;
  has_levels : are_levels n d (len parents) levels;
  d_pos : 1 <= d;
  stated_depth_fits : stated_depth <= d;
  shallow : forall v, 0 <= v < len parents -> cell depths v <= d;
  top_is_level : (top <= top_level n)%nat;
  few_nodes : len parents <= pow2 top;
  on_line : 1 <= origin /\ origin + budget top (len parents) <= 3 * capacity n;
  line_fits : 6 * capacity n < word
}.
#[global] Existing Instance machine.

Notation nodes := (len parents).
Notation up v := (cell parents v).
Notation size_of := (cell sizes).
Notation trees := (Trees.make parents order sizes first_child next_sibling stated_depth).

Lemma budget_of_nothing k : budget k 0 = 0.
Proof. now rewrite budget_eq, Z.mul_0_r. Qed.

Lemma budget_range k m : 0 <= m -> m <= budget k m <= 3 * m.
Proof.
  intros. pose proof (budget_at_least k m). pose proof (budget_below_3 k m).
  destruct (Z.eq_dec m 0) as [-> | ]; [now rewrite budget_of_nothing | lia].
Qed.

Lemma budget_mono j k m : (j <= k)%nat -> 0 <= m -> budget j m <= budget k m.
Proof. induction 1 as [ | k]; intros; [easy | ]. pose proof (budget_grows k m). lia. Qed.

Lemma listed_cell {A} a (f : A -> Z) items k x : cells a = map f items -> nth_error items k = Some x ->
  0 <= Z.of_nat k < len a /\ cell a (Z.of_nat k) = f x.
Proof.
  intros same found%(map_nth_error f). rewrite <- same in found. unfold cells, below in found. rewrite map_map in found.
  assert (inside : nth_error (map (fun i => cell a (Z.of_nat i)) (seq 0 (Z.to_nat (len a)))) k <> None) by congruence.
  apply nth_error_Some in inside. rewrite map_length, seq_length in inside.
  rewrite nth_error_map, nth_error_levels in found by easy. injection found. lia.
Qed.

Section Setting.
  Context {setting : Setting}.

  (** The end of the claim's interval. *)
  Definition finish : Z := origin + budget top nodes.

  (** Every number in the marker is a point of that interval, give or take a few times the number of nodes. *)
  Lemma bounds : 0 <= nodes <= 500000000 /\ 1 <= origin /\ origin + nodes <= finish <= word - 9000000000.
  Proof.
    destruct in_range as [? _], on_line. pose proof line_fits. pose proof has_64_bits.
    pose proof (budget_range top nodes). unfold finish, most_nodes in *. lia.
  Qed.

  Lemma top_fits : Z.of_nat top < word.
  Proof.
    pose proof top_is_level. pose proof line_fits. pose proof (Z.pow_gt_lin_r 2 (Z.of_nat (top_level n))).
    unfold capacity, pow2 in *. lia.
  Qed.

  (** ** The forest *)

  Lemma size_bounds v : 0 <= v < nodes -> 1 <= size_of v <= nodes.
  Proof. apply has_sizes. Qed.

  Lemma up_bounds v : 0 <= v < nodes -> -1 <= up v < nodes.
  Proof. apply in_range. Qed.

  Definition weight (roots : list Z) : Z := sum (map size_of roots).

  Lemma weight_app l m : weight (l ++ m) = weight l + weight m.
  Proof. apply sum_map_app. Qed.

  Lemma weight_cons v l : weight (v :: l) = size_of v + weight l.
  Proof. reflexivity. Qed.

  Lemma weight_bounds u l : incl l (children parents u) -> 0 <= weight l /\ forall v, In v l -> size_of v <= weight l.
  Proof.
    intros listed. assert (forall v, In v l -> 0 <= size_of v) by (intros v [?%size_bounds _]%listed%in_children; lia).
    split; [now apply sum_nonneg | intros; now apply sum_map_member].
  Qed.

  Lemma weight_children u : 0 <= u < nodes -> weight (children parents u) = size_of u - 1.
  Proof. intros ?%(size_step _ _ has_sizes). unfold weight. lia. Qed.

  Lemma size_grows v : 0 <= v < nodes -> 0 <= up v -> size_of v < size_of (up v).
  Proof.
    intros. pose proof (up_bounds v). pose proof (weight_children (up v)).
    destruct (weight_bounds (up v) _ (incl_refl _)) as [_ each]. specialize (each v). rewrite in_children in each. lia.
  Qed.

  (** ** Reading the tables of the levels *)

  Section Reading.
    Context {R : Type} (P : R -> Prop) (Q : Z -> Prop).

    Lemma wp_listed {A} a (f : A -> Z) items k x :
      cells a = map f items -> nth_error items k = Some x -> Q (f x) -> wp (get a (Z.of_nat k)) Q P.
    Proof. intros same [? <-]%(listed_cell _ _ _ _ _ same). now apply wp_get. Qed.

    Lemma wp_level a f k :
      cells a = map f (seq 0 (S (top_level n))) -> (k <= top)%nat -> Q (f k) -> wp (get a (Z.of_nat k)) Q P.
    Proof. intros same ?. apply (wp_listed _ _ _ _ _ same), (nth_error_levels 0). pose proof top_is_level. lia. Qed.

    Lemma wp_upper_level a f k :
      cells a = 1 :: map f (upper_levels n) -> (S k <= top)%nat -> Q (f (S k)) -> wp (get a (Z.of_nat (S k))) Q P.
    Proof.
      intros same ? ?. apply (wp_listed a (fun z => z) (cells a) _ (f (S k))); [now rewrite map_id | | easy].
      rewrite same. apply (map_nth_error f k (upper_levels n)), (nth_error_levels 1). pose proof top_is_level. lia.
    Qed.

    Lemma wp_level_below k : (S k <= top)%nat -> Q (Z.of_nat k) -> wp (subtract (Z.of_nat (S k)) 1) Q P.
    Proof.
      intros. unfold subtract. replace (_ - 1) with (Z.of_nat k) by lia. apply wp_fitted; [ | easy].
      pose proof top_fits. lia.
    Qed.

    Lemma wp_get_node a v : len a = nodes -> 0 <= v < nodes -> Q (cell a v) -> wp (get a v) Q P.
    Proof. intros <-. apply wp_get. Qed.

    Lemma wp_get_stored a v value :
      len a = nodes -> 0 <= v < nodes -> Q value -> wp (get (updated a v value) v) Q P.
    Proof. intros. apply wp_get_node; now rewrite ?cell_same. Qed.

    Lemma wp_first_child u : -1 <= u < nodes -> Q (cell first_child (slot parents u)) -> wp (get first_child u) Q P.
    Proof.
      intros ? holds. pose proof (first_child_len _ _ _ has_links). pose proof bounds. apply wp_get_any; [lia | ].
      replace (position _ _) with (slot parents u); [easy | ]. unfold slot, position. destruct (u <? 0) eqn:?; lia.
    Qed.
  End Reading.

  Lemma wp_store_node {R} (P : R -> Prop) (Q : array -> Prop) a least most v value :
    is_buffer a nodes least most -> 0 <= v < nodes /\ least <= value <= most ->
    Q (updated a v value) -> wp (store a v value) Q P.
  Proof. intros (? & ? & ?) ?. apply wp_store; lia. Qed.

  Lemma tables :
    let all_levels := seq 0 (S (top_level n)) in
    cells (Levels.capacity levels) = map pow2 all_levels /\
    cells (Levels.leaf_room levels) = map (fun k => budget k 1) all_levels /\
    cells (Levels.x levels) = map (grid_step d) all_levels /\
    cells (Levels.start_count levels) = 1 :: map (start_count n d) (upper_levels n) /\
    cells (Levels.length_count levels) = 1 :: map (length_count d) (upper_levels n) /\
    Levels.d levels = d /\ Levels.line_stop levels = 3 * capacity n.
  Proof. pose proof has_levels as all. destruct levels. unfold are_levels in all. now repeat split; apply all. Qed.

  Lemma stand_in k : (k <= top)%nat ->
    let p := Levels.numerator levels in let q := Levels.denominator levels in let i := Z.of_nat k in
    i < len p /\ i < len q /\ 1 <= cell q i <= 1000000000 /\
    forall m, 0 <= m <= nodes -> cell p i * m / cell q i = budget k m.
  Proof.
    intros ?. pose proof top_is_level. pose proof has_levels as all. destruct levels.
    destruct all as (listed & _ & _ & _ & _ & _ & _ & p_len & q_len & each).
    cbn [Levels.numerator Levels.denominator]. rewrite p_len, q_len.
    destruct (listed_cell _ _ _ k k listed) as [? _]; [apply (nth_error_levels 0 (S (top_level n))); lia | ].
    rewrite forallb_forall in each. specialize (each k). apply andb_prop in each as [small floors].
    2: apply (in_seq (S (top_level n)) 0); lia.
    rewrite forallb_forall in floors. unfold most_nodes in small. repeat split; try lia.
    intros. apply Z.eqb_eq, floors, in_below. lia.
  Qed.

  Lemma room_for_ok k m (Q : Z -> Prop) : (k <= top)%nat /\ 0 <= m <= nodes -> Q (budget k m) ->
    gives (room_for levels (Z.of_nat k) m) Q.
  Proof.
    intros [low_level ?] holds. pose proof bounds. pose proof (budget_range k m). enter. do 2 step.
    - step. apply (wp_level _ _ _ (fun k => budget k 1)); [apply tables | easy | ].
      assert (same : m * budget k 1 = budget k m).
      { assert (m = 0 \/ m = 1) as [-> | ->] by lia; rewrite ?budget_of_nothing; lia. }
      steps. now rewrite same.
    - destruct (stand_in k low_level) as (? & ? & ? & floors). rewrite <- floors in * by easy. clear floors.
      set (p := cell (Levels.numerator _) _) in *. set (q := cell (Levels.denominator _) _) in *.
      assert (0 <= p * m < 2 ^ 63) by (pose proof (div_spec (p * m) q); nia). pose proof has_64_bits.
      subst p q. now steps.
  Qed.

  Lemma require_room_ok room a b (Q : unit -> Prop) : origin <= a /\ 0 <= room <= b - a /\ b <= finish -> Q tt ->
    gives (require_room checks_on levels room a b) Q.
  Proof.
    intros. pose proof bounds. assert (finish <= Levels.line_stop levels); [ | now steps].
    replace (Levels.line_stop _) with (3 * capacity n) by (symmetry; apply tables). apply on_line.
  Qed.

  (** ** Walking along the children of [u] *)

  Lemma wp_children {R S} (P : R -> Prop) (Q : S -> Prop) (cursor : S -> Z) (I : list Z -> S -> Prop) u test body s :
    -1 <= u < nodes -> (forall s, test s = Next (-1 <? cursor s)) -> cursor s = cell first_child (slot parents u) ->
    I [] s ->
    (forall seen later s, children parents u = seen ++ cursor s :: later -> 0 <= cursor s < nodes -> I seen s ->
       wp (body s) (fun s' => cursor s' = cell next_sibling (cursor s) /\ I (seen ++ [cursor s]) s') P) ->
    (forall s, I (children parents u) s -> Q s) -> wp (while test body s) Q P.
  Proof.
    intros ? tests begins ? each last. pose proof bounds. pose proof (length_children parents u).
    apply wp_while_ghost with (g := children parents u) (left := fun later => Z.of_nat (length later))
      (I := fun later s => is_chain next_sibling (cursor s) later /\
                           exists seen, children parents u = seen ++ later /\ I seen s); [ | lia | ].
    - split; [rewrite begins; now apply has_links | now exists []].
    - clear dependent s. intros later s (chain & seen & parts & holds). split; [lia | ]. rewrite tests. cbn [wp].
      destruct later as [ | v later]; cbn [is_chain] in chain.
      + rewrite chain. apply last. now rewrite parts, app_nil_r.
      + destruct chain as [<- chain].
        assert (In (cursor s) (children parents u)) as [inside _]%in_children by (rewrite parts; apply in_elt).
        replace (-1 <? cursor s) with true by lia. apply (wp_mono _ _ _ _ (each _ _ _ parts inside holds)).
        intros next [moved ?]. exists later. rewrite moved. repeat split; [easy | | cbn [length]; lia].
        exists (seen ++ [cursor s]). now rewrite <- app_assoc.
  Qed.
End Setting.

(** ** Three arrays that are written together *)

Definition entry (arrays : array * array * array) (v : Z) : Z * Z * Z :=
  let '(a, b, c) := arrays in (cell a v, cell b v, cell c v).

Lemma entry_same a b c v x y z : entry (updated a v x, updated b v y, updated c v z) v = (x, y, z).
Proof. unfold entry. now rewrite !cell_same. Qed.

Lemma entry_other a b c v x y z w :
  w <> v -> entry (updated a v x, updated b v y, updated c v z) w = entry (a, b, c) w.
Proof. intros. unfold entry. now rewrite !cell_other. Qed.

(** ** Symbolic execution

    [run] is [steps], with the rules above. A level must be spelled [Z.of_nat k]. *)

(** One step for a whole `require`, so that the rest of the code is not carried through the spec's predicate. *)
Lemma wp_inequality {machine : Word} {R A} (P : R -> Prop) (Q : A -> Prop) predicate rest :
  gives predicate (fun it => spec_inequality.Inequality.left it <= spec_inequality.Inequality.right it) ->
  wp rest Q P ->
  wp (do it <- call predicate; do holds <- call (spec_inequality.Inequality_bool it); do _ <- require holds; rest) Q P.
Proof. intros holds ?. do 2 step. apply (gives_mono _ _ _ holds). intros. now steps. Qed.

Ltac project_own ::=
  cbn [Trees.parents Trees.order Trees.sizes Trees.first_child Trees.next_sibling Trees.depth
       Allotments.starts Allotments.stops].

Ltac has_a_cell_for_each_node :=
  lazymatch goal with
  | |- len parents = _ => reflexivity
  | |- len sizes = _ => apply has_sizes
  | |- len order = _ => apply top_down
  | |- len next_sibling = _ => apply has_links
  | buffer : is_buffer ?a _ _ _ |- len ?a = _ => apply buffer
  end.

Ltac run_one :=
  cbv beta iota zeta;
  lazymatch goal with
  | |- gives (room_for _ _ _) _ => apply room_for_ok; [side | ]
  | |- gives (require_room _ _ _ _ _) _ => apply require_room_ok; [side | ]
  | |- gives (embed_tree _ _ _ _ _ _) _ => fail
  | |- gives (embed_at_level _ _ _ _ _ _ _ _) _ => fail
  | |- wp (do it <- call _; do holds <- call (spec_inequality.Inequality_bool it); _) _ _ =>
      apply wp_inequality; [steps; project; side | ]
  | |- wp (subtract (Z.of_nat (S _)) 1) _ _ => apply wp_level_below; [side | ]
  | |- wp (get (Levels.capacity _) _) _ _ => apply (wp_level _ _ _ pow2); [apply tables | side | ]
  | |- wp (get (Levels.x _) _) _ _ => apply (wp_level _ _ _ (grid_step d)); [apply tables | side | ]
  | |- wp (get (Levels.start_count _) _) _ _ => apply (wp_upper_level _ _ _ (start_count n d)); [apply tables | side | ]
  | |- wp (get (Levels.length_count _) _) _ _ => apply (wp_upper_level _ _ _ (length_count d)); [apply tables | side | ]
  | |- wp (get first_child _) _ _ => apply wp_first_child; [side | ]
  | |- wp (get (updated _ ?v _) ?v) _ _ => apply wp_get_stored; [has_a_cell_for_each_node | side | ]
  | |- wp (get _ _) _ _ => apply wp_get_node; [has_a_cell_for_each_node | side | ]
  | buffer : is_buffer ?a _ _ _ |- wp (store ?a _ _) _ _ => apply (wp_store_node _ _ _ _ _ _ _ buffer); [side | ]
  | |- if ?test then _ else _ => let holds := fresh "test" in destruct test eqn:holds; try discriminate holds
  | |- _ => step
  end.

(** While it runs, the postconditions have names, which keeps the proof term small. *)
Ltac run :=
  cbv beta iota zeta;
  lazymatch goal with
  | |- wp ?code ?Q ?P =>
      let next := fresh "next" in let returned := fresh "returned" in
      pose (next := Q); pose (returned := P); change (wp code next returned); repeat run_one; subst next returned
  | |- _ => idtac
  end;
  cbv beta iota zeta; repeat run_one; cbv beta iota zeta.
