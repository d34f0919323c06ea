(** * The checker behind "forebear certify"

    It keeps no state. Each test reads a few entries of the columns, so the time is linear, and
    the recursion is only as deep as the number of nodes has bits. *)

From Forebear Require Import Definitions.
Import Index.

Inductive fault :=
| NoLabel
| DecodesTo (own : interval)
| ParentIsNoNode
| OutsideParent
| WrongDepth
| NotInOrder
| NotBefore (next : Z).

Inductive verdict := Passed | Refused (v : Z) (why : fault).

Notation "earlier ;; later" := (match earlier with Passed => later | Refused v why => Refused v why end)
  (at level 61, right associativity, only parsing).

Definition demand (holds : bool) (v : Z) (why : fault) : verdict := if holds then Passed else Refused v why.

(** The first refusal among [many] numbers from [from] up. *)
Fixpoint each_from (test : Z -> verdict) (from : Z) (many : positive) : verdict :=
  match many with
  | xH => test from
  | xO half => each_from test from half ;; each_from test (from + Z.pos half) half
  | xI half => each_from test from half ;; each_from test (from + Z.pos half) half ;; test (from + Z.pos half~0)
  end.

Definition each_below (bound : Z) (test : Z -> verdict) : verdict :=
  match bound with Z.pos many => each_from test 0 many | _ => Passed end.

Section Checker.
  Variable X : index.

  (** The hints: the nodes sorted by parent and then by start, and where each node stands in that order. *)
  Variables order rank : Z -> Z.

  Definition in_range (v : Z) : bool := (0 <=? v) && (v <? count X).

  Definition decodes (v : Z) : verdict :=
    match Table.decode (table X) (labels X v) with
    | None => Refused v NoLabel
    | Some A => let B := intervals X v in demand ((start A =? start B) && (stop A =? stop B)) v (DecodesTo A)
    end.

  Definition hangs_from_parent (v : Z) : verdict :=
    match parent_of X v with
    | None => demand (depths X v =? 1) v WrongDepth
    | Some u =>
        demand (in_range u) v ParentIsNoNode ;;
        demand (is_ancestor (fun w => Some (intervals X w)) u v) v OutsideParent ;;
        demand (depths X v =? depths X u + 1) v WrongDepth
    end.

  Definition is_ranked (v : Z) : verdict :=
    let i := rank v in demand (in_range i && (order i =? v)) v NotInOrder.

  Definition precedes_next (i : Z) : verdict :=
    let v := order i in
    let w := order (i + 1) in
    demand (in_range v) v NotInOrder ;;
    match parents X v ?= parents X w with
    | Lt => Passed
    | Eq => demand (stop (intervals X v) <=? start (intervals X w)) v (NotBefore w)
    | Gt => Refused v NotInOrder
    end.

  Definition check : verdict :=
    each_below (count X) decodes ;;
    each_below (count X) hangs_from_parent ;;
    each_below (count X) is_ranked ;;
    each_below (count X - 1) precedes_next.
End Checker.
