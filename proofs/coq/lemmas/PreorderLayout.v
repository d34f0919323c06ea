(** * The classic scheme is right, with n^2 labels at any depth *)

From Forebear Require Import Definitions Marking Preorder Arithmetic Forests Certificate Embedding.

Local Notation nests := (embeds (fun A : interval => A) nonempty).

Lemma mark_node children a : mark_tree (Node children) a =
  Mark (Interval a (a + tree_size (Node children))) (side_by_side tree_size mark_tree children (a + 1)).
Proof.
  cbn [mark_tree]. f_equal. generalize (a + 1). induction children as [ | C rest IH]; intros b; [easy | ].
  cbn [side_by_side]. now rewrite IH.
Qed.

Lemma trees_nest F a : (forall T, In T F -> forall b, nests [T] [mark_tree T b] b (b + tree_size T)) ->
  nests F (side_by_side tree_size mark_tree F a) a (a + size F).
Proof.
  intros each. rewrite <- (map_id F) at 1.
  apply embeds_side_by_side with (grid := 1) (lo := a) (hi := a + size F); auto using Z.divide_1_l; try easy.
  intros T _. pose proof (tree_size_pos T). split; [lia | apply Z.divide_1_l].
Qed.

Lemma tree_nests T : forall a, nests [T] [mark_tree T a] a (a + tree_size T).
Proof.
  induction T as [children IH] using tree_induction. intros a. rewrite mark_node, tree_size_node.
  pose proof (size_nonneg children). pose proof (trees_nest children (a + 1) IH) as below.
  apply embeds_cons; [intervals | intervals | | | constructor | constructor].
  - apply (embeds_widen _ _ _ _ _ _ _ _ below); intervals.
  - apply (embeds_roots _ _ _ _ _ _ _ below). intros. intervals.
Qed.

Lemma marker_is_right n d : labeling_scheme ancestor n d 0 (n * n) (marker n) (is_ancestor (decode n)).
Proof.
  intros F [small _].
  apply (embeds_certified _ _ _ _ _ _ _ (fun A => start A * n + (stop A - start A - 1)) _ _ _
           (trees_nest F 0 (fun T _ => tree_nests T))).
  intros [a b]. unfold nonempty, contains, decode. cbn [start stop]. intros ? ?.
  destruct (digits n a (b - a - 1)) as [-> ->]; [lia | ]. split; [nia | do 2 f_equal; lia].
Qed.
