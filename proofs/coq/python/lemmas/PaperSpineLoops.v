(** * The paper's marker finds a spine, labels it, and lays out what hangs from it *)

From Forebear Require Export PaperSpineCells.

Section Loops.
  Context {setting : Setting}.

  Lemma find_separator_ok tree : 0 <= tree < nodes ->
    gives (find_separator checks_on trees tree) (fun v => exists m, is_spine tree v m).
  Proof.
    intros inside. pose proof bounds. pose proof (size_bounds _ inside). enter. run.
    apply wp_while with (left := size_of) (I := fun v => exists m, leads_to tree v m); [ | lia | ].
    { exists O. split; [easy | ]. split; [ | lia]. now intros i ->%Nat.le_0_r. }
    intros v [m leads]. pose proof (sizes_above _ _ _ 0 m leads) as within. pose proof leads as (ends & all & ?).
    pose proof (all O (Nat.le_0_l _)) as here. rewrite ends in within. cbn [above] in here, within.
    split; [lia | ]. run. by_call biggest_child_ok; [lia | ]. intros c [found biggest].
    assert (smaller : forall w, In w (children parents v) -> 0 <= w < nodes /\ 1 <= size_of w < size_of v).
    { intros w [? <-]%in_children. pose proof (size_bounds w). pose proof (size_grows w). lia. }
    assert (c = -1 \/ 0 <= c < nodes /\ up c = v /\ 1 <= size_of c < size_of v) as child.
    { specialize (smaller c). rewrite in_children in *. lia. }
    clear found. run; try lia.
    1, 2: exists m; split; [easy | ]; intros w listed;
      specialize (smaller w listed); specialize (biggest w listed); lia.
    split; [ | lia]. assert (up c = v) as <- by lia. exists (S m). split; [now rewrite above_S | ]. split; [ | lia].
    intros [ | i] ?; [cbn [above]; lia | ]. rewrite above_S. apply all. lia.
  Qed.

  Definition are_labels (arrays : array * array * array) : Prop :=
    let '(tiers, rows, columns) := arrays in
    is_buffer tiers nodes 0 255 /\ is_buffer rows nodes 0 finish /\ is_buffer columns nodes 0 finish.

  Variable s : spine_step.
  Notation level := (Z.of_nat (S (k s))).
  Notation whole_spine := (path s (S (last s))).

  Lemma step_bounds : (S (k s) <= top)%nat /\ level <= 29 /\ 1 <= x s <= nodes /\ origin <= a s /\
    a s + budget (S (k s)) (size_of (root s)) <= finish /\ 0 <= root s < nodes /\ 1 <= size_of (root s) <= nodes /\
    size_of (root s) <= budget (S (k s)) (size_of (root s)).
  Proof.
    pose proof (level_below_top s). pose proof (is_big s). pose proof (x_bounds s) as [? _]. pose proof (fits_claim s).
    pose proof (root_bounds s). pose proof (budget_range (S (k s)) (size_of (root s))).
    enough (Z.of_nat (k s) < 29) by lia. pose proof bounds.
    apply (Z.pow_lt_mono_r_iff 2); [easy | easy | ]. fold (pow2 (k s)). lia.
  Qed.

  (** A loop that takes one turn for each node of the spine. *)
  Lemma wp_spine {R T} (P : R -> Prop) (Q : T -> Prop) (cursor : T -> Z) (I : nat -> T -> Prop) test body state :
    (forall t, test t = do u <- get parents (root s); Next (negb (cursor t =? u))) ->
    (forall i t, I i t -> cursor t = on s i) -> I O state ->
    (forall i t, (i <= last s)%nat -> I i t -> wp (body t) (I (S i)) P) ->
    (forall t, I (S (last s)) t -> Q t) -> wp (while test body state) Q P.
  Proof.
    intros tests position ? each ends. pose proof bounds. pose proof (root_bounds s).
    apply wp_while_ghost with (g := O) (left := fun i => Z.of_nat (S (last s) - i))
      (I := fun i t => (i <= S (last s))%nat /\ I i t); [split; [lia | easy] | lia | ].
    intros i t [within holds]. split; [lia | ]. rewrite tests, (position i t holds).
    pose proof (on_beyond s i within). run.
    - apply (wp_mono _ _ _ _ (each i t ltac:(lia) holds)). exists (S i). repeat split; [lia | easy | lia].
    - apply ends. now replace (S (last s)) with i by lia.
  Qed.

  Definition spine_is_labeled (L : Z -> Z * Z * Z) (count : nat) : Prop :=
    forall i, (i < count)%nat -> L (on s i) = (level, first_cell s, cells_under s (S i)).

  Lemma label_spine_ok tiers rows columns before : are_labels (tiers, rows, columns) ->
    gives (label_spine checks_on trees levels (Placement.make tiers rows columns before) (root s) (separator s) level
             (x s) (a s) (a s + budget (S (k s)) (size_of (root s)))) (fun after =>
      are_labels after /\ spine_is_labeled (entry after) (S (last s)) /\
      forall v, ~ In v whole_spine -> entry after v = entry (tiers, rows, columns) v).
  Proof.
    intros. pose proof bounds. pose proof step_bounds. pose proof (first_cell_bounds s).
    enter. replace (Levels.d levels) with d by (symmetry; apply tables). do 4 run_one.
    apply gives_mono with (Q := eq (first_cell s)); [now run | intros ? <-]. run.
    apply wp_spine with (cursor := snd) (I := fun i '(after, cells, count, all_hanging, size_below, v) =>
      v = on s i /\ cells = cells_under s i /\ count = Z.of_nat i /\ size_below = size_under s i /\
      all_hanging = size_under s i - Z.of_nat i /\ are_labels after /\ spine_is_labeled (entry after) i /\
      forall v, ~ In v whole_spine -> entry after v = entry (tiers, rows, columns) v).
    - now intros [[[[[[[] ?] ?] ?] ?] ?] ?].
    - now intros i [[[[[] ?] ?] ?] ?] [].
    - do 6 (split; [easy | ]). split; [intros ? ?; lia | easy].
    - intros i [[[[[[[tiers' rows'] columns'] ?] ?] ?] ?] ?] within.
      intros (-> & -> & -> & -> & -> & (? & ? & ?) & labeled & same).
      pose proof (on_bounds s i within). pose proof (hanging_bounds s i within) as hangs.
      pose proof (block_bounds s i) as block. pose proof (budget_range (k s) (hanging s i)) as room.
      destruct (cells_fit s i) as [? _]; [lia | ]. destruct (cells_fit s (S i)) as (? & _ & ?); [lia | ].
      cbn [cells_under] in *. unfold hanging in hangs, room. fold (hanging s i) in room.
      assert (hanging s i = size_of (on s i) - 1 - size_under s i) by easy.
      do 6 run_one. fold (hanging s i).
      assert (0 <= budget (k s) (hanging s i) / x s) by (apply Z.div_pos; lia). run.
      split; [easy | ]. split; [easy | ]. cbn [size_under]. do 3 (split; [lia | ]). split; [easy | ]. split.
      + intros j ?. destruct (Nat.eq_dec j i) as [-> | ]; [apply entry_same | ].
        rewrite entry_other; [apply labeled | apply on_distinct]; lia.
      + intros v outside. rewrite entry_other; [auto | ]. intros ->. apply outside, in_path. exists i. lia.
    - intros [[[[[[[tiers' rows'] columns'] ?] ?] ?] ?] ?] (_ & -> & -> & _ & -> & holds).
      pose proof (cells_bounds s _ (le_n _)) as [_ waste]. pose proof (cells_fit s _ (le_n _)).
      cbn [size_under] in *. rewrite on_last in *. pose proof (spine_is_short s). pose proof (slack_pays s).
      pose proof (x_bounds s) as (_ & ? & ?). pose proof (root_bounds s) as [_ ?]. pose proof (is_big s) as [? _].
      pose proof (budget_range (k s) (size_of (root s))).
      assert (0 <= (Z.of_nat (S (last s)) + 1) * (x s - 1) <= d * (x s - 1)).
      { split; [apply Z.mul_nonneg_nonneg | apply Z.mul_le_mono_nonneg_r]; lia. }
      assert (1 <= level * level <= 29 * 29) by (pose proof step_bounds as (_ & small & _); clear - small; nia).
      assert (d * (x s - 1) <= pow2 (k s) / (level * level)) by (unfold square in *; apply Z.div_le_lower_bound; lia).
      now run.
  Qed.

  (** The children of node [i] are laid out, with a point to spare. The spine's own child has just its interval. *)
  Definition is_hung (E : Z -> Z * Z * Z) (i : nat) : Prop :=
    are_laid E (on s i) (first_cell s * x s) ((first_cell s + cells_under s (S i)) * x s - 1) /\
    forall c, In c (children parents (on s i)) ->
      (c = under s i -> E c = (first_cell s * x s, (first_cell s + cells_under s i) * x s, -1)) /\
      (c <> under s i -> has_room c (E c)).

  Lemma hung_keeps E E' i : is_hung E i -> (forall v, up v = on s i -> E' v = E v) -> is_hung E' i.
  Proof.
    intros [laid each] same. split; [now apply (laid_keeps _ _ _ _ _ _ laid) | ].
    intros c listed. rewrite same; [auto | now apply in_children in listed].
  Qed.

  Lemma embed_hanging_forests_ok starts stops tiers rows columns before :
    are_allotments (starts, stops, before) -> are_labels (tiers, rows, columns) ->
    spine_is_labeled (entry (tiers, rows, columns)) (S (last s)) ->
    gives (embed_hanging_forests checks_on trees levels (Allotments.make starts stops)
             (Placement.make tiers rows columns before) (root s) (separator s) level) (fun after =>
      are_allotments after /\ (forall i, (i <= last s)%nat -> is_hung (entry after) i) /\
      forall v, ~ In (up v) whole_spine -> entry after v = entry (starts, stops, before) v).
  Proof.
    intros ? (_ & ? & ?) labeled. pose proof bounds. pose proof step_bounds.
    pose proof (first_cell_bounds s) as (? & ? & _).
    assert (read : forall i, (i <= last s)%nat ->
      cell rows (on s i) = first_cell s /\ cell columns (on s i) = cells_under s (S i)).
    { intros i ?. specialize (labeled i ltac:(lia)). unfold entry in labeled. split; congruence. }
    destruct (on_bounds s 0) as [? _]; [lia | ]. enter. change (separator s) with (on s 0). do 4 run_one.
    rewrite (proj1 (read O (Nat.le_0_l _))). fold (x s). run.
    apply wp_spine with (cursor := fun '(_, v, _, _) => v) (I := fun i '(after, start, v, below, size_below) =>
      v = on s i /\ start = (first_cell s + cells_under s i) * x s /\ below = under s i /\
      size_below = size_under s i /\ are_allotments after /\ (forall j, (j < i)%nat -> is_hung (entry after) j) /\
      forall v, ~ In (up v) whole_spine -> entry after v = entry (starts, stops, before) v).
    - now intros [[[[[[] ?] ?] ?] ?] ?].
    - now intros i [[[[] ?] ?] ?] [].
    - cbn [cells_under]. rewrite Z.add_0_r. do 5 (split; [easy | ]). split; [lia | easy].
    - intros i [[[[[[starts' stops'] before'] ?] ?] ?] ?] within (-> & -> & -> & -> & (? & ? & ?) & hung & same).
      destruct (on_bounds s i within) as (? & [_ ?] & _). pose proof (hanging_bounds s i within).
      pose proof (block_bounds s i) as [block _]. pose proof (budget_range (k s) (hanging s i)).
      destruct (cells_bounds s i) as [counted _]; [lia | ]. destruct (cells_fit s i) as [? _]; [lia | ].
      destruct (cells_fit s (S i)) as (? & _ & ?); [lia | ]. destruct (hanging_forest s i within) as [total each].
      assert (hanging s i = size_of (on s i) - 1 - size_under s i) by easy.
      do 10 run_one. fold (hanging s i). destruct (read i within) as [-> ->]. do 4 run_one. fold (x s). do 3 run_one.
      set (lo := first_cell s * x s). set (start := (first_cell s + cells_under s i) * x s).
      (* First the spine's own child gets its interval, *)
      apply wp_mono with (Q := fun after => are_allotments after /\
        big_are_laid (entry after) (on s i) (hanging s i) lo start (under s i) /\
        (0 <= under s i -> entry after (under s i) = (lo, start, -1)) /\
        forall v, up v <> on s i -> entry after v = entry (starts', stops', before') v).
      { subst lo start. destruct i as [ | j]; cbn [under] in *.
        - run. split; [easy | ]. split; [ | split; [lia | easy]]. exists []. cbn [in_a_row In].
          split; [lia | ]. split; [easy | ]. intros c. specialize (each c). rewrite in_children in *. lia.
        - destruct (on_bounds s j) as [? _]; [lia | ]. assert (up (on s j) = on s (S j)) by easy. run; [ | lia].
          split; [easy | ]. split; [ | split; [intros; apply entry_same | intros; apply entry_other; congruence]].
          exists [on s j]. split; [do 2 eexists; split; [apply entry_same | cbn [in_a_row]; lia] | ]. split; [easy | ].
          intros c. specialize (each c). cbn [In]. rewrite in_children in *.
          destruct (Z.eq_dec (on s j) c) as [<- | ]; lia. }
      intros [[starts1 stops1] before1] (? & laid & own & kept). run_one.
      (* and then the trees that hang beside it get theirs. *)
      apply wp_mono with (Q := fun after => are_allotments after /\
        are_laid (entry after) (on s i) lo (start + budget (k s) (hanging s i)) /\
        (forall v, In v (children parents (on s i)) -> size_of v <= hanging s i -> has_room v (entry after v)) /\
        forall v, up v <> on s i \/ hanging s i < size_of v -> entry after v = entry (starts1, stops1, before1) v).
      { subst lo start. run.
        - by_call lay_side_by_side_ok; [easy | easy | exact laid | intros; now apply each | lia | ].
          intros [[] ?] ?. now run.
        - replace (hanging s i) with 0 in laid |- * by lia. rewrite budget_of_nothing, Z.add_0_r.
          split; [easy | ]. split; [now apply nothing_left in laid | ]. split; [ | easy].
          intros v [?%size_bounds _]%in_children. lia. }
      intros [[starts2 stops2] before2] (? & all & roomy & kept'). run. do 5 (split; [easy | ]). split.
      + intros j ?. destruct (Nat.eq_dec j i) as [-> | ].
        * split; [apply (laid_keeps _ _ _ _ _ _ all); [subst start; lia | easy] | ].
          intros c listed. destruct (each c listed) as [which _]. split; [ | intros; apply (roomy c listed); lia].
          intros ->. apply in_children in listed. rewrite kept' by lia. now apply own.
        * apply (hung_keeps _ _ _ (hung j ltac:(lia))). intros v ?. pose proof (on_distinct s i j).
          rewrite kept', kept by lia. easy.
      + intros v outside. assert (up v <> on s i) by (intros ?; apply outside, in_path; exists i; lia).
        rewrite kept', kept; auto.
    - intros [[[[[[] ?] ?] ?] ?] ?] (_ & _ & _ & _ & ? & hung & ?). run. split; [easy | ]. split; [ | easy].
      intros. apply hung. lia.
  Qed.
End Loops.
