(** * What the markers share: rounding, searching, and ways to lay trees out *)

From Forebear Require Import Definitions.

Definition pow2 (k : nat) : Z := 2 ^ Z.of_nat k.
Definition ceil_div (a b : Z) : Z := (a + b - 1) / b.

Fixpoint least_from (test : nat -> bool) (first tries : nat) : nat :=
  match tries with
  | O => first
  | S fewer => if test first then first else least_from test (S first) fewer
  end.

(** The least number below [bound] that passes the test, or else [bound]. *)
Definition least (test : nat -> bool) (bound : nat) : nat := least_from test 0 bound.

(** A tree with a mark on each node. *)
Inductive marked (A : Type) := Mark (mark : A) (children : list (marked A)).
Arguments Mark {A}.

Definition root_mark {A} (M : marked A) : A := let (mark, _) := M in mark.

(** The mark of node [u]. [above] stands in where [u] is no node. *)
Fixpoint mark_at {A} (above : A) (marks : list (marked A)) (u : node) : A :=
  match u with
  | [] => above
  | i :: way =>
      match nth_error marks i with
      | Some (Mark mark children) => mark_at mark children way
      | None => above
      end
  end.

(** Puts the items in order from [a], each where the room of the one before ends. *)
Fixpoint side_by_side {X M} (room : X -> Z) (put : X -> Z -> M) (items : list X) (a : Z) : list M :=
  match items with
  | [] => []
  | item :: rest => put item a :: side_by_side room put rest (a + room item)
  end.

Definition without {X} (test : X -> bool) (items : list X) : list X :=
  filter (fun item => negb (test item)) items.

(** Back into input order: the results for [filter test items] and for [without test items]. *)
Fixpoint interleave {X M} (test : X -> bool) (items : list X) (chosen others : list M) : list M :=
  match items with
  | [] => []
  | item :: rest =>
      if test item
      then firstn 1 chosen ++ interleave test rest (tl chosen) others
      else firstn 1 others ++ interleave test rest chosen (tl others)
  end.
