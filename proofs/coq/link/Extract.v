(** * The functions of the theorems, as an OCaml program to hold against the Python

    Numbers stay Coq's own binary integers, so no arithmetic is swapped for another. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Forebear Require Import Definitions.
From Forebear Require Paper Compact Adjacency.

Record scheme := Scheme {
  settings : list Z;
  label_limit : Z;
  decode_label : Z -> option interval;
  label_nodes : forest -> node -> Z
}.

Definition paper (n d : Z) := Scheme [] (Paper.limit n d) (Paper.decode n d) (Paper.marker n d).

Definition family (n d : Z) :=
  Scheme [Z.of_nat (Compact.family_precision n d); Compact.family_span n d]
    (Compact.family_limit n d) (Compact.family_decode n d) (Compact.family_marker n d).

Definition fitted (precision : Z) (F : forest) :=
  let m := Z.to_nat precision in
  let span := Compact.fitted_span m F in
  Scheme [precision; span] (Compact.limit m span) (Compact.decode m span) (Compact.marker m span).

Definition adjacency_labels (d : Z) (s : scheme) := Adjacency.marker d (label_nodes s).

Extraction "schemes.ml" paper family fitted adjacency_labels is_ancestor Adjacency.is_parent Adjacency.is_adjacent.
