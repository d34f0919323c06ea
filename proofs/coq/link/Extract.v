(** * The functions of the theorems, as an OCaml program to hold against the Python

    Numbers stay Coq's own binary integers, so no arithmetic is swapped for another. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Forebear Require Import Definitions Ladder.
From Forebear Require Paper Preorder Compact Tight Adjacency.

Record scheme := Scheme {
  settings : list Z;
  label_limit : Z;
  decode_label : Z -> option interval;
  label_nodes : forest -> node -> Z;
  roots_end : forest -> list Z
}.

Definition paper (n d : Z) := Scheme [] (Paper.limit n d) (Paper.decode n d) (Paper.marker n d) (fun _ => []).

Definition preorder (n : Z) := Scheme [] (n * n) (Preorder.decode n) (Preorder.marker n) (fun _ => []).

(** The settings and [roots_end] show both hypotheses of the theorem [ladder_ancestry]. *)
Definition on_ladder (L : ladder) :=
  Scheme (Z.b2z (is_well_formed L) :: span L :: flat_map (fun r => [step r; grid r; width r]) (rungs L))
    (limit L) (decode L) (marker L) (fun F => [total_extent (rungs L) F]).

Definition compact_family (n d : Z) := on_ladder (Compact.family_ladder n d).
Definition compact_fitted (precision span : Z) := on_ladder (Compact.ladder (Z.to_nat precision) span).
Definition tight_family (n d : Z) := on_ladder (Tight.family_ladder n d).

Fixpoint rungs_from (numbers : list Z) : list rung :=
  match numbers with
  | step :: grid :: width :: higher => Rung step grid width :: rungs_from higher
  | _ => []
  end.

Definition given_ladder (span : Z) (numbers : list Z) := on_ladder (Ladder (rungs_from numbers) span).

Definition adjacency_labels (d : Z) (s : scheme) := Adjacency.marker d (label_nodes s).

Extraction "schemes.ml" paper preorder compact_family compact_fitted tight_family given_ladder
  adjacency_labels is_ancestor Adjacency.is_parent Adjacency.is_adjacent.
