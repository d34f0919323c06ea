(** * From an ancestry scheme to an adjacency scheme: the depth joins the label *)

From Forebear Require Import Definitions.

Definition marker (d : Z) (ancestry_marker : forest -> node -> Z) (F : forest) : node -> Z :=
  let label := ancestry_marker F in fun u => label u * d + (depth u - 1).

Definition is_parent (d : Z) (decode : Z -> option interval) (a b : Z) : bool :=
  (a mod d + 1 =? b mod d) && is_ancestor decode (a / d) (b / d).

Definition is_adjacent (d : Z) (decode : Z -> option interval) (a b : Z) : bool :=
  is_parent d decode a b || is_parent d decode b a.
