(** * The theorems about the Python that runs

    Definitions.v and python/Vocabulary.v say what they mean, and python/Semantics.v what the Python means. Each holds
    for every word, so for compiled code and for CPython. "gives" includes that the call ends, that no index is out of
    range, that nothing overflows and that no asserted invariant fails. The examples show that the hypotheses can be
    met. *)

From Forebear Require Import Vocabulary Samples Running.
From Forebear Require LabelsAreRight CheckInParts Numbering.
From Forebear Require Survey IntervalTable IntervalScheme.
From Forebear Require Import PaperTables LadderTables.
From Forebear Require Paper paper_marker PaperMarker.
From Forebear Require Ladder Compact Tight LadderMarker LadderRounding.

(** ** The decoder, the check and the numbering

    These assume the types of the arguments, and nothing of their contents or of how their lengths compare. *)

(** On a table that `is_usable` accepts, `decode` is the format's rule, with an empty interval for an integer that is
    no label; and `encloses` on two labels' intervals is the decoder's answer. `decode_all` and `compare_all` take any
    table, and if they return True they have applied the rule at each position. *)
Theorem python_decoding_is_the_rule : forall (machine : Word) table, is_table table ->
  let rule := Table.decode (format_of table) in
  gives (core_decoding.is_usable table) (fun is_usable => is_usable = true ->
    (forall label, gives (core_decoding.decode table label) (fun '(a, b) =>
       rule label = if a <? b then Some (Interval a b) else None)) /\
    (forall outer inner A B, rule outer = Some A -> rule inner = Some B ->
       core_arithmetic.encloses (start A) (stop A) (start B) (stop B) = Ok (is_ancestor rule outer inner))) /\
  (forall labels starts stops,
     is_array labels -> can_hold starts 0 (TierTable.span table) -> can_hold stops 0 (TierTable.span table) ->
     gives (core_decoding.decode_all table labels starts stops) (fun '(are_labels, starts, stops) =>
       are_labels = true -> forall i, 0 <= i < len labels ->
         rule (cell labels i) = Some (Interval (cell starts i) (cell stops i)))) /\
  (forall outer inner answers, is_array answers -> can_hold answers 0 1 ->
     gives (core_decoding.compare_all table outer inner answers) (fun '(are_labels, answers) =>
       are_labels = true -> forall i, 0 <= i < len outer ->
         cell answers i = Z.b2z (is_ancestor rule (cell outer i) (cell inner i)))).
Proof. exact @LabelsAreRight.decoding_is_the_rule. Qed.

Theorem example_decoding : let machine := compiled in
  is_table small_table /\ core_decoding.is_usable small_table = Ok true /\
  is_array (int32s [3; 14]) /\ can_hold (junk 2) 0 (TierTable.span small_table) /\
  is_array (junk 2) /\ can_hold (junk 2) 0 1 /\
  gives (core_decoding.decode_all small_table (int32s [3; 14]) (junk 2) (junk 2))
    (fun '(are_labels, starts, stops) => are_labels = true /\ cells starts = [1; 2] /\ cells stops = [3; 6]) /\
  gives (core_decoding.compare_all small_table (int32s [12; 14]) (int32s [3; 3]) (junk 2))
    (fun '(are_labels, answers) => are_labels = true /\ cells answers = [1; 0]).
Proof. by_running. Qed.

(** Whatever the table, labels, parents, depths and hint: if `check_labels` returns ACCEPTED, which is -1, then the
    depths are true and at most [d], the index is right, and `compare_all`, on the labels of any pairs of nodes
    [u i] and [v i], answers "ancestor" for exactly the ancestor pairs. *)
Theorem python_labels_are_right : forall (machine : Word) table, is_table table ->
  forall parents depths labels d before scratch, is_array parents -> d < word -> is_scratch table scratch ->
  let is_node v := 0 <= v < len parents in
  gives (core_certificate.check_labels table (Labeled.make parents depths labels d) before scratch)
    (fun '(verdict, starts, stops, _, _) => verdict = -1 ->
      (forall v, is_node v -> depth_by (parent_in parents) v (cell depths v) /\ cell depths v <= d) /\
      Index.is_right {|
        Index.table := format_of table; Index.count := len parents; Index.parents := cell parents;
        Index.labels := cell labels; Index.depths := cell depths;
        Index.intervals v := Interval (cell starts v) (cell stops v) |} /\
      forall (u v : Z -> Z) outer inner answers,
        is_array answers -> can_hold answers 0 1 -> len outer = len answers -> len inner = len answers ->
        (forall i, 0 <= i < len answers ->
           is_node (u i) /\ is_node (v i) /\ cell outer i = cell labels (u i) /\ cell inner i = cell labels (v i)) ->
        gives (core_decoding.compare_all table outer inner answers) (fun '(are_labels, answers) =>
          are_labels = true /\
          forall i, 0 <= i < len outer -> cell answers i <> 0 <-> ancestor_by (parent_in parents) (u i) (v i))).
Proof. exact @LabelsAreRight.labels_are_right. Qed.

(** Two leaves under a root are accepted at [0,1) and [1,2). At [0,1) and [0,2), node 1 is refused. *)
Theorem example_check : let machine := compiled in
  let parents := int32s [2; 2; -1] in
  let check labels := core_certificate.check_labels small_table
    (Labeled.make parents (int32s [2; 2; 1]) (int32s labels) 2) (int32s [-1; 0; -1]) (scratch_for 3) in
  is_table small_table /\ is_array parents /\ 2 < word /\ is_scratch small_table (scratch_for 3) /\
  gives (check [0; 2; 12]) (fun '(verdict, _, _, _, _) => verdict = -1) /\
  gives (check [0; 1; 12]) (fun '(verdict, _, _, _, _) => verdict = 1).
Proof. by_running. Qed.

(** On a large forest, threads run the parts of `check_labels`. Let each position lie in a slice of the labels that
    `decode_all` has accepted, writing to the same slice of the scratch. Then `first_loose`, which writes nothing, and
    `first_unchained` both end, whatever the other finds; and if both accept, so would `check_labels`. *)
Theorem python_check_in_parts : forall (machine : Word) table, is_table table ->
  forall parents depths labels d before scratch, is_array parents -> d < word -> is_scratch table scratch ->
  let labeled := Labeled.make parents depths labels d in
  let is_slice part whole first := forall i, 0 <= i < len part -> cell part i = cell whole (first + i) in
  0 < len labels /\ len (Scratch.starts scratch) = len labels ->
  (forall v, 0 <= v < len labels -> exists first part starts stops,
     first <= v < first + len part /\ is_slice part labels first /\
     can_hold starts 0 (TierTable.span table) /\ can_hold stops 0 (TierTable.span table) /\
     gives (core_decoding.decode_all table part starts stops) (fun '(are_labels, starts, stops) =>
       are_labels = true /\
       is_slice starts (Scratch.starts scratch) first /\ is_slice stops (Scratch.stops scratch) first)) ->
  gives (core_certificate.first_loose labeled scratch) (fun loose =>
  gives (core_certificate.first_unchained parents before scratch) (fun '(unchained, _, _) =>
    loose = -1 -> unchained = -1 ->
    gives (core_certificate.check_labels table labeled before scratch) (fun '(verdict, _, _, _, _) => verdict = -1))).
Proof. exact @CheckInParts.check_in_parts. Qed.

(** The accepted forest of the last example, in slices of two labels and of one. *)
Theorem example_parts : let machine := compiled in
  let parents := int32s [2; 2; -1] in
  let scratch := Scratch.make (int32s [0; 1; 0]) (int32s [1; 2; 4]) (junk 3) (junk 4) in
  let decodes part starts stops := let memory := junk (len (int32s part)) in
    gives (core_decoding.decode_all small_table (int32s part) memory memory)
      (fun '(are_labels, a, b) => (are_labels, cells a, cells b) = (true, starts, stops)) in
  is_scratch small_table scratch /\ decodes [0; 2] [0; 1] [1; 2] /\ decodes [12] [0] [4] /\
  core_certificate.first_loose (Labeled.make parents (int32s [2; 2; 1]) (int32s [0; 2; 12]) 2) scratch = Ok (-1) /\
  gives (core_certificate.first_unchained parents (int32s [-1; 0; -1]) scratch) (fun '(verdict, _, _) => verdict = -1).
Proof. by_running. Qed.

(** Whatever a marker has produced, `number_all` gives each node -1, or the label in which the format's rule finds
    exactly that tier, row and column. *)
Theorem python_numbering_trusts_no_marker : forall (machine : Word) table tiers rows columns labels,
  is_table table -> is_array labels -> can_hold labels (-1) (TierTable.limit table - 1) ->
  let T := format_of table in
  gives (core_numbering.number_all table tiers rows columns labels) (fun '(is_numbered, labels) =>
    is_numbered = true -> forall v, 0 <= v < len tiers ->
      let label := cell labels v in
      label = -1 \/
      exists t, 0 <= cell tiers v /\ nth_error (Table.tiers T) (Z.to_nat (cell tiers v)) = Some t /\
        0 <= label < Table.limit T /\ Table.tier_of T label = Some t /\
        Z.div_eucl (label - Table.first t) (Table.width t) = (cell rows v, cell columns v)).
Proof. exact @Numbering.numbering_trusts_no_marker. Qed.

(** After one good place come a tier, a row and a column that the table does not have. *)
Theorem example_numbering : let machine := compiled in
  is_table small_table /\ is_array (junk 4) /\ can_hold (junk 4) (-1) (TierTable.limit small_table - 1) /\
  gives (core_numbering.number_all small_table
           (int32s [1; 2; 0; 0]) (int32s [1; 0; 6; 0]) (int32s [0; 0; 0; 2]) (junk 4))
    (fun '(is_numbered, labels) => is_numbered = true /\ cells labels = [14; -1; -1; -1]).
Proof. by_running. Qed.

(** ** The shape of a forest *)

(** Whatever cycles the parents form, `survey` ends. It lists exactly the nodes that have a root above them, so all
    nodes exactly when the parents are a forest; and then the depths are true. *)
Theorem python_finds_cycles : forall (machine : Word) parents, let n := len parents in
  0 <= n <= most_nodes /\ (forall v, 0 <= v < n -> -1 <= cell parents v < n) ->
  forall order depths first_child next_sibling,
  is_buffer order n 0 n -> is_buffer depths n 0 n ->
  is_buffer first_child (n + 1) (-1) n -> is_buffer next_sibling n (-1) n ->
  gives (core_shape.survey parents order depths (Links.make first_child next_sibling))
    (fun '(listed, order, depths, _, _) =>
       0 <= listed <= n /\ (listed = n <-> is_forest parents) /\
       (forall v, In v (map (cell order) (below listed)) <->
                  0 <= v < n /\ exists k, depth_by (parent_in parents) v k) /\
       (listed = n -> forall v, 0 <= v < n -> depth_by (parent_in parents) v (cell depths v))).
Proof. exact @Survey.survey_finds_cycles. Qed.

(** Nodes 0 and 1 form a cycle, with node 2 under it. Only the root 4 and its child 3 are listed. *)
Theorem example_cycle : let machine := compiled in
  let parents := int32s [1; 0; 1; 4; -1] in
  0 <= len parents <= most_nodes /\ Forall (fun u => -1 <= u < 5) (cells parents) /\
  is_buffer (junk 5) 5 0 5 /\ is_buffer (junk 6) 6 (-1) 5 /\ is_buffer (junk 5) 5 (-1) 5 /\
  gives (core_shape.survey parents (junk 5) (junk 5) (Links.make (junk 6) (junk 5)))
    (fun '(listed, order, _, _, _) => map (cell order) (below listed) = [4; 3]).
Proof. by_running. Qed.

(** ** The marker of `interval` *)

(** For every n, on every forest of F(n,d), no invariant of `place` fails, and its labels pass the check. *)
Theorem python_interval_marker : forall (machine : Word) n d parents,
  is_forest parents -> in_family n d (forest_of parents) ->
  let m := len parents in
  after_survey parents (fun order depths => forall sizes last_child tiers rows columns before,
    is_buffer sizes m 0 m -> is_buffer last_child (m + 1) (-1) m ->
    is_buffer tiers m 0 0 -> is_buffer rows m 0 m -> is_buffer columns m 0 m -> is_buffer before m (-1) m ->
    gives (core_shape.add_up_sizes parents order sizes) (fun sizes =>
    gives (schemes_interval.place checks_on parents order sizes last_child (Placement.make tiers rows columns before))
      (fun '(_, tiers, rows, columns, before) =>
         passes_the_check (IntervalTable.interval_table n) parents depths d
           (Placement.make tiers rows columns before)))).
Proof. exact @IntervalScheme.interval_marker_is_right. Qed.

(** Five nodes, which is no power of two, with children before their parents. *)
Theorem example_interval_marker : let machine := compiled in
  let parents := int32s [2; 2; -1; 0; -1] in
  let table := TierTable.make (int32s [0; 40]) (int32s [5]) (int32s [8]) (int32s [1]) (int32s [1]) (int32s [1])
    (int32s (repeat 0 40)) 0 3 0 40 5 40 in
  (is_forest parents /\ in_family 5 3 (forest_of parents)) /\
  is_buffer (junk 5) 5 (-1) 39 /\ is_buffer (junk 6) 6 (-1) 5 /\ is_scratch table (scratch_for 5) /\
  is_table table /\ format_of table = IntervalTable.interval_table 5 /\ core_decoding.is_usable table = Ok true /\
  gives (core_shape.survey parents (junk 5) (junk 5) (Links.make (junk 6) (junk 5))) (fun '(_, order, _, _, _) =>
  gives (core_shape.add_up_sizes parents order (junk 5)) (fun sizes =>
  gives (schemes_interval.place checks_on parents order sizes (junk 6)
           (Placement.make (junk 5) (junk 5) (junk 5) (junk 5))) (fun '(_, tiers, rows, columns, _) =>
  gives (core_numbering.number_all table tiers rows columns (junk 5)) (fun '(_, labels) =>
    cells labels = [9; 24; 3; 16; 32])))).
Proof. split; [exact IntervalScheme.sample_in_family | by_running]. Qed.

(** ** The marker of `paper`

    python/PaperTables.v says what the Python builds for F(n,d). [Paper.capacity] rounds n up to a power of two. *)

(** The table of tiers decodes as the paper does. `label` runs `mark` on a forest of F(n,d), at the top level and from
    the point 1. Claim 3.2 also allows any level [k] that holds the forest, and any point [a] from which the interval
    [I] lies on the line. In both cases no invariant fails, each node gets a triplet of U_k(I), and the labels pass the
    check with any true bound on the depth. *)
Theorem python_paper_marker : forall (machine : Word) n d, 1 <= d -> 6 * Paper.capacity n < word ->
  (forall label, Table.decode (paper_table n d) label = Paper.decode n d label) /\
  forall parents k a, is_forest parents ->
  let m := len parents in
  let I := Interval a (a + Paper.budget k m) in
  in_family n d (forest_of parents) /\ k = Paper.top_level n /\ a = 1 \/
  in_family (2 ^ Z.of_nat k) d (forest_of parents) /\ (k <= Paper.top_level n)%nat /\
    contains (Interval 1 (3 * Paper.capacity n)) I ->
  after_survey parents (fun order depths =>
    forall depth levels sizes first_child next_sibling starts stops tiers rows columns before,
    depth <= d -> are_levels n d m levels ->
    is_buffer sizes m 0 m -> is_buffer first_child (m + 1) (-1) m -> is_buffer next_sibling m (-1) m ->
    Forall (fun points => is_buffer points m 0 (a + 3 * m)) [starts; stops; rows; columns] ->
    is_buffer tiers m 0 255 -> is_buffer before m (-1) m ->
    gives (core_shape.add_up_sizes parents order sizes) (fun sizes =>
    gives (core_shape.link_children parents (Links.make first_child next_sibling)) (fun '(first_child, next_sibling) =>
    gives (paper_marker.mark checks_on (paper_marker.Trees.make parents order sizes first_child next_sibling depth)
             levels (paper_marker.Allotments.make starts stops) (Placement.make tiers rows columns before)
             (Z.of_nat k) a) (fun '(_, _, tiers, rows, columns, before) =>
      (forall v, 0 <= v < m ->
         let t := Paper.Triplet (Z.to_nat (cell tiers v)) (cell rows v) (cell columns v) in
         0 <= cell tiers v /\ Paper.up_to_level n d k t /\ contains I (Paper.interval_of d t)) /\
      forall bound, in_family m bound (forest_of parents) ->
        passes_the_check (paper_table n d) parents depths bound (Placement.make tiers rows columns before))))).
Proof. exact PaperMarker.paper_marker_is_right. Qed.

(** F(5,3) has the levels 0 to 3, and 7/3 stands in for c_3. Node 2 gets (2, 1, 7), and its child 0 gets (1, 1, 2). *)
Theorem example_paper_marker : let machine := compiled in
  let parents := int32s [2; 2; -1; 0; -1] in
  let levels := Levels.make (int32s [1; 2; 4; 8]) (int32s [1; 2; 9; 7]) (int32s [1; 1; 4; 3]) (int32s [1; 2; 2; 2])
    (int32s [1; 1; 1; 1]) (int32s [1; 73; 145; 163]) (int32s [1; 12; 54; 128]) 3 24 in
  let table := TierTable.make (int32s [0; 24; 900; 8730; 29594]) (int32s [24; 73; 145; 163]) (int32s [1; 12; 54; 128])
    (int32s [1; 1; 1; 1]) (int32s [1; 0; 0; 0]) (int32s [1; 1; 1; 1]) (int32s [0; 3]) 14 0 1 29594 291 29594 in
  (is_forest parents /\ in_family 5 3 (forest_of parents)) /\
  6 * Paper.capacity 5 < word /\ Paper.top_level 5 = 3%nat /\ are_levels 5 3 5 levels /\
  is_buffer (junk 5) 5 (-1) 29593 /\ is_buffer (junk 6) 6 (-1) 5 /\ is_scratch table (scratch_for 5) /\
  is_table table /\ format_of table = paper_table 5 3 /\ core_decoding.is_usable table = Ok true /\
  gives (core_shape.survey parents (junk 5) (junk 5) (Links.make (junk 6) (junk 5))) (fun '(_, order, _, _, _) =>
  gives (core_shape.add_up_sizes parents order (junk 5)) (fun sizes =>
  gives (core_shape.link_children parents (Links.make (junk 6) (junk 5))) (fun '(first_child, next_sibling) =>
  gives (paper_marker.mark checks_on (paper_marker.Trees.make parents order sizes first_child next_sibling 3) levels
           (paper_marker.Allotments.make (junk 5) (junk 5)) (Placement.make (junk 5) (junk 5) (junk 5) (junk 5)) 3 1)
    (fun '(_, _, tiers, rows, columns, _) =>
  gives (core_numbering.number_all table tiers rows columns (junk 5)) (fun '(_, labels) =>
    cells labels = [38; 5; 961; 1; 10]))))).
Proof. split; [exact IntervalScheme.sample_in_family | by_running]. Qed.

(** ** The marker of `compact` and `tight`

    python/LadderTables.v says what the Python builds from a ladder. *)

(** Take a well-formed ladder whose steps and grids are powers of two, and are 1 in tier 0, and any forest. After
    `survey` and `count_children`, `mark` returns True if the forest fits the span, and False if not. If it fits, the
    labels pass the check. *)
Theorem python_ladder_marker : forall (machine : Word) L t parents,
  is_usable_ladder L = true -> rounds_within L t -> 2 * reach_of L < word -> is_forest parents ->
  let n := len parents in
  after_survey parents (fun order depths => forall counts rungs blocks out,
    is_buffer counts (n + 1) 0 n -> are_rungs_of L t rungs -> are_blocks L n blocks -> is_ladder_placement L n out ->
    gives (core_shape.count_children parents counts) (fun counts =>
    gives (ladders_marker.mark checks_on parents order counts rungs blocks out)
      (fun '(has_fitted, _, _, _, _, _, _, tiers, rows, columns, before) =>
         (has_fitted = true <-> Ladder.fits L (forest_of parents)) /\
         (has_fitted = true -> forall d, in_family n d (forest_of parents) ->
            passes_the_check (universe L) parents depths d (Placement.make tiers rows columns before))))).
Proof. exact LadderMarker.ladder_marker. Qed.

(** The hypotheses on the ladder hold for every ladder of `compact`, which passes t = 2^precision, and for every usable
    ladder of `tight`, which passes its fineness. The two family ladders meet them, and hold each forest of F(n,d). *)
Theorem python_ladders_qualify :
  let qualifies L t := is_usable_ladder L = true /\ rounds_within L t in
  (forall m span, 1 <= span -> qualifies (Compact.ladder m span) (2 ^ Z.of_nat m)) /\
  (forall L, is_usable_ladder L = true -> qualifies L (fineness L)) /\
  forall n d, 1 <= n -> 1 <= d ->
    let compact := Compact.family_ladder n d in
    let tight := Tight.family_ladder n d in
    qualifies compact (2 ^ Z.of_nat (Compact.family_precision n d)) /\ qualifies tight (fineness tight) /\
    forall F, in_family n d F -> Ladder.fits compact F /\ Ladder.fits tight F.
Proof. exact LadderRounding.ladders_qualify. Qed.

(** Node 2 needs three points, and is rounded up to [0,4). A path of five nodes does not fit. *)
Theorem example_ladder_marker : let machine := compiled in
  let L := Compact.ladder 1 6 in
  let parents := int32s [2; 2; -1; 0; -1] in
  let rungs := Rungs.make 2 6 (int32s [0; 1]) (int32s [0; 1]) (int32s [1; 4]) (int32s [2; 6]) in
  let blocks := Blocks.make (junk 6) (junk 6) (junk 6) (junk 6) (junk 6) (junk 6) in
  let out := Placement.make (junk 5) (junk 5) (junk 5) (junk 5) in
  let after_marking parents holds :=
    gives (core_shape.survey parents (junk 5) (junk 5) (Links.make (junk 6) (junk 5))) (fun '(_, order, _, _, _) =>
    gives (core_shape.count_children parents (junk 6)) (fun counts =>
    gives (ladders_marker.mark checks_on parents order counts rungs blocks out) holds)) in
  (is_usable_ladder L = true /\ rounds_within L 2) /\ (is_forest parents /\ in_family 5 3 (forest_of parents)) /\
  2 * reach_of L < word /\ Ladder.fits L (forest_of parents) /\ universe L = format_of small_table /\
  is_buffer (junk 6) 6 0 5 /\ are_rungs_of L 2 rungs /\ are_blocks L 5 blocks /\ is_ladder_placement L 5 out /\
  after_marking parents (fun '(has_fitted, _, _, _, _, _, _, tiers, rows, columns, _) => has_fitted = true /\
    gives (core_numbering.number_all small_table tiers rows columns (junk 5)) (fun '(_, labels) =>
      cells labels = [1; 4; 12; 0; 8])) /\
  after_marking (int32s [-1; 0; 1; 2; 3]) (fun '(has_fitted, _, _, _, _, _, _, _, _, _, _) => has_fitted = false).
Proof.
  split; [now apply (LadderRounding.compact_is_usable 1) | split; [exact IntervalScheme.sample_in_family | by_running]].
Qed.
