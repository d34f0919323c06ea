(** * What the theorems mean

    This file and Theorems.v are the two that a reader must trust.

    forest, node, ancestor, depth   Section 2 of Fraigniaud and Korman's paper
    in_family n d                   the family F(n,d)
    labeling_scheme                 a marker and a decoder that is blind to the forest
    universal_graph                 a graph with every forest of F(n,d) as an induced subgraph
    separator, in_spine             the decomposition of a tree in Section 3
    Graph                           Section 4, for any family of graphs
    certificate                     what check="final" verifies
    Table                           the decoder that an index file spells out
    Index.is_right                  what a pass of "forebear certify" means *)

From Coq Require Export Bool List ZArith.
From Coq Require Import Relations.
Export ListNotations.
Open Scope Z_scope.

(** ** Forests *)

Inductive tree := Node (children : list tree).
Definition forest := list tree.

Definition sum (terms : list Z) : Z := fold_right Z.add 0 terms.

Fixpoint tree_size (T : tree) : Z :=
  let (children) := T in 1 + sum (map tree_size children).
Definition size (F : forest) : Z := sum (map tree_size F).

(** A node is the way down to it: [[2; 0]] is the first child of the third root. *)
Definition node := list nat.

Inductive is_node : forest -> node -> Prop :=
| is_root F i T : nth_error F i = Some T -> is_node F [i]
| is_below F i children u :
    nth_error F i = Some (Node children) -> is_node children u -> is_node F (i :: u).

Definition depth (u : node) : Z := Z.of_nat (length u).
Definition ancestor (u v : node) : Prop := exists way, way <> [] /\ v = u ++ way.
Definition parent (u v : node) : Prop := exists i, v = u ++ [i].
Definition adjacent (u v : node) : Prop := parent u v \/ parent v u.

Definition in_family (n d : Z) (F : forest) : Prop :=
  size F <= n /\ forall u, is_node F u -> depth u <= d.

(** ** Separators

    The nodes of a tree [T] are those of the forest [[T]]. *)

Fixpoint forest_under (F : forest) (u : node) : forest :=
  match u with
  | [] => F
  | i :: way => match nth_error F i with Some (Node children) => forest_under children way | None => [] end
  end.

Definition subtree_size (F : forest) (u : node) : Z := 1 + size (forest_under F u).

(** Without [v], the piece above it and each piece below it have at most half the nodes. *)
Definition separator (T : tree) (v : node) : Prop :=
  is_node [T] v /\
  2 * (tree_size T - subtree_size [T] v) <= tree_size T /\
  forall C, In C (forest_under [T] v) -> 2 * tree_size C <= tree_size T.

Definition upper_separator (T : tree) (v : node) : Prop :=
  separator T v /\ forall w, separator T w -> depth v <= depth w.

(** [u] is on the path from the upper separator to the root. *)
Definition in_spine (T : tree) (u : node) : Prop :=
  is_node [T] u /\ exists v, upper_separator T v /\ (u = v \/ ancestor u v).

(** ** Labeling schemes *)

(** The nodes of [F] have distinct labels from [first] up to but not including
    [limit], and the decoder tells from two labels whether the relation holds. *)
Definition labels_decide (relation : node -> node -> Prop) (first limit : Z)
    (F : forest) (label : node -> Z) (decoder : Z -> Z -> bool) : Prop :=
  forall u v, is_node F u -> is_node F v ->
    first <= label u < limit /\
    (label u = label v -> u = v) /\
    (decoder (label u) (label v) = true <-> relation u v).

Definition labeling_scheme (relation : node -> node -> Prop) (n d first limit : Z)
    (marker : forest -> node -> Z) (decoder : Z -> Z -> bool) : Prop :=
  forall F, in_family n d F -> labels_decide relation first limit F (marker F) decoder.

(** The graph is simple, and its vertices are 0 to [order - 1]. *)
Definition universal_graph (n d order : Z) (edge : Z -> Z -> bool) : Prop :=
  (forall a b, edge a b = edge b a) /\
  (forall a, edge a a = false) /\
  forall F, in_family n d F -> exists vertex, labels_decide adjacent 0 order F vertex edge.

(** ** Any family of graphs *)

Module Graph.
  Local Open Scope nat_scope.

  (** The vertices are 0 to [order - 1]. *)
  Record graph := { order : nat; edge : nat -> nat -> bool }.

  Definition simple (G : graph) : Prop :=
    forall u v, u < order G -> v < order G -> edge G u v = edge G v u /\ edge G u u = false.

  (** An adjacency scheme with labels of k bits, as the paper defines it: two nodes may share a label. *)
  Definition scheme (family : graph -> Prop) (k : nat)
      (marker : graph -> nat -> nat) (decoder : nat -> nat -> bool) : Prop :=
    forall G u v, family G -> u < order G -> v < order G ->
      marker G u < 2 ^ k /\ decoder (marker G u) (marker G v) = edge G u v.

  Definition distinct_labels (family : graph -> Prop) (marker : graph -> nat -> nat) : Prop :=
    forall G u v, family G -> u < order G -> v < order G -> marker G u = marker G v -> u = v.

  Definition induced_by (image : nat -> nat) (G host : graph) : Prop :=
    forall u v, u < order G -> v < order G ->
      image u < order host /\ (image u = image v -> u = v) /\ edge host (image u) (image v) = edge G u v.

  Definition universal (family : graph -> Prop) (host : graph) : Prop :=
    simple host /\ forall G, family G -> exists image, induced_by image G host.
End Graph.

(** ** Intervals *)

(** Half open. The relations below are those of sets wherever the intervals are non-empty. *)
Record interval := Interval { start : Z; stop : Z }.

Definition nonempty (A : interval) : Prop := start A < stop A.
Definition disjoint (A B : interval) : Prop := stop A <= start B \/ stop B <= start A.
Definition contains (A B : interval) : Prop := start A <= start B /\ stop B <= stop A.
Definition properly_contains (A B : interval) : Prop :=
  contains A B /\ (start A < start B \/ stop B < stop A).

Definition points (A : interval) (z : Z) : Prop := start A <= z < stop A.

(** The paper's Definition 1, with proper containment (erratum E3). *)
Definition ancestry_mapping (F : forest) (place : node -> interval) : Prop :=
  forall u v, is_node F u -> is_node F v ->
    (properly_contains (place u) (place v) <-> ancestor u v).

(** The decoder of both schemes. [decode] gives a label's interval, and [None] for no label. *)
Definition is_ancestor (decode : Z -> option interval) (a b : Z) : bool :=
  match decode a, decode b with
  | Some A, Some B =>
      (start A <=? start B) && (stop B <=? stop A) && ((start A <? start B) || (stop B <? stop A))
  | _, _ => false
  end.

(** ** The certificate

    Here nodes are of any type, and [parent_of] gives [None] for a root. *)

Definition well_nested {V} (present : V -> Prop) (parent_of : V -> option V)
    (place : V -> interval) : Prop :=
  forall v, present v ->
    nonempty (place v) /\
    (forall u, parent_of v = Some u -> present u /\ properly_contains (place u) (place v)) /\
    (forall w, present w -> w <> v -> parent_of w = parent_of v -> disjoint (place w) (place v)).

Definition certificate {V} (present : V -> Prop) (parent_of : V -> option V)
    (decode : Z -> option interval) (label : V -> Z) : Prop :=
  exists place,
    (forall v, present v -> decode (label v) = Some (place v)) /\
    well_nested present parent_of place.

(** One or more steps up lead from the second node to the first. *)
Definition ancestor_by {V} (parent_of : V -> option V) : V -> V -> Prop :=
  clos_trans V (fun u v => parent_of v = Some u).

Definition parent_node (v : node) : option node :=
  match removelast v with [] => None | u => Some u end.

Inductive depth_by {V} (parent_of : V -> option V) : V -> Z -> Prop :=
| root_depth v : parent_of v = None -> depth_by parent_of v 1
| child_depth u v k : parent_of v = Some u -> depth_by parent_of u k -> depth_by parent_of v (k + 1).

(** ** A saved index *)

(** "Decoding a label" in docs/index-format.md. In format version 1, a tier's step is its grid. *)
Module Table.
  Record tier := { first : Z; width : Z; grid : Z; shortest : Z; step : Z }.
  Record table := { lowest : Z; limit : Z; span : Z; tiers : list tier }.

  (** The last tier that begins at or before the label. *)
  Definition tier_of (T : table) (label : Z) : option tier :=
    fold_left (fun found t => if first t <=? label then Some t else found) (tiers T) None.

  Definition decode (T : table) (label : Z) : option interval :=
    match tier_of T label with
    | None => None
    | Some t =>
        let (row, column) := Z.div_eucl (label - first t) (width t) in
        let a := grid t * row in
        let b := a + step t * (shortest t + column) in
        if (lowest T <=? label) && (label <? limit T) && (a <? b) && (b <=? span T)
        then Some (Interval a b) else None
    end.
End Table.

Module Index.
  (** The nodes are 0 to [count - 1]. The parents are the source's, with -1 for a root. The table, the
      labels and the depths are the file's. The intervals are those that Python decodes. *)
  Record index := {
    table : Table.table;
    count : Z;
    parents : Z -> Z;
    labels : Z -> Z;
    depths : Z -> Z;
    intervals : Z -> interval
  }.

  Definition parent_of (X : index) (v : Z) : option Z :=
    let u := parents X v in if u =? -1 then None else Some u.

  Definition is_right (X : index) : Prop :=
    forall u v, 0 <= u < count X -> 0 <= v < count X ->
      let says_yes := is_ancestor (Table.decode (table X)) (labels X u) (labels X v) = true in
      (says_yes <-> ancestor_by (parent_of X) u v) /\
      (says_yes /\ depths X u + 1 = depths X v <-> parent_of X v = Some u) /\
      (labels X u = labels X v -> u = v) /\
      (u = v \/ ancestor_by (parent_of X) u v \/ ancestor_by (parent_of X) v u \/
       disjoint (intervals X u) (intervals X v)) /\
      depth_by (parent_of X) v (depths X v) /\
      Table.decode (table X) (labels X v) = Some (intervals X v).
End Index.
