(** * The invariant of both markers, and how embeddings are put together *)

From Forebear Require Import Definitions Marking Arithmetic Forests Certificate.

Section Embedding.
  Context {A : Type} (place : A -> interval).

  Let all_roots (P : interval -> Prop) := Forall (fun M => P (place (root_mark M))).

  (** The marks have the forest's shape, are all [allowed], and nest well within [lo, hi). *)
  Inductive embeds (allowed : A -> Prop) : forest -> list (marked A) -> Z -> Z -> Prop :=
  | embeds_nil lo hi : embeds allowed [] [] lo hi
  | embeds_cons children F mark below marks lo hi :
      allowed mark ->
      lo <= start (place mark) < stop (place mark) /\ stop (place mark) <= hi ->
      embeds allowed children below (start (place mark)) (stop (place mark)) ->
      all_roots (properly_contains (place mark)) below ->
      all_roots (disjoint (place mark)) marks ->
      embeds allowed F marks lo hi ->
      embeds allowed (Node children :: F) (Mark mark below :: marks) lo hi.

  Lemma embeds_allow (allowed allowed' : A -> Prop) F marks lo hi :
    embeds allowed F marks lo hi -> (forall mark, allowed mark -> allowed' mark) -> embeds allowed' F marks lo hi.
  Proof. induction 1; constructor; auto. Qed.

  Variable allowed : A -> Prop.

  Lemma embeds_widen F marks lo hi lo' hi' :
    embeds allowed F marks lo hi -> lo' <= lo -> hi <= hi' -> embeds allowed F marks lo' hi'.
  Proof. induction 1; constructor; auto; lia. Qed.

  Lemma embeds_roots F marks lo hi (P : interval -> Prop) :
    embeds allowed F marks lo hi ->
    (forall B, lo <= start B < stop B -> stop B <= hi -> P B) -> all_roots P marks.
  Proof. induction 1; intros within; constructor; [apply within; easy | now apply IHembeds2]. Qed.

  (** ** A root over its children *)

  Lemma embeds_node children mark below lo hi :
    allowed mark -> nonempty (place mark) ->
    embeds allowed children below lo hi ->
    start (place mark) <= lo -> hi <= stop (place mark) ->
    hi < stop (place mark) \/ (2 <= length children)%nat ->
    embeds allowed [Node children] [Mark mark below] (start (place mark)) (stop (place mark)).
  Proof.
    intros ? ? inner ? ? proper.
    apply embeds_cons; [easy | intervals | now apply embeds_widen with lo hi | | constructor | constructor].
    destruct proper as [ | two]; [apply (embeds_roots _ _ _ _ _ inner); intros; intervals | ].
    (* Of two disjoint children, neither can fill the parent. *)
    destruct inner as [ | ? F first ? others lo hi _ ? _ _ apart rest]; constructor.
    - destruct rest; [cbn in two; lia | ]. apply Forall_inv in apart. cbn in *. intervals.
    - pose proof (embeds_roots _ _ _ _ (fun B => lo <= start B < stop B /\ stop B <= hi) rest ltac:(easy)) as within.
      generalize (Forall_and apart within). apply Forall_impl. intros. intervals.
  Qed.

  (** ** Forests in disjoint intervals, as in Claim 3.1 *)

  Lemma all_interleaved {X} (test : X -> bool) P items : forall chosen others,
    all_roots P chosen -> all_roots P others -> all_roots P (interleave test items chosen others).
  Proof.
    induction items as [ | x rest IH]; intros chosen others all_chosen all_others; [constructor | ].
    cbn [interleave]. destruct (test x); [destruct all_chosen | destruct all_others]; cbn;
      try apply Forall_cons; try easy; apply IH; easy || constructor.
  Qed.

  Lemma embeds_interleave {X} (shape : X -> tree) test items lo mid hi : lo <= mid <= hi ->
    forall chosen others,
    embeds allowed (map shape (filter test items)) chosen lo mid ->
    embeds allowed (map shape (without test items)) others mid hi ->
    embeds allowed (map shape items) (interleave test items chosen others) lo hi.
  Proof.
    intros ordered. unfold without. induction items as [ | x rest IH]; [constructor | ].
    cbn [filter interleave map]. intros chosen others left_part right_part.
    destruct (test x); cbn [negb map] in *; [inversion left_part | inversion right_part]; subst;
      (constructor; [easy | lia | easy | easy | apply all_interleaved; try easy | now apply IH]).
    - apply (embeds_roots _ _ _ _ _ right_part). intros. intervals.
    - apply (embeds_roots _ _ _ _ _ left_part). intros. intervals.
  Qed.

  Lemma embeds_interleave_trees test F chosen others lo mid hi :
    embeds allowed (filter test F) chosen lo mid -> embeds allowed (without test F) others mid hi ->
    lo <= mid <= hi -> embeds allowed F (interleave test F chosen others) lo hi.
  Proof.
    intros. rewrite <- (map_id F) at 1. apply embeds_interleave with mid; now rewrite ?map_id.
  Qed.

  (** Every start is a multiple of [grid], if the first is and all the rooms are. *)
  Lemma embeds_side_by_side {X} (shape : X -> tree) room put grid items lo hi :
    (forall x, In x items -> 0 <= room x /\ (grid | room x)) ->
    (forall x a, In x items -> (grid | a) -> lo <= a -> a + room x <= hi ->
       embeds allowed [shape x] [put x a] a (a + room x)) ->
    forall a, (grid | a) -> lo <= a -> a + sum (map room items) <= hi ->
    embeds allowed (map shape items) (side_by_side room put items a) a (a + sum (map room items)).
  Proof.
    induction items as [ | x rest IH]; intros rooms each a aligned ? fits; [constructor | ].
    cbn [map side_by_side] in *. rewrite sum_cons, Z.add_assoc in *.
    destruct (rooms x (in_eq _ _)).
    assert (0 <= sum (map room rest)) by (apply sum_nonneg; intros; apply rooms; now right).
    assert (first : embeds allowed [shape x] [put x a] a (a + room x)) by (apply each; auto with datatypes; lia).
    assert (others : embeds allowed (map shape rest) (side_by_side room put rest (a + room x))
                       (a + room x) (a + room x + sum (map room rest))).
    { apply IH; auto using Z.divide_add_r with datatypes. lia. }
    inversion first; subst. constructor; [easy | lia | easy | easy | | ].
    - apply (embeds_roots _ _ _ _ _ others). intros. intervals.
    - apply (embeds_widen _ _ _ _ _ _ others); lia.
  Qed.

  (** ** From the invariant to the nodes *)

  Lemma embeds_nth F marks lo hi : embeds allowed F marks lo hi ->
    forall i children, nth_error F i = Some (Node children) ->
    exists mark below, nth_error marks i = Some (Mark mark below) /\ allowed mark /\
      (lo <= start (place mark) < stop (place mark) /\ stop (place mark) <= hi) /\
      embeds allowed children below (start (place mark)) (stop (place mark)) /\
      all_roots (properly_contains (place mark)) below.
  Proof. induction 1; intros [ | i] ? [= found]; subst; cbn; eauto 10. Qed.

  Lemma all_roots_nth P marks i M : all_roots P marks -> nth_error marks i = Some M -> P (place (root_mark M)).
  Proof. intros all found%nth_error_In. revert M found. now apply Forall_forall. Qed.

  Lemma embeds_apart F marks lo hi : embeds allowed F marks lo hi ->
    forall i j M M', i <> j -> nth_error marks i = Some M -> nth_error marks j = Some M' ->
    disjoint (place (root_mark M)) (place (root_mark M')).
  Proof.
    induction 1 as [ | ? ? ? ? ? ? ? _ _ _ _ _ apart _ IH]; intros [ | i] [ | j] M M' ? [= at_i] [= at_j]; subst.
    - easy.
    - now apply (all_roots_nth _ _ j _ apart).
    - apply or_comm. now apply (all_roots_nth _ _ i _ apart).
    - apply (IH i j); auto.
  Qed.

  Lemma embeds_each_node F u : is_node F u -> forall marks lo hi above, embeds allowed F marks lo hi ->
    let mark := mark_at above marks u in
    allowed mark /\ nonempty (place mark) /\ contains (Interval lo hi) (place mark).
  Proof.
    induction 1 as [F i [children] found | F i children u found _ IH]; intros marks lo hi above whole; cbn;
      destruct (embeds_nth _ _ _ _ whole _ _ found) as (mark & below & -> & ? & ? & inner & _).
    - split; [easy | intervals].
    - destruct (IH _ _ _ mark inner). split; [easy | intervals].
  Qed.

  Lemma embeds_child u i : u <> [] -> forall F marks lo hi above,
    embeds allowed F marks lo hi -> is_node F (u ++ [i]) ->
    is_node F u /\ properly_contains (place (mark_at above marks u)) (place (mark_at above marks (u ++ [i]))).
  Proof.
    induction u as [ | j u IH]; [easy | ]. cbn [app mark_at].
    intros _ F marks lo hi above whole (children & found & [[_ ?]%app_eq_nil | here])%is_node_cons; [easy | ].
    destruct (embeds_nth _ _ _ _ whole _ _ found) as (mark & below & -> & _ & _ & inner & proper).
    destruct u as [ | j' u].
    - split; [eauto using is_root | ]. apply is_node_cons in here as (? & child & _). cbn.
      destruct (embeds_nth _ _ _ _ inner _ _ child) as (? & ? & marked_child & _).
      rewrite marked_child. apply (all_roots_nth _ _ _ _ proper marked_child).
    - destruct (IH ltac:(easy) _ _ _ _ mark inner here). eauto using is_below.
  Qed.

  Lemma embeds_siblings u i j : i <> j -> forall F marks lo hi above,
    embeds allowed F marks lo hi -> is_node F (u ++ [i]) -> is_node F (u ++ [j]) ->
    disjoint (place (mark_at above marks (u ++ [i]))) (place (mark_at above marks (u ++ [j]))).
  Proof.
    intros distinct. induction u as [ | k u IH]; cbn [app mark_at]; intros F marks lo hi above whole
      (children & found & here)%is_node_cons (children' & found' & here')%is_node_cons;
      destruct (embeds_nth _ _ _ _ whole _ _ found) as (mark & below & at_i & _ & _ & inner & _); rewrite at_i.
    - destruct (embeds_nth _ _ _ _ whole _ _ found') as (? & ? & at_j & _). rewrite at_j.
      apply (embeds_apart _ _ _ _ whole _ _ _ _ distinct at_i at_j).
    - replace children' with children in here' by congruence.
      destruct here as [[_ ?]%app_eq_nil | ], here' as [[_ ?]%app_eq_nil | ]; try easy. eauto.
  Qed.

  Lemma embeds_well_nested F marks lo hi above :
    embeds allowed F marks lo hi -> well_nested (is_node F) parent_node (fun u => place (mark_at above marks u)).
  Proof.
    intros whole v v_here. split; [ | split].
    - apply (embeds_each_node F v v_here _ _ _ _ whole).
    - intros u [? [i ->]]%parent_node_some. now apply embeds_child with lo hi.
    - intros w w_here distinct siblings.
      destruct (exists_last (node_not_nil _ _ v_here)) as (u & i & ->).
      destruct (exists_last (node_not_nil _ _ w_here)) as (u' & j & ->).
      rewrite !parent_node_snoc in siblings. assert (u' = u) as -> by (destruct u, u'; congruence).
      apply embeds_siblings with F lo hi; congruence || easy.
  Qed.

  (** What is left for a scheme to show is that it can read its own numbers back. *)
  Lemma embeds_certified F marks lo hi above number decode first limit :
    embeds allowed F marks lo hi ->
    (forall mark, allowed mark -> contains (Interval lo hi) (place mark) ->
       first <= number mark < limit /\ decode (number mark) = Some (place mark)) ->
    let label u := number (mark_at above marks u) in
    certificate (is_node F) parent_node decode label /\
    labels_decide ancestor first limit F label (is_ancestor decode).
  Proof.
    intros whole reads_back label.
    assert (each : forall u, is_node F u ->
              first <= label u < limit /\ decode (label u) = Some (place (mark_at above marks u))).
    { intros u here. apply reads_back; apply (embeds_each_node F u here _ _ _ _ whole). }
    assert (certificate (is_node F) parent_node decode label).
    { eexists. split; [intros u here; now apply each | apply (embeds_well_nested _ _ _ _ _ whole)]. }
    split; [easy | ]. apply certificate_decides; [easy | apply each].
  Qed.
End Embedding.
