(** * Section 4: any ancestry scheme gives an adjacency scheme and a universal graph *)

From Forebear Require Import Definitions Adjacency Arithmetic Forests.

Section FromAncestry.
  Variables (n d first limit : Z) (ancestry_marker : forest -> node -> Z) (decode : Z -> option interval).
  Variable first_nonneg : 0 <= first.
  Variable scheme : labeling_scheme ancestor n d first limit ancestry_marker (is_ancestor decode).

  Lemma parent_scheme : labeling_scheme parent n d 0 (limit * d) (marker d ancestry_marker) (is_parent d decode).
  Proof.
    intros F member u v u_here v_here. destruct (scheme F member u v u_here v_here) as (range & distinct & decides).
    assert (depths : forall w, is_node F w -> 0 <= depth w - 1 < d).
    { intros w here. pose proof (node_depth_pos F w here). pose proof (proj2 member w here). lia. }
    apply depths in u_here, v_here. unfold marker, is_parent.
    destruct (digits d (ancestry_marker F u) _ u_here) as [label_u depth_u].
    destruct (digits d (ancestry_marker F v) _ v_here) as [label_v depth_v].
    split; [nia | split].
    - intros same. apply distinct. congruence.
    - rewrite label_u, label_v, depth_u, depth_v, andb_true_iff, Z.eqb_eq, decides, parent_iff. intuition lia.
  Qed.

  Lemma adjacency_scheme :
    labeling_scheme adjacent n d 0 (limit * d) (marker d ancestry_marker) (is_adjacent d decode).
  Proof.
    intros F member u v u_here v_here. unfold is_adjacent, adjacent. rewrite orb_true_iff.
    pose proof (parent_scheme F member u v u_here v_here). pose proof (parent_scheme F member v u v_here u_here).
    tauto.
  Qed.

  Lemma labels_make_a_universal_graph : universal_graph n d (limit * d) (is_adjacent d decode).
  Proof.
    split; [ | split].
    - intros a b. apply orb_comm.
    - intros a. unfold is_adjacent, is_parent. now destruct (Z.eqb_spec (a mod d + 1) (a mod d)); [lia | ].
    - intros F member. eexists. now apply adjacency_scheme.
  Qed.
End FromAncestry.
