(** * The paper's marker gives each tree its turn, until every node is settled *)

From Forebear Require Export PaperSpineLoops.
From Forebear Require Fill.

Definition triplet_of (label : Z * Z * Z) : triplet := let '(i, h, j) := label in Triplet (Z.to_nat i) h j.
Definition tier_of (label : Z * Z * Z) : Z := fst (fst label).
Definition allotted (allotment : Z * Z * Z) : interval := let '(a, b, _) := allotment in Interval a b.

Section Marking.
  Context {setting : Setting}.

  (** Node [u] has a label of U_top(I) within its allotment, and its children's allotments lie within that.
      [L] gives the labels and [E] the allotments. *)
  Definition is_settled (L E : Z -> Z * Z * Z) (u : Z) : Prop :=
    let A := interval_of d (triplet_of (L u)) in
    0 <= tier_of (L u) /\ up_to_level n d top (triplet_of (L u)) /\
    contains (Interval origin finish) A /\ contains (allotted (E u)) A /\ are_laid E u (start A) (stop A - 1).

  (** A tree's turn settles its spine, and leaves the trees that hang from it with room for their own turns. *)
  Record takes_turn (tree : Z) (spine : list Z) (L E L' E' : Z -> Z * Z * Z) : Prop := {
    root_on_spine : In tree spine;
    spine_is_settled : forall v, In v spine ->
      0 <= v < nodes /\ is_settled L' E' v /\ (v = tree \/ In (up v) spine /\ tier_of (L' v) <> 0);
    hanging_have_room : forall v, 0 <= v < nodes -> In (up v) spine -> ~ In v spine -> has_room v (E' v);
    other_labels_stay : forall v, ~ In v spine -> L' v = L v;
    other_allotments_stay : forall v, ~ In (up v) spine -> E' v = E v
  }.

  Lemma leaf_takes_turn v L E L' a b sibling : 0 <= v < nodes -> size_of v = 1 ->
    E v = (a, b, sibling) -> origin <= a /\ a < b <= finish ->
    L' v = (0, a, 0) -> (forall w, w <> v -> L' w = L w) -> takes_turn v [v] L E L' E.
  Proof.
    intros inside ? own ? labeled same. assert (childless : forall c, 0 <= c < nodes -> up c <> v).
    { intros c ? <-. pose proof (size_grows c). pose proof (size_bounds c). lia. }
    split; [apply in_eq | | | intros; apply same; intros ->; auto with datatypes | easy].
    - intros ? [<- | []]. split; [easy | ]. split; [ | now left]. unfold is_settled, contains. rewrite labeled, own.
      cbn [triplet_of tier_of fst allotted Z.to_nat interval_of up_to_level start stop]. pose proof on_line.
      unfold finish in *. repeat split; try lia. exists []. cbn [in_a_row In]. split; [lia | ].
      intros c. rewrite in_children. specialize (childless c). lia.
    - intros c ?%childless [ | []]. congruence.
  Qed.

  Lemma spine_takes_turn s L E L' E' b sibling : let spine := path s (S (last s)) in
    E (root s) = (a s, b, sibling) -> a s + budget (S (k s)) (size_of (root s)) <= b ->
    spine_is_labeled s L' (S (last s)) -> (forall v, ~ In v spine -> L' v = L v) ->
    (forall i, (i <= last s)%nat -> is_hung s E' i) -> (forall v, ~ In (up v) spine -> E' v = E v) ->
    takes_turn (root s) spine L E L' E'.
  Proof.
    intros spine own ? labeled ? hung same.
    assert (listed : forall i, (i <= last s)%nat -> In (on s i) spine) by (intros i ?; apply in_path; exists i; lia).
    split; try easy.
    - rewrite <- on_last. auto.
    - intros ? (i & within & ->)%in_path. destruct (on_bounds s i) as [inside _]; [lia | ]. split; [easy | ].
      unfold is_settled. rewrite labeled by easy. unfold triplet_of, tier_of, contains. rewrite Nat2Z.id.
      cbn [fst interval_of up_to_level start stop]. fold (x s). rewrite !(Z.mul_comm (x s)).
      pose proof (level_below_top s). pose proof (fits_claim s). pose proof (first_cell_bounds s).
      pose proof (cells_fit s (S i) within). destruct (cells_bounds s (S i) within) as [? _].
      split; [do 3 (split; [lia | ]); split; [ | apply hung; lia] | ]; destruct (Nat.eq_dec i (last s)) as [-> | ].
      + rewrite on_last, same, own; [cbn [allotted start stop]; lia | ].
        intros (j & ? & found)%in_path. pose proof (on_beyond s j). lia.
      + destruct (hung (S i)) as [_ each]; [lia | ]. now destruct (each (on s i)) as [-> _]; [apply in_children | ..].
      + left. apply on_last.
      + right. split; [apply (listed (S i)) | ]; lia.
    - intros v inside (i & ? & ?)%in_path outside. apply (hung i); [lia | now apply in_children | ].
      intros ->. destruct i; cbn [under] in *; [lia | apply outside, listed; lia].
  Qed.

  Lemma embed_at_level_ok starts stops tiers rows columns before tree i size level :
    let L := entry (tiers, rows, columns) in let E := entry (starts, stops, before) in
    are_allotments (starts, stops, before) -> are_labels (tiers, rows, columns) ->
    0 <= tree < nodes -> has_room tree (E tree) -> size = size_of tree -> level = Z.of_nat i ->
    (forall j, (j < i)%nat -> pow2 j < size_of tree) -> size_of tree <= pow2 i ->
    gives (embed_at_level checks_on trees levels (Allotments.make starts stops)
             (Placement.make tiers rows columns before) tree size level)
      (fun '(starts, stops, tiers, rows, columns, before) =>
         are_allotments (starts, stops, before) /\ are_labels (tiers, rows, columns) /\
         exists spine, takes_turn tree spine L E (entry (tiers, rows, columns)) (entry (starts, stops, before))).
  Proof.
    intros L E (? & ? & ?) (? & ? & ?) inside (? & ? & given & ? & roomy) -> -> too_low ?.
    pose proof bounds. pose proof (size_bounds _ inside). pose proof few_nodes.
    pose proof (too_low top). pose proof (too_low given).
    pose proof (budget_mono i given (size_of tree)). pose proof (budget_range i (size_of tree)). enter.
    destruct i as [ | j]; [ | specialize (too_low j (le_n _)); pose proof (pow2_pos j)]; run.
    - split; [easy | ]. split; [easy | ]. exists [tree]. pose proof pow2_0.
      eapply leaf_takes_turn; [easy | lia | reflexivity | lia | apply entry_same | apply entry_other].
    - by_call find_separator_ok; [easy | ]. intros v [m found].
      assert (low_level : (S j <= top)%nat) by lia.
      assert (big : pow2 j < size_of tree <= pow2 (S j)) by lia.
      assert (fits : origin <= cell starts tree /\ cell starts tree + budget (S j) (size_of tree) <= finish) by lia.
      pose (s := Build_spine_step tree v m j (cell starts tree) found low_level big fits).
      pose proof (label_spine_ok s) as labels. run; [replace (x s) with 1 in labels by (unfold x; cbn [s k]; lia) | ].
      (* Both branches pass the level's x. *)
      all: by_call labels; [easy | ]; intros [[tiers' rows'] columns'] (? & labeled & ?); run.
      all: by_call (embed_hanging_forests_ok s); [easy .. | ]; intros [[starts' stops'] before'] (? & ? & ?); run.
      all: do 2 (split; [easy | ]); eexists.
      all: eapply (spine_takes_turn s); [reflexivity | cbn [s a k root]; lia | easy ..].
  Qed.

  Lemma embed_tree_ok starts stops tiers rows columns before tree :
    let L := entry (tiers, rows, columns) in let E := entry (starts, stops, before) in
    are_allotments (starts, stops, before) -> are_labels (tiers, rows, columns) ->
    0 <= tree < nodes -> has_room tree (E tree) ->
    gives (embed_tree checks_on trees levels (Allotments.make starts stops)
             (Placement.make tiers rows columns before) tree)
      (fun '(starts, stops, tiers, rows, columns, before) =>
         are_allotments (starts, stops, before) /\ are_labels (tiers, rows, columns) /\
         exists spine, takes_turn tree spine L E (entry (tiers, rows, columns)) (entry (starts, stops, before))).
  Proof.
    intros L E ? ? inside ?. pose proof bounds. pose proof (size_bounds _ inside). enter. run.
    { pose proof pow2_0. by_call (embed_at_level_ok _ _ _ _ _ _ _ O); [easy || lia .. | ].
      intros [[[[[? ?] ?] ?] ?] ?] ?. now run. }
    (* No level below [i] holds the tree. *)
    apply wp_while_ghost with (g := O) (left := fun i => nodes - Z.of_nat i) (I := fun i level =>
      level = Z.of_nat i /\ forall j, (j < i)%nat -> pow2 j < size_of tree); [split; [easy | lia] | lia | ].
    intros i ? [-> too_low]. pose proof few_nodes. pose proof (too_low top).
    assert (Z.of_nat i <= nodes).
    { destruct i as [ | j]; [lia | ]. specialize (too_low j). pose proof (Z.pow_gt_lin_r 2 (Z.of_nat j)).
      unfold pow2 in too_low. lia. }
    split; [lia | ]. run.
    - exists (S i). split; [split | ]; try lia.
      intros j ?. specialize (too_low j). destruct (Nat.eq_dec j i) as [-> | ]; lia.
    - by_call (embed_at_level_ok _ _ _ _ _ _ _ i); [easy || lia .. | ]. intros [[[[[? ?] ?] ?] ?] ?] ?. now run.
  Qed.

  (** ** All the turns *)

  (** When the first [i] nodes of the order have been visited, these are settled: they, and their spines. *)
  Definition is_done (L : Z -> Z * Z * Z) (i v : Z) : Prop := rank v < i \/ tier_of (L v) <> 0.

  Definition is_under_way (L E : Z -> Z * Z * Z) (i : Z) : Prop :=
    are_laid E (-1) origin finish /\
    forall v, 0 <= v < nodes ->
      let is_allotted := up v = -1 \/ is_done L i (up v) in
      (is_done L i v -> is_settled L E v /\ is_allotted) /\ (~ is_done L i v -> is_allotted -> has_room v (E v)).

  Lemma visited_at i v : 0 <= i < nodes -> 0 <= v < nodes -> rank v = i <-> v = cell order i.
  Proof.
    intros [_ ?]%(rank_order _ _ _ top_down) [_ ?]%(order_rank _ _ _ top_down). split; congruence.
  Qed.

  Lemma spine_node_is_skipped L E i : 0 <= i < nodes -> is_under_way L E i -> tier_of (L (cell order i)) <> 0 ->
    is_under_way L E (i + 1).
  Proof.
    intros inside [? each] ?. split; [easy | ].
    assert (same : forall v, 0 <= v < nodes -> is_done L (i + 1) v <-> is_done L i v).
    { intros v here. pose proof (visited_at i v inside here). unfold is_done.
      destruct (Z.eq_dec v (cell order i)) as [-> | ]; lia. }
    intros v here. specialize (each v here). pose proof (up_bounds v here). pose proof (same (up v)).
    specialize (same v here). cbv zeta in *. unfold is_done in *. split; intros; [split | ]; try apply each; lia.
  Qed.

  Lemma turn_is_taken L E L' E' i spine : 0 <= i < nodes -> is_under_way L E i -> tier_of (L (cell order i)) = 0 ->
    takes_turn (cell order i) spine L E L' E' -> is_under_way L' E' (i + 1).
  Proof.
    intros inside [roots each] ? [top_listed settled roomy same_label same_allotment]. cbv zeta in each.
    destruct (rank_order _ _ _ top_down i inside) as [tree_inside ranked].
    assert (fresh : forall v, In v spine -> ~ is_done L i v).
    { intros v. remember (rank v) as r eqn:at_r. intros listed. assert (nonneg : 0 <= r).
      { subst r. now apply (order_rank _ _ _ top_down), settled. }
      revert v at_r listed. pattern r. apply Z_lt_induction; [ | easy]. clear r nonneg. intros r IH v -> listed done.
      destruct (settled v listed) as (here & _ & [-> | [parent_listed _]]); [unfold is_done in done; lia | ].
      destruct (settled _ parent_listed) as [parent_here _]. destruct (each v here) as [[_ [ | ]] _]; [easy | lia | ].
      apply (IH (rank (up v))) with (up v); try easy.
      split; [now apply (order_rank _ _ _ top_down) | now apply (parent_first _ _ _ top_down)]. }
    assert (no_root : ~ In (-1) spine) by (intros [? _]%settled; lia).
    assert (now_done : forall v, 0 <= v < nodes -> is_done L' (i + 1) v <-> is_done L i v \/ In v spine).
    { intros v here. pose proof (visited_at i v inside here) as visited. unfold is_done.
      destruct (in_dec Z.eq_dec v spine) as [listed | outside].
      - destruct (settled v listed) as (_ & _ & [ | [_ ?]]); (split; [now right | lia]).
      - rewrite same_label by easy. assert (v <> cell order i) by congruence.
        assert (rank v < i + 1 <-> rank v < i) as -> by lia. clear - outside. tauto. }
    split; [apply (laid_keeps _ _ _ _ _ _ roots); [easy | ]; intros v root; apply same_allotment; now rewrite root | ].
    intros v here. cbv zeta. rewrite (now_done v here). pose proof (up_bounds v here).
    assert (now_allotted :
      up v = -1 \/ is_done L' (i + 1) (up v) <-> (up v = -1 \/ is_done L i (up v)) \/ In (up v) spine).
    { destruct (Z.eq_dec (up v) (-1)); [tauto | ]. rewrite now_done by lia. tauto. }
    assert (stays : up v = -1 \/ is_done L i (up v) -> E' v = E v).
    { intros [root | ?]; apply same_allotment; [now rewrite root | now intros ?%fresh]. }
    rewrite now_allotted. destruct (each v here) as [if_done if_waiting]. split.
    - intros [done | listed].
      + destruct (if_done done) as [(? & ? & ? & ? & laid) ?]. split; [ | now left].
        assert (~ In v spine) by now intros ?%fresh. unfold is_settled. rewrite same_label, stays by easy.
        do 4 (split; [easy | ]). apply (laid_keeps _ _ _ _ _ _ laid); [easy | ]. intros c <-. auto.
      + destruct (settled v listed) as (_ & ? & [-> | [? _]]); split; auto. left.
        pose proof (parent_first _ _ _ top_down _ here). unfold is_done. lia.
    - intros ? [ | ]; [rewrite stays by easy | ]; auto 6.
  Qed.

  Lemma mark_ok starts stops tiers rows columns before :
    are_allotments (starts, stops, before) -> are_labels (tiers, rows, columns) ->
    gives (mark checks_on trees levels (Allotments.make starts stops) (Placement.make tiers rows columns before)
             (Z.of_nat top) origin)
      (fun '(starts, stops, tiers, rows, columns, before) =>
         let L := entry (tiers, rows, columns) in let E := entry (starts, stops, before) in
         are_allotments (starts, stops, before) /\ are_labels (tiers, rows, columns) /\
         are_laid E (-1) origin finish /\ forall v, 0 <= v < nodes -> is_settled L E v).
  Proof.
    intros ? ((? & ? & ?) & ? & ?). pose proof bounds. enter. run.
    by_call Fill.fill_ok; [lia .. | ]. intros cleared [(? & ? & ?) zero]. run.
    by_call embed_forest_ok; [easy | ]. intros [[starts' stops'] before'] (? & ? & roomy). run.
    rewrite (order_len _ _ _ top_down).
    apply wp_for_up with (I := fun i '(starts, stops, tiers, rows, columns, before) =>
      are_allotments (starts, stops, before) /\ are_labels (tiers, rows, columns) /\
      is_under_way (entry (tiers, rows, columns)) (entry (starts, stops, before)) i); [easy | | | ].
    - split; [easy | ]. split; [split; [repeat split; lia | easy] | ]. split; [easy | ].
      assert (none : forall v, 0 <= v < nodes -> ~ is_done (entry (cleared, rows, columns)) 0 v).
      { intros v here. pose proof (order_rank _ _ _ top_down v here). specialize (zero v). unfold is_done. cbn. lia. }
      intros v here. pose proof (up_bounds v here). split; [now intros ?%none | ].
      intros _ [ | done]; [now apply roomy, in_children | ]. apply roomy, in_children.
      destruct (Z.eq_dec (up v) (-1)); [easy | ]. destruct (none (up v)); [lia | easy].
    - clear dependent cleared. intros i [[[[[? ?] tiers'] ?] ?] ?] inside (? & labels & under_way).
      destruct (rank_order _ _ _ top_down i inside) as [here ranked]. pose proof labels as [? _]. run.
      + by_call embed_tree_ok; [easy .. | | ].
        * pose proof (parent_first _ _ _ top_down _ here). pose proof (up_bounds _ here).
          apply (proj2 under_way _ here); unfold is_done; cbn [entry tier_of fst]; lia.
        * intros [[[[[] ?] ?] ?] ?] (? & ? & spine & turn). run. do 2 (split; [easy | ]).
          apply (turn_is_taken _ _ _ _ _ spine inside under_way); [now apply Z.eqb_eq | easy].
      + do 2 (split; [easy | ]). apply spine_node_is_skipped; [easy .. | now apply Z.eqb_neq].
    - intros [[[[[] ?] ?] ?] ?] (? & ? & ? & each). run. do 3 (split; [easy | ]).
      intros v here. apply (each v here). left. now apply (order_rank _ _ _ top_down).
  Qed.
End Marking.
