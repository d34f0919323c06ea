(** * Sizes, heights and ancestry in forests (Section 2) *)

From Coq Require Import Relations.
From Forebear Require Import Definitions Marking Arithmetic.

Lemma tree_induction (P : tree -> Prop) :
  (forall children, (forall C, In C children -> P C) -> P (Node children)) -> forall T, P T.
Proof.
  intros step. fix IH 1. intros [children]. apply step.
  induction children as [ | T rest IHrest]; intros C []; [subst C; apply IH | now apply IHrest].
Qed.

(** ** Sums and sizes *)

Lemma sum_cons a terms : sum (a :: terms) = a + sum terms.
Proof. reflexivity. Qed.

Lemma sum_nonneg {X} (f : X -> Z) items : (forall x, In x items -> 0 <= f x) -> 0 <= sum (map f items).
Proof.
  induction items as [ | x rest IH]; intros each; [easy | ].
  apply Z.add_nonneg_nonneg; auto with datatypes.
Qed.

Lemma term_le_sum {X} (f : X -> Z) items x : (forall x, 0 <= f x) -> In x items -> f x <= sum (map f items).
Proof.
  intros each. induction items as [ | y rest IH]; intros []; cbn [map]; rewrite sum_cons.
  - subst. pose proof (sum_nonneg f rest (fun x _ => each x)). lia.
  - specialize (each y). intuition lia.
Qed.

Lemma sum_split {X} (f : X -> Z) test items :
  sum (map f items) = sum (map f (filter test items)) + sum (map f (without test items)).
Proof.
  unfold without. induction items as [ | x rest IH]; [easy | ].
  cbn [filter]. destruct (test x); cbn [negb map]; rewrite !sum_cons; lia.
Qed.

Lemma in_without {X} (test : X -> bool) items x : In x (without test items) <-> In x items /\ test x = false.
Proof. unfold without. now rewrite filter_In, negb_true_iff. Qed.

Lemma tree_size_node children : tree_size (Node children) = 1 + size children.
Proof. reflexivity. Qed.

Lemma size_nil : size [] = 0.
Proof. reflexivity. Qed.

Lemma size_cons T F : size (T :: F) = tree_size T + size F.
Proof. reflexivity. Qed.

Lemma size_split test F : size F = size (filter test F) + size (without test F).
Proof. apply sum_split. Qed.

Lemma tree_size_pos T : 1 <= tree_size T.
Proof.
  induction T as [children IH] using tree_induction. rewrite tree_size_node.
  enough (0 <= size children) by lia. apply sum_nonneg. intros C ?%IH. lia.
Qed.

Lemma size_nonneg F : 0 <= size F.
Proof. apply sum_nonneg. intros T _. pose proof (tree_size_pos T). lia. Qed.

Lemma tree_size_le T F : In T F -> tree_size T <= size F.
Proof. apply term_le_sum. intros C. pose proof (tree_size_pos C). lia. Qed.

(** ** Heights *)

Fixpoint height (T : tree) : Z :=
  let (children) := T in 1 + fold_right Z.max 0 (map height children).

Lemma height_le children h :
  height (Node children) <= h <-> 1 <= h /\ forall C, In C children -> height C <= h - 1.
Proof.
  rewrite <- Forall_forall. cbn [height].
  induction children as [ | C rest IH]; cbn [map fold_right].
  - split; [split; [lia | constructor] | lia].
  - rewrite Forall_cons_iff, (and_comm (height C <= _)), <- and_assoc, <- IH. lia.
Qed.

Lemma height_pos T : 1 <= height T.
Proof. destruct T as [children]. now apply (height_le children). Qed.

Lemma height_child children C : In C children -> height C <= height (Node children) - 1.
Proof. now apply (height_le children). Qed.

Lemma height_le_size T : height T <= tree_size T.
Proof.
  induction T as [children IH] using tree_induction. apply height_le.
  split; [apply tree_size_pos | ]. intros C child. rewrite tree_size_node.
  pose proof (IH C child). pose proof (tree_size_le C children child). lia.
Qed.

Lemma height_le_depth T : forall F d, (forall u, is_node F u -> depth u <= d) -> In T F -> height T <= d.
Proof.
  induction T as [children IH] using tree_induction. intros F d shallow [i found]%In_nth_error.
  apply height_le. split; [apply (shallow [i]); now apply is_root with (Node children) | ].
  intros C child. apply (IH C child children); [ | easy]. intros u below.
  specialize (shallow (i :: u) (is_below _ _ _ _ found below)). unfold depth in *. cbn [length] in *. lia.
Qed.

(** ** Nodes *)

Lemma node_not_nil F u : is_node F u -> u <> [].
Proof. now destruct 1. Qed.

Lemma node_depth_pos F u : is_node F u -> 1 <= depth u.
Proof. unfold depth. destruct 1; cbn [length]; lia. Qed.

Lemma is_node_cons F i u :
  is_node F (i :: u) <->
  exists children, nth_error F i = Some (Node children) /\ (u = [] \/ is_node children u).
Proof.
  split.
  - inversion 1 as [? ? [children] | ]; eauto.
  - intros (children & found & [-> | below]); eauto using is_node.
Qed.

Lemma ancestor_cons i j u v : ancestor (i :: u) (j :: v) <-> i = j /\ ancestor u v.
Proof.
  split; [intros (way & ? & [= -> ->]); split | intros (-> & way & ? & ->)]; try easy; now exists way.
Qed.

Lemma parent_node_snoc u i : parent_node (u ++ [i]) = match u with [] => None | _ => Some u end.
Proof. unfold parent_node. rewrite removelast_last. now destruct u. Qed.

Lemma parent_node_some u v : parent_node v = Some u <-> u <> [] /\ parent u v.
Proof.
  split.
  - destruct v as [ | i above _] using rev_ind; [easy | ]. rewrite parent_node_snoc.
    destruct above; intros [= <-]. split; [easy | now exists i].
  - intros [? [i ->]]. rewrite parent_node_snoc. now destruct u.
Qed.

Lemma ancestor_by_parent_node u v : u <> [] -> ancestor_by parent_node u v <-> ancestor u v.
Proof.
  intros not_nil. split.
  - clear not_nil. induction 1 as [u v [_ [i ->]]%parent_node_some | u v w _ (a & ? & ->) _ (b & ? & ->)].
    + now exists [i].
    + exists (a ++ b). rewrite app_assoc. now destruct a.
  - intros (way & ? & ->). induction way as [ | i way IH] using rev_ind; [easy | ].
    assert (last_step : ancestor_by parent_node (u ++ way) (u ++ way ++ [i])).
    { apply t_step, parent_node_some. split; [now destruct u | exists i; apply app_assoc]. }
    destruct way; [now rewrite app_nil_r in last_step | ].
    eapply t_trans; [now apply IH | exact last_step].
Qed.

Lemma parent_iff u v : parent u v <-> ancestor u v /\ depth u + 1 = depth v.
Proof.
  unfold depth. split.
  - intros [i ->]. split; [now exists [i] | ]. rewrite app_length. cbn [length]. lia.
  - intros [(way & _ & ->) one_level]. rewrite app_length in one_level.
    destruct way as [ | i [ | ]]; cbn [length] in *; try lia. now exists i.
Qed.
