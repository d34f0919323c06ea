(** * The ranges of labels for descendants and for ancestors *)

From Forebear Require Import Ancestry UsableTables Decoding Certificate.
From Forebear Require questions_ranges.

Ltac project_own ::=
  cbn [tier_in core_universe.Tier.first_label core_universe.Tier.width core_universe.Tier.grid
       core_universe.Tier.shortest core_universe.Tier.step].

Lemma quotient_below a b c : 1 <= b -> a / b < c <-> a < b * c.
Proof. intros. pose proof (Z.div_mod a b). pose proof (Z.mod_pos_bound a b). nia. Qed.

(** ** The arithmetic, for any label *)

Section Tier.
  Context {machine : Word} (table : TierTable.record) (is_usable : usable table) (t : Z).
  Hypothesis is_tier : 0 <= t < tier_count table.
  Notation first := (first_label table t).
  Notation last := (end_of_tier table t).
  Notation width := (width_of table t).
  Notation grid := (grid_of table t).
  Notation step := (step_of table t).
  Notation shortest := (shortest_of table t).
  Notation span := (TierTable.span table).

  Let column label := (label - first) mod width.
  Let begins label := grid * ((label - first) / width).

  Let sizes : (0 <= first < last /\ last < word /\ span < word) /\ (1 <= width /\ 1 <= grid /\ 1 <= step /\
    0 <= shortest) /\
    0 <= step * shortest <= step * (shortest + width - 1) /\ step * (shortest + width - 1) < word /\
      shortest + width < word.
  Proof.
    destruct (usable_tiers _ is_usable t is_tier) as [? ? rows ?]. pose proof (usable_bounds _ is_usable).
    assert (0 <= row_count table t) by (rewrite rows; apply Z.div_pos; lia). clear rows. unfold end_of_tier. nia.
  Qed.

  Let column_range label : 0 <= column label < width.
  Proof. apply Z.mod_pos_bound. lia. Qed.

  Let decoded label B : lies_in_tier table t label -> rule table label = Some B ->
    start B = begins label /\ stop B - start B = step * (shortest + column label).
  Proof.
    intros inside. unfold Table.decode. rewrite (rule_finds_tier table is_usable t) by easy.
    unfold begins, column, Z.div, Z.modulo. cbn [tier_at Table.first Table.width Table.grid Table.shortest Table.step].
    destruct (Z.div_eucl _ _), (_ && _); intros [= <-]. cbn. lia.
  Qed.

  Let length_range label : step * shortest <= step * (shortest + column label) <= step * (shortest + width - 1).
  Proof. pose proof (column_range label). pose proof (proj1 (proj2 sizes)). clear sizes. nia. Qed.

  Lemma first_label_from_ok point : point < word ->
    gives (questions_ranges.first_label_from (tier_in table t) last point) (fun found => first <= found <= last /\
      forall label, lies_in_tier table t label ->
        (found <= label <-> point <= begins label) /\ (point = begins label -> found = label - column label)).
  Proof.
    intros. destruct sizes as (? & signs & _). clear sizes. enter. step.
    apply wp_mono with (Q := fun row => 0 <= row /\ forall r, 0 <= r -> (row <= r <-> point <= grid * r) /\
      (point = grid * r -> row = r)).
    { pose proof (quotient_range (point - 1) grid). steps; (split; [lia | intros r ?]); [ | nia].
      pose proof (quotient_below (point - 1) grid r). pose proof (quotient_below (point - 1) grid (r - 1)). lia. }
    intros row [? least]. pose proof (quotient_below (last - first) width row) as is_beyond.
    assert (places : forall label, lies_in_tier table t label -> let r := (label - first) / width in
      0 <= r /\ label = first + width * r + column label /\ (row <= r <-> first + width * row <= label)).
    { intros label []. pose proof (Z.div_mod (label - first) width). pose proof (quotient_range (label - first) width).
      pose proof (quotient_below (label - first) width row). unfold column. cbv zeta. lia. }
    steps; (split; [lia | ]); intros label inside; destruct (places label inside) as (natural & ? & ?).
    all: destruct inside, (least _ natural) as [? same]; unfold begins; (split; [ | intros ?%same; subst row]); lia.
  Qed.

  Local Opaque questions_ranges.first_label_from.

  Variable A : interval.
  Hypothesis within : 0 <= start A < stop A /\ stop A <= span.

  Lemma subtree_bounds : gives (questions_ranges.subtree_range (tier_in table t) last (start A) (stop A))
    (fun '(a, b) =>
    first <= a <= last /\ first <= b <= last /\ forall label, lies_in_tier table t label ->
      (a <= label < b -> start A <= begins label < stop A) /\
      (step * shortest <= stop A - start A -> (a <= label <-> start A <= begins label) /\
        (label < b <-> begins label < stop A) /\ (start A = begins label -> a = label - column label))).
  Proof.
    pose proof sizes. enter. steps; [do 2 (split; [lia | ]); lia | ].
    by_call first_label_from_ok; [lia | ]. intros a [? from_start]. steps.
    by_call first_label_from_ok; [lia | ]. intros b [? from_stop]. steps. do 2 (split; [easy | ]).
    intros label inside. specialize (from_start label inside). specialize (from_stop label inside). lia.
  Qed.

  Lemma subtree_range_ok : gives (questions_ranges.subtree_range (tier_in table t) last (start A) (stop A))
    (fun '(a, b) =>
    forall label B, rule table label = Some B ->
      (a <= label < b -> lies_in_tier table t label /\ start A <= start B < stop A) /\
      (lies_in_tier table t label -> nonempty B -> contains A B -> a <= label < b)).
  Proof.
    by_call subtree_bounds. intros [a b] (? & ? & bounds) label B at_label. specialize (bounds label).
    pose proof (fun inside => decoded label B inside at_label). pose proof (length_range label).
    unfold lies_in_tier, nonempty, contains in *. lia.
  Qed.

  Lemma ancestor_range_ok : gives (questions_ranges.ancestor_range (tier_in table t) last (start A) (stop A))
    (fun '(a, b) =>
    forall label B, rule table label = Some B ->
      (a <= label < b /\ stop A <= stop B <-> lies_in_tier table t label /\ contains B A)).
  Proof.
    pose proof sizes. enter. steps. by_call first_label_from_ok; [lia | ]. intros a [? from_far]. steps.
    by_call first_label_from_ok; [lia | ]. intros b [? from_next]. steps. intros label B at_label.
    pose proof (fun inside => decoded label B inside at_label). pose proof (length_range label).
    pose proof (fun inside => proj1 (from_far label inside)). pose proof (fun inside => proj1 (from_next label inside)).
    unfold lies_in_tier, contains in *. lia.
  Qed.

  Local Opaque questions_ranges.subtree_range.

  Lemma descendant_ranges_ok :
    gives (questions_ranges.descendant_ranges (tier_in table t) last (start A) (stop A)) (fun '(a, b, c, d) =>
      forall label B, rule table label = Some B ->
        (a <= label < b \/ c <= label < d ->
           lies_in_tier table t label /\ (start A < start B < stop A \/ start A = start B /\ stop B < stop A)) /\
        (lies_in_tier table t label -> nonempty B -> properly_contains A B -> a <= label < b \/ c <= label < d)).
  Proof.
    pose proof sizes. pose proof (quotient_range (stop A - start A - 1) step).
    pose proof (fun steps => quotient_below (stop A - start A - 1) step steps ltac:(lia)) as is_shorter.
    pose proof (is_shorter shortest). enter. steps.
    { intros label B at_label. split; [lia | intros inside]. pose proof (decoded label B inside at_label).
      pose proof (length_range label). intervals. }
    by_call subtree_bounds. intros [a d] (? & ? & bounds). steps.
    by_call first_label_from_ok; [lia | ]. intros c [? from_next]. steps. intros label B at_label.
    specialize (is_shorter (shortest + column label)).
    split; [intros found; assert (inside : lies_in_tier table t label) by (unfold lies_in_tier; lia); split; [easy | ]
           | intros inside].
    all: pose proof (decoded label B inside at_label); destruct (from_next label inside) as [? _].
    all: destruct (bounds label inside) as [_ (? & ? & ?)]; [lia | ]; pose proof (column_range label); intervals.
  Qed.
End Tier.

Lemma has_a_tier {machine : Word} table label B : usable table -> rule table label = Some B ->
  exists t, 0 <= t < tier_count table /\ lies_in_tier table t label.
Proof.
  intros is_usable at_label. pose proof (usable_bounds _ is_usable).
  assert (here : 0 <= label < TierTable.limit table).
  { revert at_label. unfold Table.decode. destruct (Table.tier_of _ _); [ | easy]. destruct (Z.div_eucl _ _).
    cbn [format_of Table.lowest Table.limit]. destruct (_ && _) eqn:?; easy || lia. }
  destruct (proj1 (gives_ok _ _) (tier_of_ok table is_usable label here)) as (t & _ & ?). now exists t.
Qed.

(** ** For the nodes of an accepted forest *)

Section Accepted.
  Context {machine : Word} (table : TierTable.record) (parents depths labels : array).
  Hypothesis accepted : is_accepted table parents depths labels.
  Notation is_node v := (0 <= v < len parents).
  Notation lies_at v A := (rule table (cell labels v) = Some A).

  Let is_usable : usable table := proj1 (accepted_facts _ _ _ _ accepted).

  Lemma nodes_have_tiers v : is_node v ->
    exists B t, lies_at v B /\ 0 <= t < tier_count table /\ lies_in_tier table t (cell labels v).
  Proof.
    intros here. pose proof (accepted_facts _ _ _ _ accepted) as (_ & _ & _ & place & right).
    assert (at_v : lies_at v (place v)) by apply (right v v here here).
    destruct (has_a_tier _ _ _ is_usable at_v) as [t ?]. now exists (place v), t.
  Qed.

  Lemma nodes_have_one_tier v : is_node v ->
    (exists B, lies_at v B) /\ exists! t, 0 <= t < tier_count table /\ lies_in_tier table t (cell labels v).
  Proof.
    intros (B & t & ? & ? & inside)%nodes_have_tiers. split; [now exists B | exists t]. split; [easy | ].
    intros s [? also]. pose proof (first_labels_rise table is_usable (s + 1) t).
    pose proof (first_labels_rise table is_usable (t + 1) s). unfold lies_in_tier, end_of_tier in *. lia.
  Qed.

  Let within u A : lies_at u A -> 0 <= start A < stop A /\ stop A <= TierTable.span table.
  Proof. intros [[_ ?] ?]%(label_is_decoding table is_usable). unfold nonempty in *. lia. Qed.

  (** How any two nodes can stand. *)
  Let two_nodes u v A B : is_node u -> is_node v -> lies_at u A -> lies_at v B ->
    (is_above parents u v <-> properly_contains A B) /\ (at_or_above parents u v <-> contains A B) /\
    (contains A B /\ cell depths u <= cell depths v \/ properly_contains B A /\ cell depths v < cell depths u \/
     disjoint A B).
  Proof.
    intros u_here v_here at_u at_v. pose proof (accepted_facts _ _ _ _ accepted) as (_ & layered & _ & place & right).
    destruct (right u v u_here v_here) as (down & _ & _ & cases & _ & place_v).
    destruct (right v u v_here u_here) as (up & _ & _ & _ & _ & place_u).
    cbn [Index.table Index.labels Index.intervals] in *.
    replace (place u) with A in * by congruence. replace (place v) with B in * by congruence.
    rewrite (is_ancestor_iff _ _ _ _ _ at_u at_v) in down. rewrite (is_ancestor_iff _ _ _ _ _ at_v at_u) in up.
    change (ancestor_by _) with (is_above parents) in *. unfold at_or_above.
    pose proof (fun above => proj2 (above_is_higher layered u v above v_here)) as lower.
    pose proof (fun above => proj2 (above_is_higher layered v u above u_here)) as higher.
    rewrite <- down, <- up in *. split; [easy | ]. apply within in at_u, at_v.
    destruct (Z.eq_dec u v) as [-> | ]; [replace B with A by congruence | ]; clear down up; intervals.
  Qed.

  Variables (u : Z) (A : interval) (t : Z).
  Hypotheses (u_here : is_node u) (at_u : lies_at u A) (is_tier : 0 <= t < tier_count table).
  Notation on_node ranges := (ranges (tier_in table t) (end_of_tier table t) (start A) (stop A)).

  Lemma descendant_ranges_are_right : gives (on_node questions_ranges.descendant_ranges) (fun '(a, b, c, d) =>
    forall v, is_node v -> let label := cell labels v in
      a <= label < b \/ c <= label < d <-> lies_in_tier table t label /\ is_above parents u v).
  Proof.
    by_call (descendant_ranges_ok table is_usable t is_tier A (within _ _ at_u)). intros [[[a b] c] d] ranges v here.
    destruct (nodes_have_tiers v here) as (B & _ & at_v & _). specialize (ranges _ _ at_v). cbv zeta.
    destruct (two_nodes u v A B) as (-> & _ & ?); try easy. apply within in at_v. unfold lies_in_tier in *. intervals.
  Qed.

  Lemma subtree_range_is_right : gives (on_node questions_ranges.subtree_range) (fun '(a, b) =>
    forall v B, is_node v -> lies_at v B -> let label := cell labels v in
      let is_wanted := lies_in_tier table t label /\ at_or_above parents u v in
      (a <= label < b /\ stop B <= stop A <-> is_wanted) /\
      (a <= label < b /\ cell depths u <= cell depths v <-> is_wanted)).
  Proof.
    by_call (subtree_range_ok table is_usable t is_tier A (within _ _ at_u)). intros [a b] range v B here at_v.
    specialize (range _ _ at_v). cbv zeta. destruct (two_nodes u v A B) as (_ & -> & ?); try easy.
    apply within in at_v. unfold lies_in_tier in *. intervals.
  Qed.

  Lemma ancestor_range_is_right : gives (on_node questions_ranges.ancestor_range) (fun '(a, b) =>
    forall v B, is_node v -> lies_at v B -> let label := cell labels v in
      a <= label < b /\ stop A <= stop B <-> lies_in_tier table t label /\ at_or_above parents v u).
  Proof.
    by_call (ancestor_range_ok table is_usable t is_tier A (within _ _ at_u)). intros [a b] range v B here at_v.
    cbv zeta. destruct (two_nodes v u B A) as (_ & -> & _); auto.
  Qed.
End Accepted.
