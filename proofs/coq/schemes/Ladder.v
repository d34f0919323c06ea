(** * The marker and the decoder of any ladder, as functions that compute

    Only some lengths are allowed, and they come in tiers. A tier's lengths are the first [width]
    multiples of its [step] beyond the tier before, and its intervals start at multiples of its [grid]. *)

From Forebear Require Import Definitions Marking.

Record rung := Rung { step : Z; grid : Z; width : Z }.
Record ladder := Ladder { rungs : list rung; span : Z }.

(** ** The lengths *)

(** The first and the last length of a tier, if the tier before ends at [below]. *)
Definition shortest (r : rung) (below : Z) : Z := (below / step r + 1) * step r.
Definition longest (r : rung) (below : Z) : Z := (below / step r + width r) * step r.

Definition rung_at (R : list rung) (k : nat) : rung := nth k R (Rung 1 1 1).
Definition top (R : list rung) : nat := pred (length R).

(** The longest length of the first k tiers. *)
Fixpoint reach_from (below : Z) (R : list rung) (k : nat) : Z :=
  match k with
  | O => below
  | S j => longest (rung_at R j) (reach_from below R j)
  end.
Definition reach := reach_from 0.

(** Every number is positive, each grid divides the next, and the lengths reach the span. *)
Definition is_well_formed (L : ladder) : bool :=
  let R := rungs L in
  forallb (fun r => (1 <=? step r) && (1 <=? grid r) && (1 <=? width r)) R &&
  forallb (fun k => grid (rung_at R (S k)) mod grid (rung_at R k) =? 0) (seq 0 (top R)) &&
  (1 <=? span L) && (span L <=? reach R (length R)).

(** A need beyond the ladder gets the top tier, and then its forest does not fit the span. *)
Definition tier_of (R : list rung) (need : Z) : nat := least (fun k => need <=? reach R (S k)) (top R).

Definition move_up (a multiple : Z) : Z := ceil_div a multiple * multiple.
Definition round_up (R : list rung) (need : Z) : Z := move_up need (step (rung_at R (tier_of R need))).

(** The rungs of tiers 0 to [last]. *)
Definition up_to (rung_of : nat -> rung) (last : nat) : list rung := map rung_of (seq 0 (S last)).

(** ** The universe: by tier, then by start, then by length *)

Record slot := Slot { slot_tier : nat; slot_interval : interval }.

Section Universe.
  Variable span : Z.

  (** A row of labels for each start from which the tier's first length still ends within the span. *)
  Definition tier_size (r : rung) (below : Z) : Z := Z.max 0 ((span - shortest r below) / grid r + 1) * width r.

  Fixpoint size_from (below : Z) (R : list rung) : Z :=
    match R with
    | [] => 0
    | r :: higher => tier_size r below + size_from (longest r below) higher
    end.

  Fixpoint number_from (below : Z) (R : list rung) (k : nat) (A : interval) : Z :=
    match R, k with
    | [], _ => 0
    | r :: _, O => start A / grid r * width r + (stop A - start A - shortest r below) / step r
    | r :: higher, S j => tier_size r below + number_from (longest r below) higher j A
    end.

  Fixpoint decode_from (below : Z) (R : list rung) (a : Z) : option interval :=
    match R with
    | [] => None
    | r :: higher =>
        let labels := tier_size r below in
        if labels <=? a then decode_from (longest r below) higher (a - labels) else
        let first := a / width r * grid r in
        let beyond := first + shortest r below + a mod width r * step r in
        if (0 <=? a) && (beyond <=? span) then Some (Interval first beyond) else None
    end.
End Universe.

Definition limit (L : ladder) : Z := size_from (span L) 0 (rungs L).
Definition number (L : ladder) (s : slot) : Z := number_from (span L) 0 (rungs L) (slot_tier s) (slot_interval s).
Definition decode (L : ladder) : Z -> option interval := decode_from (span L) 0 (rungs L).

(** ** The marker *)

(** A tree that has been measured, and can be put at any start. *)
Record block := Block { tier : nat; extent : Z; put : Z -> marked slot }.

Definition in_tier (k : nat) (b : block) : bool := (tier b =? k)%nat.
Definition highest (blocks : list block) : nat := list_max (map tier blocks).

Section Marker.
  Variable R : list rung.

  Definition start_after (a : Z) (b : block) : Z := move_up a (grid (rung_at R (tier b))).

  (** The blocks in order from [a], each moved up to its grid; and where they end. *)
  Fixpoint row (blocks : list block) (a : Z) : list (marked slot) :=
    match blocks with
    | [] => []
    | b :: rest => put b (start_after a b) :: row rest (start_after a b + extent b)
    end.
  Definition row_end : list block -> Z -> Z := fold_left (fun a b => start_after a b + extent b).

  (** The same for blocks of so many tiers, with the highest tier first and ties in input order. *)
  Fixpoint lay_out (tiers : nat) (blocks : list block) (a : Z) : list (marked slot) :=
    match tiers with
    | O => []
    | S k =>
        let first := filter (in_tier k) blocks in
        interleave (in_tier k) blocks (row first a) (lay_out k (without (in_tier k) blocks) (row_end first a))
    end.
  Fixpoint layout_end (tiers : nat) (blocks : list block) (a : Z) : Z :=
    match tiers with
    | O => a
    | S k => layout_end k (without (in_tier k) blocks) (row_end (filter (in_tier k) blocks) a)
    end.

  Definition breadth (blocks : list block) : Z := layout_end (S (highest blocks)) blocks 0.

  (** A leaf needs a cell, and so does the parent of an only child, to contain it properly. *)
  Definition need (children : list block) : Z := breadth children + if (length children <=? 1)%nat then 1 else 0.

  Definition enclose (children : list block) : block :=
    let needed := need children in
    let k := tier_of R needed in
    let cells := round_up R needed in
    Block k cells (fun a => Mark (Slot k (Interval a (a + cells))) (lay_out (S (highest children)) children a)).

  Fixpoint measure (T : tree) : block := let (children) := T in enclose (map measure children).

  (** Where the roots end. *)
  Definition total_extent (F : forest) : Z := breadth (map measure F).

  Definition slots (F : forest) : node -> slot :=
    let roots := map measure F in mark_at (Slot O (Interval 0 0)) (lay_out (S (highest roots)) roots 0).
End Marker.

Definition fits (L : ladder) (F : forest) : Prop := total_extent (rungs L) F <= span L.

Definition marker (L : ladder) (F : forest) : node -> Z :=
  let slot_of := slots (rungs L) F in fun u => number L (slot_of u).
