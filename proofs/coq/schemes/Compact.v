(** * The compact scheme, as functions that compute

    Its parameters are a precision m, with t = 2^m, and a span. Tier e has t
    lengths, all multiples of 2^e, and its intervals start on such multiples. *)

From Forebear Require Import Definitions Marking.

(** ** The ladder of lengths *)

(** The least and the greatest length of tier e, in steps of 2^e. *)
Definition shortest (m e : nat) : Z := pow2 m - ceil_div (pow2 m) (pow2 e) + 1.
Definition longest (m e : nat) : Z := 2 * pow2 m - ceil_div (pow2 m) (pow2 e).

Definition tier_of (m : nat) (need : Z) : nat :=
  least (fun e => need <=? longest m e * pow2 e) (Z.to_nat (Z.log2_up need)).

Definition round_up (m : nat) (need : Z) : Z :=
  let grid := pow2 (tier_of m need) in ceil_div need grid * grid.

(** ** The universe *)

Definition row_count (m : nat) (span : Z) (e : nat) : Z := Z.max 0 (span / pow2 e - shortest m e + 1).

(** The first label of tier e. *)
Fixpoint tier_start (m : nat) (span : Z) (e : nat) : Z :=
  match e with
  | O => 0
  | S below => tier_start m span below + row_count m span below * pow2 m
  end.

(** No tier from this one on has a row. *)
Definition tier_bound (span : Z) : nat := S (Z.to_nat (Z.log2 span)).

Definition limit (m : nat) (span : Z) : Z := tier_start m span (tier_bound span).

Record slot := Slot { slot_tier : nat; slot_interval : interval }.

Definition number (m : nat) (span : Z) (s : slot) : Z :=
  let (e, A) := s in
  tier_start m span e + start A / pow2 e * pow2 m + ((stop A - start A) / pow2 e - shortest m e).

Definition decode (m : nat) (span a : Z) : option interval :=
  let e := least (fun e => a <? tier_start m span (S e)) (tier_bound span) in
  let offset := a - tier_start m span e in
  let first := offset / pow2 m * pow2 e in
  let beyond := first + (shortest m e + offset mod pow2 m) * pow2 e in
  if (0 <=? a) && (e <? tier_bound span)%nat && (beyond <=? span)
  then Some (Interval first beyond) else None.

(** ** The marker *)

(** A tree that has been measured, and can be put at any start. *)
Record block := Block { tier : nat; extent : Z; put : Z -> marked slot }.

(** Blocks of tier at most e, side by side from [a]: highest tier first, ties in input order. *)
Fixpoint lay_out (e : nat) (blocks : list block) (a : Z) : list (marked slot) :=
  match e with
  | O => side_by_side extent put blocks a
  | S below =>
      let is_highest b := (tier b =? e)%nat in
      let highest := filter is_highest blocks in
      interleave is_highest blocks (side_by_side extent put highest a)
        (lay_out below (without is_highest blocks) (a + sum (map extent highest)))
  end.

(** A leaf needs a cell, and so does the parent of an only child, to contain it properly. *)
Definition need (children : list block) : Z :=
  sum (map extent children) + if (length children <=? 1)%nat then 1 else 0.

Definition enclose (m : nat) (children : list block) : block :=
  let e := tier_of m (need children) in
  let cells := round_up m (need children) in
  Block e cells (fun a => Mark (Slot e (Interval a (a + cells))) (lay_out e children a)).

Fixpoint measure (m : nat) (T : tree) : block :=
  let (children) := T in enclose m (map (measure m) children).

Definition total_extent (m : nat) (F : forest) : Z := sum (map extent (map (measure m) F)).

Definition slots (m : nat) (F : forest) : node -> slot :=
  let roots := map (measure m) F in
  mark_at (Slot O (Interval 0 0)) (lay_out (list_max (map tier roots)) roots 0).

Definition marker (m : nat) (span : Z) (F : forest) : node -> Z :=
  let L := slots m F in fun u => number m span (L u).

(** ** The parameters *)

Definition fitted_span (m : nat) (F : forest) : Z := Z.max 1 (total_extent m F).

(** For the whole family F(n,d), in which no forest is deeper than n. *)
Definition family_precision (n d : Z) : nat :=
  let deepest := Z.min d n in
  least (fun m => 3 * (deepest - 2) <=? 4 * pow2 m) (Z.to_nat (Z.log2_up deepest)).

(** Each level above the leaves costs a factor of at most (t + 1) / t. Past t = 256 that is
    bounded by 256 / 255 for each t / 256 levels, which keeps the exponent small. *)
Definition family_span (n d : Z) : Z :=
  let t := pow2 (family_precision n d) in
  let h := Z.min d n - 1 in
  if t <=? 256 then n * (t + 1) ^ h / t ^ h
  else let r := ceil_div (256 * h) t in n * 256 ^ r / 255 ^ r.

Definition family_limit (n d : Z) := limit (family_precision n d) (family_span n d).
Definition family_decode (n d : Z) := decode (family_precision n d) (family_span n d).
Definition family_marker (n d : Z) := marker (family_precision n d) (family_span n d).
