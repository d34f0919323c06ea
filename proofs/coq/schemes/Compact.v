(** * The compact scheme, as functions that compute

    It is the ladder whose steps are its grids. Its parameters are a precision m, with t = 2^m, and a span.
    Tier e has t lengths, all multiples of 2^e, and its intervals start on such multiples. *)

From Forebear Require Import Definitions Marking Ladder.

Definition rung_of (m e : nat) : rung := Rung (pow2 e) (pow2 e) (pow2 m).

(** The longest length of tier e. *)
Definition tier_end (m e : nat) : Z := 2 * pow2 m * pow2 e - Z.max (pow2 m) (pow2 e).

Definition top_tier (m : nat) (span : Z) : nat :=
  least (fun e => span <=? tier_end m e) (Z.to_nat (Z.log2_up span)).

Definition ladder (m : nat) (span : Z) : ladder := Ladder (up_to (rung_of m) (top_tier m span)) span.

Definition limit (m : nat) (span : Z) := limit (ladder m span).
Definition decode (m : nat) (span : Z) := decode (ladder m span).
Definition marker (m : nat) (span : Z) := marker (ladder m span).

(** ** The family form *)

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

Definition family_ladder (n d : Z) := ladder (family_precision n d) (family_span n d).

Definition family_limit (n d : Z) := Ladder.limit (family_ladder n d).
Definition family_decode (n d : Z) := Ladder.decode (family_ladder n d).
Definition family_marker (n d : Z) := Ladder.marker (family_ladder n d).
