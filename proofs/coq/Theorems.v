(** * The theorems about the mathematics, for every n and d

    Definitions.v says what they mean. A name such as [Paper.marker] is a function of
    schemes/Paper.v; that a scheme exists, and its size, need no trust in those files.
    The theorems about the Python are in PythonTheorems.v and QuestionTheorems.v. *)

From Coq Require Import Lia QArith.
From Forebear Require Import Definitions Marking.
From Forebear Require Paper Preorder Ladder Compact Tight Adjacency AsPrinted Checker.
From Forebear Require Certificate PaperConstants PaperUniverse PaperComposition PaperInduction.
From Forebear Require Separators PaperSpine PreorderLayout GraphFamilies CheckerIsRight.
From Forebear Require LadderLayout CompactLadder CompactFamily TightFamily LowerBound.
From Forebear Require UniversalGraph Errata Examples.
Open Scope Z_scope.

(** ** The paper's scheme *)

(** The constants c_k. *)
Theorem stretch_is_bounded : forall k, (1 <= Paper.stretch k < 3)%Q.
Proof. exact PaperConstants.stretch_range. Qed.

(** Each integer of U stands for one triplet, and the decoder finds the interval of each that has one. *)
Theorem numbering : forall n d, 1 <= d ->
  (forall a, 1 <= a < Paper.limit n d -> exists! t, Paper.numbered n d t /\ Paper.number n d t = a) /\
  (forall t, Paper.up_to_level n d (Paper.top_level n) t ->
     nonempty (Paper.interval_of d t) /\ 1 <= Paper.number n d t < Paper.limit n d /\
     Paper.decode n d (Paper.number n d t) = Some (Paper.interval_of d t)).
Proof.
  eauto 6 using PaperUniverse.each_integer_is_one_triplet, PaperUniverse.triplet_nonempty, PaperUniverse.decode_number.
Qed.

(** The four observations, for any sets of points. The inclusions need not be strict. *)
Theorem observations : forall n d k (I J : Z -> Prop) t, 1 <= d ->
  let U := Paper.within n d in
  ((forall z, ~ (I z /\ J z)) -> ~ (U k I t /\ U k J t)) /\
  (U k I t \/ U k J t -> U k (fun z => I z \/ J z) t) /\
  ((forall z, I z -> J z) -> U k I t -> U k J t) /\
  (U k I t -> U (S k) I t).
Proof. exact PaperComposition.observations. Qed.

(** For an interval, that is the U_k(A) of [Paper.maps_into]. *)
Theorem observations_apply : forall n d k A t, 1 <= d ->
  Paper.within n d k (points A) t <-> Paper.up_to_level n d k t /\ contains A (Paper.interval_of d t).
Proof. exact PaperComposition.within_interval. Qed.

(** Claim 3.1. *)
Theorem composition : forall n d k whole (parts : list (forest * interval)), 1 <= d ->
  ForallOrdPairs disjoint (map snd parts) ->
  (forall F A, In (F, A) parts -> contains whole A /\ exists L, Paper.maps_into n d k A F L) ->
  exists L, Paper.maps_into n d k whole (concat (map fst parts)) L.
Proof. exact PaperComposition.mappings_compose. Qed.

(** The first case's stronger claim, which bounds each tree and not the forest. *)
Theorem stronger_claim : forall n d, 1 <= d -> forall k F a b,
  (k <= Paper.top_level n)%nat -> (forall T, In T F -> in_family (pow2 k) d [T]) ->
  1 <= a -> a + Paper.budget k (size F) <= b <= 3 * Paper.capacity n ->
  exists L, Paper.maps_into n d k (Interval a b) F L.
Proof. exact PaperInduction.small_trees_map_into. Qed.

(** Every tree has one separator, or two of which the upper is the parent of the other. *)
Theorem separators : forall T, exists v w,
  (forall u, separator T u <-> u = v \/ u = w) /\ (v = w \/ parent v w) /\
  (forall u, upper_separator T u <-> u = v).
Proof. exact Separators.one_separator_or_two. Qed.

(** The spine has [depth v] nodes, fewer than d. Every other node is in a small tree that hangs from it. *)
Theorem spine_decomposes : forall T d k v,
  1 < tree_size T -> in_family (pow2 (S k)) d [T] -> upper_separator T v ->
  1 <= depth v < d /\
  forall u, is_node [T] u -> ~ in_spine T u ->
    exists s r, in_spine T s /\ parent s r /\ ~ in_spine T r /\ (r = u \/ ancestor r u) /\
      subtree_size [T] r <= pow2 k.
Proof. exact Separators.spine_decomposes. Qed.

(** The rule by which the marker, in [Paper.on_spine], finds the spine. *)
Theorem spine_is_heavy : forall T u,
  in_spine T u <-> is_node [T] u /\ tree_size T < 2 * subtree_size [T] u.
Proof. exact Separators.in_spine_iff. Qed.

(** The spine node v_i gets (k + 1, h_1, the sum of h-bar up to i). By the next theorem, that is in U_(k+1)(I). *)
Theorem spine_labels : forall d k T a, pow2 k < tree_size T -> forall u, in_spine T u ->
  let L := Paper.embedding d (S k) [T] a in
  let x := Paper.grid_step d (S k) in
  let hanging := without (Paper.on_spine (tree_size T)) (forest_under [T] u) in
  let h_bar := Paper.budget k (size hanging) / x + 1 in
  (upper_separator T u -> L u = Paper.Triplet (S k) (ceil_div a x) h_bar) /\
  (forall v, in_spine T v -> parent u v -> L u = Paper.Triplet (S k) (ceil_div a x) (Paper.width (L v) + h_bar)).
Proof. exact PaperSpine.spine_triplets. Qed.

(** Claim 3.2, for any interval that is at least as long as the paper asks. *)
Theorem induction_on_levels : forall n d, 1 <= d -> forall k F a b,
  (k <= Paper.top_level n)%nat -> in_family (pow2 k) d F ->
  1 <= a -> a + Paper.budget k (size F) <= b <= 3 * Paper.capacity n ->
  Paper.maps_into n d k (Interval a b) F (Paper.embedding d k F a).
Proof. exact PaperInduction.embedding_maps_into. Qed.

(** The main theorem. *)
Theorem paper_ancestry : forall n d, 1 <= n -> 1 <= d ->
  labeling_scheme ancestor n d 1 (Paper.limit n d) (Paper.marker n d) (is_ancestor (Paper.decode n d)).
Proof. intros n d ? ? F ?. now apply PaperInduction.marker_is_right. Qed.

Theorem paper_size : forall n d, 1 <= n -> 1 <= d ->
  Paper.limit n d <= 4600 * 2 ^ Z.log2_up n * d ^ 2 /\ Paper.limit n d <= 9200 * n * d ^ 2.
Proof. exact PaperUniverse.limit_bounds. Qed.

(** The same in bits, for ancestry and for adjacency. *)
Theorem paper_bits : forall n d, 1 <= n -> 1 <= d ->
  Paper.limit n d <= 2 ^ (Z.log2_up n + 2 * Z.log2_up d + 13) /\
  Paper.limit n d * d <= 2 ^ (Z.log2_up n + 3 * Z.log2_up d + 13).
Proof. exact PaperUniverse.limit_in_bits. Qed.

(** Section 4: any ancestry scheme, whatever its decoder, gives an adjacency scheme with d times the labels. *)
Theorem any_scheme_gives_adjacency : forall n d first limit marker decoder, 0 <= first ->
  labeling_scheme ancestor n d first limit marker decoder ->
  exists decoder', labeling_scheme adjacent n d 0 (limit * d) (Adjacency.marker d marker) decoder'.
Proof. eauto using UniversalGraph.any_adjacency_scheme. Qed.

Theorem paper_adjacency : forall n d, 1 <= n -> 1 <= d ->
  labeling_scheme adjacent n d 0 (Paper.limit n d * d)
    (Adjacency.marker d (Paper.marker n d)) (Adjacency.is_adjacent d (Paper.decode n d)).
Proof. intros. now apply UniversalGraph.adjacency_scheme with 1, paper_ancestry. Qed.

(** The lemma of Kannan, Naor and Rudich, for schemes with distinct labels (erratum E8). *)
Theorem schemes_are_graphs : forall (family : Graph.graph -> Prop) k, (forall G, family G -> Graph.simple G) ->
  (exists marker decoder, Graph.scheme family k marker decoder /\ Graph.distinct_labels family marker) <->
  (exists host, Graph.order host = (2 ^ k)%nat /\ Graph.universal family host).
Proof. exact GraphFamilies.schemes_are_graphs. Qed.

Theorem paper_universal_graph : forall n d, 1 <= n -> 1 <= d ->
  universal_graph n d (Paper.limit n d * d) (Adjacency.is_adjacent d (Paper.decode n d)) /\
  Paper.limit n d * d <= 9200 * n * d ^ 3.
Proof.
  intros n d n_pos d_pos. split; [ | destruct (paper_size n d n_pos d_pos); nia].
  now eapply UniversalGraph.labels_make_a_graph, paper_adjacency.
Qed.

(** The introduction's baseline, with 2 log n bits at any depth. The Python's `interval` numbers these intervals
    otherwise unless n is a power of two, and has its own theorem, [python_interval_marker]. *)
Theorem interval_ancestry : forall n d,
  labeling_scheme ancestor n d 0 (n * n) (Preorder.marker n) (is_ancestor (Preorder.decode n)).
Proof. exact PreorderLayout.marker_is_right. Qed.

(** ** Any ladder *)

(** Any well-formed ladder, and any forest whose roots end within its span. A fitted form is one such choice. *)
Theorem ladder_ancestry : forall L F, Ladder.is_well_formed L = true -> Ladder.fits L F ->
  labels_decide ancestor 0 (Ladder.limit L) F (Ladder.marker L F) (is_ancestor (Ladder.decode L)).
Proof. apply LadderLayout.marker_is_right. Qed.

(** ** The compact scheme *)

(** Any precision m, and any span that holds the roots: the fitted form is one such choice. *)
Theorem compact_fitted : forall m span F, Ladder.fits (Compact.ladder m span) F ->
  labels_decide ancestor 0 (Compact.limit m span) F
    (Compact.marker m span F) (is_ancestor (Compact.decode m span)).
Proof. apply CompactLadder.marker_is_right. Qed.

Theorem compact_fitted_size : forall m span, 0 <= span -> Compact.limit m span <= 2 * pow2 m * span.
Proof. exact CompactLadder.limit_at_most. Qed.

Theorem compact_ancestry : forall n d, 1 <= n -> 1 <= d ->
  labeling_scheme ancestor n d 0 (Compact.family_limit n d)
    (Compact.family_marker n d) (is_ancestor (Compact.family_decode n d)).
Proof. intros n d ? ? F ?. now apply compact_fitted, CompactFamily.family_fits. Qed.

Theorem compact_size : forall n d, 1 <= n -> 1 <= d -> Compact.family_limit n d <= 6 * n * d.
Proof. exact CompactFamily.family_limit_at_most. Qed.

Theorem compact_adjacency : forall n d, 1 <= n -> 1 <= d ->
  labeling_scheme adjacent n d 0 (Compact.family_limit n d * d)
    (Adjacency.marker d (Compact.family_marker n d)) (Adjacency.is_adjacent d (Compact.family_decode n d)).
Proof. intros. now apply UniversalGraph.adjacency_scheme with 0, compact_ancestry. Qed.

Theorem compact_universal_graph : forall n d, 1 <= n -> 1 <= d ->
  universal_graph n d (Compact.family_limit n d * d) (Adjacency.is_adjacent d (Compact.family_decode n d)) /\
  Compact.family_limit n d * d <= 6 * n * d ^ 2.
Proof.
  intros n d n_pos d_pos. split; [ | pose proof (compact_size n d n_pos d_pos); nia].
  now eapply UniversalGraph.labels_make_a_graph, compact_adjacency.
Qed.

(** ** The tight scheme *)

Theorem tight_ancestry : forall n d, 1 <= n -> 1 <= d ->
  labeling_scheme ancestor n d 0 (Tight.family_limit n d)
    (Tight.family_marker n d) (is_ancestor (Tight.family_decode n d)).
Proof.
  intros n d ? ? F ?. apply ladder_ancestry; auto using TightFamily.family_is_well_formed, TightFamily.family_fits.
Qed.

Theorem tight_size : forall n d, 1 <= n -> 1 <= d -> Tight.family_limit n d <= 3 * n * (Z.log2_up d + 2) ^ 2.
Proof. exact TightFamily.family_limit_at_most. Qed.

Theorem tight_at_most_compact : forall n d, Tight.family_limit n d <= Compact.family_limit n d.
Proof. intros. rewrite TightFamily.family_limit_eq. apply Z.le_min_l. Qed.

Theorem tight_adjacency : forall n d, 1 <= n -> 1 <= d ->
  labeling_scheme adjacent n d 0 (Tight.family_limit n d * d)
    (Adjacency.marker d (Tight.family_marker n d)) (Adjacency.is_adjacent d (Tight.family_decode n d)).
Proof. intros. now apply UniversalGraph.adjacency_scheme with 0, tight_ancestry. Qed.

Theorem tight_universal_graph : forall n d, 1 <= n -> 1 <= d ->
  universal_graph n d (Tight.family_limit n d * d) (Adjacency.is_adjacent d (Tight.family_decode n d)) /\
  Tight.family_limit n d * d <= 3 * n * (Z.log2_up d + 2) ^ 2 * d.
Proof.
  intros n d n_pos d_pos. split; [ | apply Z.mul_le_mono_nonneg_r, tight_size; lia].
  now eapply UniversalGraph.labels_make_a_graph, tight_adjacency.
Qed.

(** ** The lower bound *)

(** For any marker and any decoder, with distinct labels as [labeling_scheme] asks: n/1 + n/2 + ... + n/d, each
    rounded down. If nodes could share a label, one label would serve F(n,1). *)
Theorem lower_bound : forall n d first limit marker decoder,
  labeling_scheme ancestor n d first limit marker decoder -> 1 <= n -> 1 <= d ->
  sum (map (fun i => n / Z.of_nat i) (seq 1 (Z.to_nat d))) <= limit - first.
Proof. exact LowerBound.labels_needed. Qed.

(** Both bounds in bits: the shortest distinct labels have log n + Theta(log log d) of them. *)
Theorem label_bits : forall n d, 2 <= d <= n ->
  Tight.family_limit n d <= 2 ^ (Z.log2_up n + 2 * Z.log2_up (Z.log2_up d + 2) + 2) /\
  forall bits marker decoder, labeling_scheme ancestor n d 0 (2 ^ bits) marker decoder ->
    Z.log2 n + Z.log2 (Z.log2 d) - 1 <= bits.
Proof. intros n d ?. split; [apply TightFamily.limit_in_bits; lia | intros *; now apply LowerBound.bits_needed]. Qed.

(** ** Adjacency *)

(** Ancestry labels that decode to intervals, fitted ones too, tell parents and neighbours at the price of a factor d.
    For any other decoder there is [any_scheme_gives_adjacency]. *)
Theorem adjacency_from_ancestry : forall d first limit F marker decode,
  0 <= first -> (forall u, is_node F u -> depth u <= d) ->
  labels_decide ancestor first limit F (marker F) (is_ancestor decode) ->
  labels_decide parent 0 (limit * d) F (Adjacency.marker d marker F) (Adjacency.is_parent d decode) /\
  labels_decide adjacent 0 (limit * d) F (Adjacency.marker d marker F) (Adjacency.is_adjacent d decode).
Proof.
  intros * ? ? parents%(UniversalGraph.depth_tells_parents d); try easy.
  exact (conj parents (UniversalGraph.parents_tell_neighbours _ _ _ _ _ parents)).
Qed.

(** ** The certificate *)

(** For any decoder and any parent array, in any order. *)
Theorem certificate_suffices : forall count (parent_of : nat -> option nat) decode label,
  certificate (fun v => v < count)%nat parent_of decode label ->
  forall u v, (u < count)%nat -> (v < count)%nat ->
    (is_ancestor decode (label u) (label v) = true <-> ancestor_by parent_of u v).
Proof. exact Certificate.certificate_for_parent_arrays. Qed.

Theorem certificate_suffices_in_forest : forall F decode label first limit,
  certificate (is_node F) parent_node decode label ->
  (forall u, is_node F u -> first <= label u < limit) ->
  labels_decide ancestor first limit F label (is_ancestor decode).
Proof. exact Certificate.certificate_decides. Qed.

(** It raises no false alarm on any marker. *)
Theorem paper_certified : forall n d, 1 <= d -> forall F, 1 <= n -> in_family n d F ->
  certificate (is_node F) parent_node (Paper.decode n d) (Paper.marker n d F).
Proof. apply PaperInduction.marker_is_right. Qed.

Theorem ladder_certified : forall L F, Ladder.is_well_formed L = true -> Ladder.fits L F ->
  certificate (is_node F) parent_node (Ladder.decode L) (Ladder.marker L F).
Proof. apply LadderLayout.marker_is_right. Qed.

Theorem compact_certified : forall m span F, Ladder.fits (Compact.ladder m span) F ->
  certificate (is_node F) parent_node (Compact.decode m span) (Compact.marker m span F).
Proof. apply CompactLadder.marker_is_right. Qed.

(** ** The checker of "forebear certify" *)

(** For any table and any columns. Nothing is asked of the two hints, nor that the parents have no cycle. *)
Theorem checker_is_right : forall X order rank, Checker.check X order rank = Checker.Passed -> Index.is_right X.
Proof. exact CheckerIsRight.pass_is_right. Qed.

(** ** The four faults of the printed text *)

(** On the path of 3, the root and its child get one label. *)
Theorem erratum_1 :
  let F := [Node [Node [Node []]]] in
  in_family 3 3 F /\ AsPrinted.printed_marker 3 3 F [0%nat] = AsPrinted.printed_marker 3 3 F [0%nat; 0%nat].
Proof. exact Errata.path_of_3_shares_a_label. Qed.

(** On the path of 2 they get one interval, which proper containment does not mend. *)
Theorem erratum_2 :
  let F := [Node [Node []]] in
  let place u := Paper.interval_of 2 (AsPrinted.printed_marker 2 2 F u) in
  in_family 2 2 F /\ place [0%nat] = place [0%nat; 0%nat] /\ ~ ancestry_mapping F place.
Proof. exact Errata.path_of_2_shares_an_interval. Qed.

(** By Definition 1 as printed, a single node has no ancestry mapping at all. *)
Theorem erratum_3 : forall place, ~ AsPrinted.printed_ancestry_mapping [Node []] place.
Proof. exact Errata.no_printed_mapping_of_one_node. Qed.

(** With d = 1, J_3 is no integer. *)
Theorem erratum_5 : ~ exists J, (AsPrinted.printed_length_count 1 3 == inject_Z J)%Q.
Proof. exact Errata.printed_length_count_is_fractional. Qed.

(** ** Why three clarifications are needed *)

(** With n = 2 and d = 1, the triplet (1, 0, 0) is in U_1(A) for every A, so also for two disjoint ones. *)
Theorem erratum_4 : forall A, AsPrinted.in_printed_universe 2 1 1 A (Paper.Triplet 1 0 0).
Proof. exact Errata.empty_interval_is_everywhere. Qed.

(** The star of 4 is marked at level 2, and its F_1 is too large for Claim 3.2 at level 1.
    So the proof needs its [stronger_claim] there. *)
Theorem erratum_6 :
  let leaves := [Node []; Node []; Node []] in
  tree_size (Node leaves) = pow2 2 /\ pow2 1 < size (without (Paper.on_spine (pow2 2)) leaves).
Proof. exact Errata.star_of_4_hangs_too_much. Qed.

(** With shared labels, one bit decides adjacency on the path of 3, which no graph of 2 vertices holds. *)
Theorem erratum_8 :
  let path := {| Graph.order := 3; Graph.edge u v := (u =? v + 1)%nat || (v =? u + 1)%nat |} in
  Graph.simple path /\
  (exists marker decoder, Graph.scheme (eq path) 1 marker decoder) /\
  ~ exists host, Graph.order host = (2 ^ 1)%nat /\ Graph.universal (eq path) host.
Proof. exact GraphFamilies.shared_labels_give_no_graph. Qed.

(** ** The hypotheses can be met *)

Theorem example_forest :
  let F := [Node [Node [Node []]; Node []]; Node []] in
  let nodes := [[0]; [0; 0]; [0; 0; 0]; [0; 1]; [1]]%nat in
  in_family 5 3 F /\ Forall (is_node F) nodes /\ map (Paper.marker 5 3 F) nodes = [961; 38; 1; 5; 10].
Proof. exact Examples.sample_forest. Qed.

(** The example of docs/ladders.md, which is padded and rounded. *)
Theorem example_ladder :
  let L := Ladder.Ladder [Ladder.Rung 1 1 1; Ladder.Rung 2 4 2; Ladder.Rung 4 8 1] 8 in
  let F := [Node [Node []; Node [Node []]; Node [Node []]]] in
  Ladder.is_well_formed L = true /\ Ladder.fits L F /\
  map (fun u => Ladder.decode L (Ladder.marker L F u)) [[0]; [0; 0]; [0; 1]; [0; 2]]%nat =
    map Some [Interval 0 8; Interval 6 7; Interval 0 2; Interval 4 6].
Proof. now vm_compute. Qed.

Theorem example_certificate :
  certificate (fun v => v < 3)%nat (fun v => nth v [Some 2; Some 2; None]%nat None)
    (Paper.decode 3 2) (fun v => nth v [1; 3; 253] 0).
Proof. exact Examples.sample_certificate. Qed.

(** The example of docs/index-format.md passes, and is refused once a node has moved. *)
Theorem example_index :
  let column entries v := nth (Z.to_nat v) entries 0 in
  let tier first grid := Table.Build_tier first 1 grid 1 grid in
  let table := Table.Build_table 0 7 4 [tier 0 1; tier 4 2; tier 6 4] in
  let with_parents parents :=
    Index.Build_index table 5 (column parents) (column [6; 4; 0; 1; 2]) (column [1; 2; 3; 3; 2])
      (fun v => Interval (column [0; 0; 0; 1; 2] v) (column [4; 2; 1; 2; 3] v)) in
  let order := column [0; 1; 4; 2; 3] in
  let rank := column [0; 1; 3; 4; 2] in
  Checker.check (with_parents [-1; 0; 1; 1; 0]) order rank = Checker.Passed /\
  Checker.check (with_parents [-1; 0; 1; 4; 0]) order rank = Checker.Refused 3 Checker.OutsideParent.
Proof. now vm_compute. Qed.
