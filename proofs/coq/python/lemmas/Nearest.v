(** * `fill_nearest` *)

From Forebear Require Import Ancestry Stages Fill.
From Forebear Require questions_walks.

Section Nearest.
  Context {machine : Word} (parents depths is_chosen : array) (layered : is_layered parents depths).
  Notation n := (len parents).

  Let is_nearest v := is_deepest parents (fun u => cell is_chosen u <> 0 /\ at_or_above parents u v).

  Let nearest_range v answer : is_nearest v answer -> -1 <= answer <= n.
  Proof.
    pose proof (layered_size _ _ layered). intros [[[_ ?%(at_or_above_is_higher layered)] _] | [-> _]]; lia.
  Qed.

  Let nearest_step v inherited : 0 <= v < n -> is_nearest (cell parents v) inherited ->
    is_nearest v (if negb (cell is_chosen v =? 0) then v else inherited).
  Proof.
    intros here above. destruct (Z.eqb_spec (cell is_chosen v) 0); cbn [negb].
    - unfold is_nearest, is_deepest. setoid_rewrite (at_or_above_step layered _ _ here).
      destruct above as [[[] all] | [? all]]; [left | right]; (split; [auto | ]); intros u [? [-> | ?]]; try easy.
      all: now apply (all u).
    - left. split; [split; [ | apply at_itself] | ]; easy.
  Qed.

  Lemma fill_nearest_ok order rank nearest :
    is_top_down parents order rank -> len is_chosen = n -> is_buffer nearest n (-1) n ->
    gives (questions_walks.fill_nearest parents order is_chosen nearest)
      (fun nearest => forall v, 0 <= v < n -> is_nearest v (cell nearest v)).
  Proof.
    intros [length ranks cells parent_first _] ? (? & ? & ?). pose proof (layered_size _ _ layered). enter. steps.
    apply wp_for_up with (I := fun i a => same_type nearest a /\
      forall v, 0 <= v < n -> rank v < i -> is_nearest v (cell a v)); [lia | split; [easy | intros v ?%ranks;
        lia] | | ].
    - intros i a ? ((? & ? & ?) & so_far). destruct (cells i) as [here at_i]; [lia | ].
      do 2 step. set (v := cell order i) in *. destruct (layered_node _ _ layered v here) as [? _].
      specialize (parent_first v here). do 3 step. apply wp_mono with (Q := is_nearest (cell parents v)).
      { steps; [apply so_far; lia | right]. split; [easy | intros u [_ []]; lia]. }
      intros inherited own%(nearest_step _ _ here). pose proof (nearest_range _ _ own). steps.
      split; [easy | ]. intros w at_w ?. rewrite cell_updated. destruct (Z.eqb_spec w v) as [-> | other]; [easy | ].
      apply so_far; [easy | ]. destruct (ranks w at_w) as [_ found].
      enough (rank w <> i) by lia. intros <-. now apply other.
    - intros a [_ found]. steps. intros v here. apply found; [easy | ]. specialize (ranks v here). lia.
  Qed.
End Nearest.
