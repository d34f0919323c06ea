(** * Section 4: any ancestry scheme gives an adjacency scheme and a universal graph *)

From Forebear Require Import Definitions Adjacency Arithmetic Forests.

(** [is_parent], over a decoder that need not compare intervals. *)
Definition one_level_up (d : Z) (decoder : Z -> Z -> bool) (a b : Z) : bool :=
  (a mod d + 1 =? b mod d) && decoder (a / d) (b / d).

Lemma depth_tells_parents d first limit F ancestry_marker decoder :
  0 <= first -> (forall u, is_node F u -> depth u <= d) ->
  labels_decide ancestor first limit F (ancestry_marker F) decoder ->
  labels_decide parent 0 (limit * d) F (marker d ancestry_marker F) (one_level_up d decoder).
Proof.
  intros ? shallow ancestry u v u_here v_here. destruct (ancestry u v u_here v_here) as (range & distinct & decides).
  assert (depths : forall w, is_node F w -> 0 <= depth w - 1 < d).
  { intros w here. pose proof (node_depth_pos F w here). specialize (shallow w here). lia. }
  apply depths in u_here, v_here. unfold marker, one_level_up.
  destruct (digits d (ancestry_marker F u) _ u_here) as [label_u depth_u].
  destruct (digits d (ancestry_marker F v) _ v_here) as [label_v depth_v].
  split; [nia | split].
  - intros same. apply distinct. congruence.
  - rewrite label_u, label_v, depth_u, depth_v, andb_true_iff, Z.eqb_eq, decides, parent_iff. intuition lia.
Qed.

Lemma parents_tell_neighbours first limit F label up :
  labels_decide parent first limit F label up ->
  labels_decide adjacent first limit F label (fun a b => up a b || up b a).
Proof.
  intros parents u v u_here v_here. unfold adjacent. rewrite orb_true_iff.
  pose proof (parents u v u_here v_here). pose proof (parents v u v_here u_here). tauto.
Qed.

Lemma any_adjacency_scheme n d first limit ancestry_marker decoder : 0 <= first ->
  labeling_scheme ancestor n d first limit ancestry_marker decoder ->
  labeling_scheme adjacent n d 0 (limit * d) (marker d ancestry_marker)
    (fun a b => one_level_up d decoder a b || one_level_up d decoder b a).
Proof.
  intros ? scheme F member.
  apply parents_tell_neighbours, depth_tells_parents with first; [easy | apply member | now apply scheme].
Qed.

Lemma adjacency_scheme n d first limit ancestry_marker decode : 0 <= first ->
  labeling_scheme ancestor n d first limit ancestry_marker (is_ancestor decode) ->
  labeling_scheme adjacent n d 0 (limit * d) (marker d ancestry_marker) (is_adjacent d decode).
Proof. exact (any_adjacency_scheme n d first limit ancestry_marker (is_ancestor decode)). Qed.

Lemma labels_make_a_graph n d order adjacency_marker decode :
  labeling_scheme adjacent n d 0 order adjacency_marker (is_adjacent d decode) ->
  universal_graph n d order (is_adjacent d decode).
Proof.
  intros scheme. split; [ | split].
  - intros a b. apply orb_comm.
  - intros a. unfold is_adjacent, is_parent. now destruct (Z.eqb_spec (a mod d + 1) (a mod d)); [lia | ].
  - intros F member. exists (adjacency_marker F). now apply scheme.
Qed.
