(** * The theorems about the answers to questions

    python/Answers.v says what they mean. Each is about a forest that `check_labels` has accepted, whoever made its
    labels. As in PythonTheorems.v, each holds for every word, and "gives" includes that the call ends, that no index
    is out of range and that nothing overflows. The examples show that the hypotheses can be met. *)

From Forebear Require Import Answers Samples Running.
From Forebear Require questions_walks questions_ranges.
From Forebear Require Ancestry Lineages CommonAncestors Nearest Totals Ranges.

(** The examples below are about this forest. *)
Theorem example_accepted : let machine := compiled in
  is_accepted small_table sample_parents sample_depths sample_labels /\
  gives (core_shape.survey sample_parents (junk 5) (junk 5) (Links.make (junk 6) (junk 5)))
    (fun '(_, order, _, _, _) => cells order = cells sample_order).
Proof. split; [exact Ancestry.sample_is_accepted | by_running]. Qed.

(** ** Walks along the parents *)

(** Given room for as many nodes as the rows' depths add up to, `fill_lineages` lists each row's lineage. *)
Theorem python_lineages : forall (machine : Word) table parents depths labels,
  is_accepted table parents depths labels ->
  forall rows offsets lineages, let m := len rows in
  let room := sum (map (fun v => if -1 <? v then cell depths v else 0) (cells rows)) in
  are_rows parents rows -> is_array offsets -> is_buffer offsets (m + 1) 0 room ->
  is_array lineages -> is_buffer lineages room 0 (len parents) ->
  gives (questions_walks.fill_lineages parents depths rows offsets lineages) (fun '(offsets, lineages) =>
    cell offsets 0 = 0 /\ cell offsets m = len lineages /\
    forall i, 0 <= i < m -> is_lineage parents (cell rows i) lineages (cell offsets i) (cell offsets (i + 1))).
Proof. exact @Lineages.lineages_are_right. Qed.

(** The lineages of node 3, of an unknown node and of the root 4. *)
Theorem example_lineages : let machine := compiled in
  let rows := int32s [3; -1; 4] in
  are_rows sample_parents rows /\ is_array (junk 4) /\ is_buffer (junk 4) 4 0 5 /\
  gives (questions_walks.fill_lineages sample_parents sample_depths rows (junk 4) (junk 4))
    (fun '(offsets, lineages) => cells offsets = [0; 3; 3; 4] /\ cells lineages = [2; 0; 3; 4]).
Proof. unfold are_rows. by_running. Qed.

(** The parents may serve as jumps, and so may what `fill_jumps` gives. With any jumps, `fill_common_ancestors` finds
    for each group the deepest node at or above all its rows. An empty group has none. *)
Theorem python_common_ancestors : forall (machine : Word) table parents depths labels,
  is_accepted table parents depths labels -> let n := len parents in
  are_jumps parents parents /\
  after_survey parents (fun order _ => forall jumps, is_buffer jumps n 0 n ->
    gives (questions_walks.fill_jumps parents depths order jumps) (are_jumps parents)) /\
  forall jumps rows offsets found, let m := len found in
  are_jumps parents jumps -> are_rows parents rows -> are_offsets offsets m rows ->
  is_array found -> can_hold found (-1) n ->
  gives (questions_walks.fill_common_ancestors parents depths jumps rows offsets found) (fun found =>
    forall group, 0 <= group < m -> let first := cell offsets group in let stop := cell offsets (group + 1) in
      is_deepest parents (fun u => first < stop /\ forall i, first <= i < stop -> at_or_above parents u (cell rows i))
        (cell found group)).
Proof.
  intros * accepted. pose proof (Ancestry.accepted_is_layered accepted).
  split; [apply CommonAncestors.parents_are_jumps | split].
  - apply (Ancestry.after_accepted_survey _ accepted). eauto using CommonAncestors.fill_jumps_ok.
  - intros. now apply CommonAncestors.fill_common_ancestors_ok.
Qed.

(** The groups are 3 and 1; 3 and its parent; 3 and another tree's root; and no node. *)
Theorem example_common_ancestors : let machine := compiled in
  let rows := int32s [3; 1; 3; 0; 3; 4] in
  let offsets := int32s [0; 2; 4; 6; 6] in
  are_rows sample_parents rows /\ are_offsets offsets 4 rows /\
  is_buffer (junk 5) 5 0 5 /\ is_array (junk 4) /\ can_hold (junk 4) (-1) 5 /\
  gives (questions_walks.fill_jumps sample_parents sample_depths sample_order (junk 5)) (fun jumps =>
  gives (questions_walks.fill_common_ancestors sample_parents sample_depths jumps rows offsets (junk 4))
    (fun found => cells found = [2; 0; -1; -1])).
Proof. unfold are_rows, are_offsets. by_running. Qed.

(** `fill_nearest` finds for each node the deepest chosen node at or above it. *)
Theorem python_nearest : forall (machine : Word) table parents depths labels,
  is_accepted table parents depths labels -> let n := len parents in
  after_survey parents (fun order _ => forall is_chosen nearest, len is_chosen = n -> is_buffer nearest n (-1) n ->
    gives (questions_walks.fill_nearest parents order is_chosen nearest) (fun nearest =>
      forall v, 0 <= v < n ->
        is_deepest parents (fun u => cell is_chosen u <> 0 /\ at_or_above parents u v) (cell nearest v))).
Proof.
  intros * accepted. apply (Ancestry.after_accepted_survey _ accepted). intros.
  eapply Nearest.fill_nearest_ok; eauto using Ancestry.accepted_is_layered.
Qed.

(** Node 0 and its parent 2 are chosen. *)
Theorem example_nearest : let machine := compiled in
  is_buffer (junk 5) 5 (-1) 5 /\
  gives (questions_walks.fill_nearest sample_parents sample_order (int32s [1; 0; 1; 0; 0]) (junk 5))
    (fun nearest => cells nearest = [0; 2; 2; 0; -1]).
Proof. by_running. Qed.

(** If the largest value times the number of values fits, `fill_totals` gives each node the sum of its subtree. *)
Theorem python_totals : forall (machine : Word) table parents depths labels,
  is_accepted table parents depths labels -> let n := len parents in
  after_survey parents (fun order _ => forall rows values largest totals, let m := len rows in
    are_rows parents rows -> len values = m ->
    0 <= largest -> (forall i, 0 <= i < m -> Z.abs (cell values i) <= largest) ->
    largest * m < word -> is_buffer totals n (- (largest * m)) (largest * m) ->
    gives (questions_walks.fill_totals parents order rows values totals) (fun totals =>
      forall u, 0 <= u < n -> is_total parents rows values u (cell totals u))).
Proof.
  intros * accepted. apply (Ancestry.after_accepted_survey _ accepted). intros.
  eapply Totals.fill_totals_ok with (largest := largest); eauto using Ancestry.accepted_is_layered.
Qed.

(** Node 3 has two values, and an unknown node has one. *)
Theorem example_totals : let machine := compiled in
  let rows := int32s [3; 1; 3; -1] in
  let values := int32s [5; -2; 1; 9] in
  are_rows sample_parents rows /\ (forall i, 0 <= i < 4 -> Z.abs (cell values i) <= 9) /\
  9 * 4 < word /\ is_buffer (junk 5) 5 (- (9 * 4)) (9 * 4) /\
  gives (questions_walks.fill_totals sample_parents sample_order rows values (junk 5))
    (fun totals => cells totals = [6; -2; 4; 6; 0]).
Proof. unfold are_rows. by_running. Qed.

(** ** Ranges of labels

    A node has one interval and one tier. So the ranges of all tiers together miss no node, and list none twice. *)

Theorem python_nodes_have_tiers : forall (machine : Word) table parents depths labels,
  is_accepted table parents depths labels -> forall v, 0 <= v < len parents ->
  (exists B, has_interval table labels v B) /\ exists! t, is_tier table t /\ lies_in_tier table t (cell labels v).
Proof. exact @Ranges.nodes_have_one_tier. Qed.

(** Of the nodes of tier [t], those under [u] are just those whose labels lie in one of two ranges. Those at or under
    [u] are those in one range that stop no later than [u], and also those in it that are no higher than [u]. *)
Theorem python_descendant_ranges : forall (machine : Word) table parents depths labels,
  is_accepted table parents depths labels ->
  forall u A t, 0 <= u < len parents -> has_interval table labels u A -> is_tier table t ->
  gives (questions_ranges.descendant_ranges (tier_in table t) (end_of_tier table t) (start A) (stop A))
    (fun '(a, b, c, d) => forall v, 0 <= v < len parents -> let label := cell labels v in
       a <= label < b \/ c <= label < d <-> lies_in_tier table t label /\ is_above parents u v) /\
  gives (questions_ranges.subtree_range (tier_in table t) (end_of_tier table t) (start A) (stop A))
    (fun '(a, b) => forall v B, 0 <= v < len parents -> has_interval table labels v B -> let label := cell labels v in
       let is_wanted := lies_in_tier table t label /\ at_or_above parents u v in
       (a <= label < b /\ stop B <= stop A <-> is_wanted) /\
       (a <= label < b /\ cell depths u <= cell depths v <-> is_wanted)).
Proof. split; [now apply Ranges.descendant_ranges_are_right with depths | now apply Ranges.subtree_range_is_right]. Qed.

(** Of the nodes of tier [t], those at or above [u] are just those in one range that stop no earlier than [u]. *)
Theorem python_ancestor_range : forall (machine : Word) table parents depths labels,
  is_accepted table parents depths labels ->
  forall u A t, 0 <= u < len parents -> has_interval table labels u A -> is_tier table t ->
  gives (questions_ranges.ancestor_range (tier_in table t) (end_of_tier table t) (start A) (stop A))
    (fun '(a, b) => forall v B, 0 <= v < len parents -> has_interval table labels v B -> let label := cell labels v in
       a <= label < b /\ stop A <= stop B <-> lies_in_tier table t label /\ at_or_above parents v u).
Proof. exact @Ranges.ancestor_range_is_right. Qed.

(** Node 0 has the label 1 and the interval [0,2). Its child has 0, in tier 0, and its parent 12, in tier 1. *)
Theorem example_ranges : let machine := compiled in
  let tier := tier_in small_table in let end_of := end_of_tier small_table in
  has_interval small_table sample_labels 0 (Interval 0 2) /\ is_tier small_table 0 /\ is_tier small_table 1 /\
  questions_ranges.descendant_ranges (tier 0) (end_of 0) 0 2 = Ok (0, 1, 2, 4) /\
  questions_ranges.subtree_range (tier 0) (end_of 0) 0 2 = Ok (0, 4) /\
  questions_ranges.ancestor_range (tier 1) (end_of 1) 0 2 = Ok (12, 14).
Proof. by_running. Qed.
