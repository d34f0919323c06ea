(** * The paper's scheme for F(n,d), repaired, as functions that compute *)

From Coq Require Import QArith Qround.
From Forebear Require Import Definitions Marking.
Open Scope Z_scope.

(** ** The constants *)

(** log n, and n, once n is rounded up to a power of two. *)
Definition top_level (n : Z) : nat := Z.to_nat (Z.log2_up n).
Definition capacity (n : Z) : Z := pow2 (top_level n).

Definition square (i : nat) : Z := Z.of_nat i * Z.of_nat i.

(** c_k, an exact rational. *)
Fixpoint stretch (k : nat) : Q :=
  match k with
  | O => 1
  | S below => stretch below + / inject_Z (square k)
  end%Q.

(** The floor of c_k m: the cells that m nodes may take at level k. *)
Definition budget (k : nat) (m : Z) : Z := Qfloor (stretch k * inject_Z m).

(** x_i *)
Definition grid_step (d : Z) (i : nat) : Z :=
  match i with
  | O => 1
  | S below => ceil_div (pow2 below) (d * square i)
  end.

(** H_i *)
Definition start_count (n d : Z) (i : nat) : Z := 1 + 3 * capacity n * d * square i / pow2 (i - 1).

(** J_i, rounded up (erratum E5). *)
Definition length_count (d : Z) (i : nat) : Z := Qceiling (stretch i * inject_Z (2 * d * square i)).

(** Gamma_i *)
Fixpoint level_end (n d : Z) (i : nat) : Z :=
  match i with
  | O => 3 * capacity n
  | S below => level_end n d below + start_count n d i * length_count d i
  end.

Definition limit (n d : Z) : Z := level_end n d (top_level n).

(** ** The universe *)

(** (i, h, j) *)
Record triplet := Triplet { level : nat; row : Z; width : Z }.

Definition interval_of (d : Z) (t : triplet) : interval :=
  match t with
  | Triplet O h _ => Interval h (h + 1)
  | Triplet i h j => Interval (grid_step d i * h) (grid_step d i * (h + j))
  end.

(** A triplet that an integer stands for. *)
Definition numbered (n d : Z) (t : triplet) : Prop :=
  match t with
  | Triplet O h j => 1 <= h < 3 * capacity n /\ j = 0
  | Triplet i h j => (i <= top_level n)%nat /\ 0 <= h < start_count n d i /\ 0 <= j < length_count d i
  end.

(** A triplet of U of level at most k. Above level 0, j is at least 1 (erratum E4). *)
Definition up_to_level (n d : Z) (k : nat) (t : triplet) : Prop :=
  match t with
  | Triplet O h j => 1 <= h < 3 * capacity n /\ j = 0
  | Triplet i h j => (i <= k)%nat /\ 0 <= h < start_count n d i /\ 1 <= j < length_count d i
  end.

(** The triplet is in U_k(I), for any set [I] of points. *)
Definition within (n d : Z) (k : nat) (I : Z -> Prop) (t : triplet) : Prop :=
  up_to_level n d k t /\ forall z, points (interval_of d t) z -> I z.

(** [L] is an ancestry mapping of [F] into U_k(A). *)
Definition maps_into (n d : Z) (k : nat) (A : interval) (F : forest) (L : node -> triplet) : Prop :=
  ancestry_mapping F (fun u => interval_of d (L u)) /\
  forall u, is_node F u -> up_to_level n d k (L u) /\ contains A (interval_of d (L u)).

(** The integer that stands for a triplet. *)
Definition number (n d : Z) (t : triplet) : Z :=
  match t with
  | Triplet O h _ => h
  | Triplet (S below) h j => level_end n d below + h * length_count d (S below) + j
  end.

Definition decode (n d a : Z) : option interval :=
  let i := least (fun i => a <? level_end n d i) (S (top_level n)) in
  if (a <? 1) || (top_level n <? i)%nat then None else
  match i with
  | O => Some (interval_of d (Triplet O a 0))
  | S below =>
      let offset := a - level_end n d below in
      let j := offset mod length_count d i in
      if j =? 0 then None else Some (interval_of d (Triplet i (offset / length_count d i) j))
  end.

(** ** The marker *)

Section Marker.
  (** [steps_for cells x] is the paper's h-bar: the grid steps given to one forest F_i.
      It is left open here so that AsPrinted.v can run the same marker with the printed rule. *)
  Variable steps_for : Z -> Z -> Z.
  Variable d : Z.

  Definition side_by_side_at (k : nat) (put : tree -> Z -> marked triplet) :=
    side_by_side (fun T => budget k (tree_size T)) put.

  Definition on_spine (total : Z) (T : tree) : bool := total <? 2 * tree_size T.

  (** Marks, at level k + 1, the subtree [T] under a spine node of a tree of [total] nodes.
      [put] marks a tree at level k. *)
  Fixpoint spine (k : nat) (put : tree -> Z -> marked triplet) (total h1 : Z) (T : tree) :=
    let (children) := T in
    let x := grid_step d (S k) in
    let lower :=
      flat_map (fun C => if on_spine total C then [spine k put total h1 C] else []) children in
    let used := sum (map (fun M => width (root_mark M)) lower) in
    let hanging := without (on_spine total) children in
    Mark (Triplet (S k) h1 (used + steps_for (budget k (size hanging)) x))
      (interleave (on_spine total) children lower
         (side_by_side_at k put hanging (x * (h1 + used)))).

  (** A tree of at most 2^k nodes, from cell [a]. *)
  Fixpoint mark_tree (k : nat) (T : tree) (a : Z) : marked triplet :=
    match k with
    | O => Mark (Triplet O a 0) []
    | S below =>
        if tree_size T <=? pow2 below then mark_tree below T a
        else spine below (mark_tree below) (tree_size T) (ceil_div a (grid_step d k)) T
    end.

  (** The "stronger claim": any number of trees, each of at most 2^k nodes. *)
  Definition mark_small_trees (k : nat) := side_by_side_at k (mark_tree k).

  (** A forest of at most 2^k nodes. At most one of its trees is large. *)
  Fixpoint mark_forest (k : nat) (F : forest) (a : Z) : list (marked triplet) :=
    match k with
    | O => mark_small_trees O F a
    | S below =>
        let is_large T := pow2 below <? tree_size T in
        match filter is_large F with
        | [] => mark_small_trees below F a
        | large =>
            interleave is_large F (mark_small_trees k large a)
              (mark_forest below (without is_large F) (a + budget k (size large)))
        end
    end.

  Definition triplets (k : nat) (F : forest) (a : Z) : node -> triplet :=
    mark_at (Triplet O 0 0) (mark_forest k F a).
End Marker.

(** The least number of steps that cover strictly more than [cells] (errata E1 and E2). *)
Definition steps_beyond (cells x : Z) : Z := cells / x + 1.

Definition embedding := triplets steps_beyond.

Definition marker (n d : Z) (F : forest) : node -> Z :=
  let L := embedding d (top_level n) F 1 in fun u => number n d (L u).
