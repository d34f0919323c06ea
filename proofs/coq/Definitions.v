(** * What the theorems mean

    This file and Theorems.v are the two that a reader must trust.

    forest, node, ancestor, depth   Section 2 of Fraigniaud and Korman's paper
    in_family n d                   the family F(n,d)
    labeling_scheme                 a marker and a decoder that is blind to the forest
    universal_graph                 a graph with every forest of F(n,d) as an induced subgraph
    certificate                     what check="final" verifies *)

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

(** ** Intervals *)

(** Half open. The relations below are those of sets wherever the intervals are non-empty. *)
Record interval := Interval { start : Z; stop : Z }.

Definition nonempty (A : interval) : Prop := start A < stop A.
Definition disjoint (A B : interval) : Prop := stop A <= start B \/ stop B <= start A.
Definition contains (A B : interval) : Prop := start A <= start B /\ stop B <= stop A.
Definition properly_contains (A B : interval) : Prop :=
  contains A B /\ (start A < start B \/ stop B < stop A).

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
