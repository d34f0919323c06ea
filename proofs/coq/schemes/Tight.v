(** * The family form of the tight scheme, as functions that compute

    Each tier reaches twice as far as the one before. Its grid doubles too, D times, where 2^D is at least the depth,
    and so far no length is rounded. From there on the step doubles, and the grid only at every other tier. *)

From Forebear Require Import Definitions Marking Ladder.
From Forebear Require Compact.

(** No forest of F(n,d) is deeper than n. *)
Definition doublings (n d : Z) : nat := Z.to_nat (Z.log2_up (Z.min d n)).

(** A tier has about u labels for each point of the span. *)
Definition density (D : nat) : Z := 2 ^ Z.log2_up (ceil_div (Z.of_nat D + 5) 3).

(** Tier k holds the lengths in (u 2^k, u 2^(k+1)], and tier 0 the shorter ones too. *)
Definition rung_of (D k : nat) : rung :=
  let beyond := (k - D)%nat in
  Rung (pow2 beyond) (pow2 (k - beyond / 2)) (density D * if (k =? 0)%nat then 2 else pow2 (k - beyond)).

(** For n nodes and h levels below the roots. Rounding costs t / (t - h), the first D tiers pad by (2u + 1) / 2u each,
    and all later ones together by u / (u - 1). *)
Definition span_for (n h : Z) (D : nat) : Z :=
  let u := density D in
  let t := u * pow2 D in
  n * (t * ((2 * u + 1) ^ Z.of_nat D * u)) / ((t - h) * ((2 * u) ^ Z.of_nat D * (u - 1))).

Definition top_tier (D : nat) (span : Z) : nat := Z.to_nat (Z.log2_up span - Z.log2_up (density D) - 1).

Definition padded_ladder (n d : Z) : ladder :=
  let D := doublings n d in
  let span := span_for n (Z.min d n - 1) D in
  Ladder (up_to (rung_of D) (top_tier D span)) span.

(** That ladder, or the compact scheme's if it has no more labels. *)
Definition family_ladder (n d : Z) : ladder :=
  let unpadded := Compact.family_ladder n d in
  let padded := padded_ladder n d in
  if limit unpadded <=? limit padded then unpadded else padded.

Definition family_limit (n d : Z) := limit (family_ladder n d).
Definition family_decode (n d : Z) := decode (family_ladder n d).
Definition family_marker (n d : Z) := marker (family_ladder n d).
