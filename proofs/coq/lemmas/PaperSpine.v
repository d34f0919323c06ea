(** * The marker gives the nodes of the spine the triplets that the paper gives them *)

From Forebear Require Import Definitions Marking Paper Arithmetic Forests Separators PaperInduction.

Lemma nth_interleaved {X M} (test : X -> bool) (f : X -> M) room put items x : test x = true ->
  forall i a, nth_error items i = Some x ->
  nth_error (interleave test items (map f (filter test items)) (side_by_side room put (without test items) a)) i
  = Some (f x).
Proof.
  intros chosen. unfold without. induction items as [ | y rest IH]; intros [ | i] a [= found]; cbn [interleave filter].
  - subst. now rewrite chosen.
  - destruct (test y); now apply IH.
Qed.

Section Spine.
  Variables (d : Z) (k : nat) (T : tree) (a : Z).
  Variable large : pow2 k < tree_size T.

  Let x := grid_step d (S k).
  Let mark := spine steps_beyond d k (mark_tree steps_beyond d k) (tree_size T) (ceil_div a x).
  Let L := embedding d (S k) [T] a.
  Let heavy := on_spine (tree_size T).

  Lemma mark_on_spine u : forall C above, u = [] \/ is_node (forest_under [C] [0%nat]) u ->
    tree_size T < 2 * subtree_size [C] (0%nat :: u) ->
    mark_at above [mark C] (0%nat :: u) = root_mark (mark (Node (forest_under [C] (0%nat :: u)))).
  Proof.
    induction u as [ | i u IH]; intros [children] above here ?; [easy | ]. destruct here as [ | here]; [easy | ].
    cbn [forest_under nth_error] in here. rewrite (subtree_size_cons _ _ _ children) in * by easy.
    destruct (subtree_in_tree _ _ _ here) as (C & found & ?). apply is_node_cons in here as (below & again & ?).
    replace C with (Node below) in * by congruence. rewrite (subtree_size_cons _ _ _ _ found) in *.
    unfold mark at 1. rewrite spine_node. cbn [mark_at nth_error forest_under].
    unfold mark_small_trees, side_by_side_at. rewrite found, (nth_interleaved _ _ _ _ _ (Node below));
      [now apply (IH (Node below) above) | apply Z.ltb_lt; lia | easy].
  Qed.

  Lemma label_on_spine u : in_spine T u -> L u = root_mark (mark (Node (forest_under [T] u))).
  Proof.
    intros [here ?]%in_spine_iff. destruct u as [ | i u]; [now apply node_not_nil in here | ].
    apply is_node_cons in here as (children & found & here). destruct i as [ | [ | ]]; try easy.
    rewrite <- (mark_on_spine u T (Triplet 0 0 0)); [ | cbn [forest_under]; now rewrite found | easy].
    unfold L, embedding, triplets. cbn [mark_forest filter]. rewrite (proj2 (Z.ltb_lt _ _) large).
    cbn [interleave mark_small_trees side_by_side_at side_by_side mark_tree].
    now rewrite (proj2 (Z.ltb_lt _ _) large), (proj2 (Z.leb_gt _ _) large).
  Qed.

  Lemma spine_triplets u : in_spine T u ->
    let h_bar := steps_beyond (budget k (size (without heavy (forest_under [T] u)))) x in
    (upper_separator T u -> L u = Triplet (S k) (ceil_div a x) h_bar) /\
    (forall v, in_spine T v -> parent u v -> L u = Triplet (S k) (ceil_div a x) (width (L v) + h_bar)).
  Proof.
    intros on_path h_bar. rewrite (label_on_spine u on_path). unfold mark. rewrite spine_node. cbn [root_mark].
    fold mark x heavy h_bar. apply in_spine_iff in on_path as [u_here _].
    pose proof (fun C => filter_In heavy C (forest_under [T] u)) as members. split.
    - intros [(_ & _ & light) _]. destruct (filter heavy _) as [ | C rest]; [easy | ].
      destruct (proj1 (members C) (in_eq _ _)) as [?%light ?%Z.ltb_lt]. lia.
    - intros v lower [i ->]. rewrite (label_on_spine _ lower). apply in_spine_iff in lower as [v_here half].
      apply is_node_under in v_here as [_ (below & found & _)%is_node_cons]; [ | eauto using node_not_nil | easy].
      rewrite subtree_size_app, (subtree_size_root _ _ _ found) in half.
      rewrite forest_under_app. cbn [forest_under]. rewrite found.
      assert (listed : In (Node below) (filter heavy (forest_under [T] u)))
        by (apply members; split; [now apply nth_error_In with i | now apply Z.ltb_lt]).
      pose proof (subtree_in_forest _ _ u_here) as whole. rewrite size_of_one in whole. unfold subtree_size in whole.
      destruct (spine_children (tree_size T) (forest_under [T] u) ltac:(lia)) as [only | [C only]];
        fold heavy in only; rewrite only in *; [easy | ].
      destruct listed as [-> | []]. cbn [map sum fold_right]. now rewrite Z.add_0_r.
  Qed.
End Spine.
