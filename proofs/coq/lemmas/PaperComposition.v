(** * The four observations, and Claim 3.1: ancestry mappings into disjoint intervals make one ancestry mapping *)

From Forebear Require Import Definitions Marking Paper Arithmetic Forests Certificate PaperUniverse.

Lemma observations n d k (I J : Z -> Prop) t : 1 <= d ->
  ((forall z, ~ (I z /\ J z)) -> ~ (within n d k I t /\ within n d k J t)) /\
  (within n d k I t \/ within n d k J t -> within n d k (fun z => I z \/ J z) t) /\
  ((forall z, I z -> J z) -> within n d k I t -> within n d k J t) /\
  (within n d k I t -> within n d (S k) I t).
Proof.
  unfold within. intros d_pos. split; [ | pose proof (up_to_next_level n d k t); intuition auto].
  intros apart [[?%(triplet_nonempty n d d_pos) in_I] [_ in_J]]. apply (apart (start (interval_of d t))).
  split; [apply in_I | apply in_J]; unfold points; intervals.
Qed.

Lemma within_interval n d k A t : 1 <= d ->
  within n d k (points A) t <-> up_to_level n d k t /\ contains A (interval_of d t).
Proof.
  intros d_pos. unfold within, points. split; intros [member inside]; (split; [easy | ]); [ | intervals].
  apply (triplet_nonempty n d d_pos) in member.
  pose proof (inside (start (interval_of d t))). pose proof (inside (stop (interval_of d t) - 1)). intervals.
Qed.

(** In [F ++ G], the nodes of [G] have their root's number raised by the length of [F]. *)
Lemma is_node_app F G i u : is_node (F ++ G) (i :: u) ->
  if (i <? length F)%nat then is_node F (i :: u) else is_node G ((i - length F)%nat :: u).
Proof.
  destruct (Nat.ltb_spec i (length F)); rewrite !is_node_cons;
    [now rewrite nth_error_app1 | now rewrite nth_error_app2].
Qed.

Definition join {A} (count : nat) (L L' : node -> A) (u : node) : A :=
  match u with
  | i :: way => if (i <? count)%nat then L u else L' ((i - count)%nat :: way)
  | [] => L u
  end.

Lemma join_each {A} (P : A -> Prop) F G L L' :
  (forall u, is_node F u -> P (L u)) -> (forall u, is_node G u -> P (L' u)) ->
  forall u, is_node (F ++ G) u -> P (join (length F) L L' u).
Proof.
  intros in_F in_G [ | i u] here; [now apply node_not_nil in here | ].
  apply is_node_app in here. unfold join. destruct (i <? length F)%nat; auto.
Qed.

Lemma join_is_mapping {A} (place : A -> interval) F G L L' :
  ancestry_mapping F (fun u => place (L u)) -> ancestry_mapping G (fun u => place (L' u)) ->
  (forall u v, is_node F u -> is_node G v ->
     nonempty (place (L u)) /\ nonempty (place (L' v)) /\ disjoint (place (L u)) (place (L' v))) ->
  ancestry_mapping (F ++ G) (fun u => place (join (length F) L L' u)).
Proof.
  intros maps_F maps_G apart [ | i u] [ | j v] u_here v_here;
    try now (apply node_not_nil in u_here, v_here).
  apply is_node_app in u_here, v_here. unfold join.
  destruct (Nat.ltb_spec i (length F)), (Nat.ltb_spec j (length F)).
  - now apply maps_F.
  - specialize (apart _ _ u_here v_here). rewrite ancestor_cons. split; [intervals | lia].
  - specialize (apart _ _ v_here u_here). rewrite ancestor_cons. split; [intervals | lia].
  - rewrite (maps_G _ _ u_here v_here), !ancestor_cons. intuition lia.
Qed.

Lemma mappings_compose n d k whole (parts : list (forest * interval)) : 1 <= d ->
  ForallOrdPairs disjoint (map snd parts) ->
  (forall F A, In (F, A) parts -> contains whole A /\ exists L, maps_into n d k A F L) ->
  exists L, maps_into n d k whole (concat (map fst parts)) L.
Proof.
  intros d_pos apart each.
  (* The induction keeps track of the part in which each node lies. *)
  set (in_some (parts : list (forest * interval)) t :=
         up_to_level n d k t /\ exists F A, In (F, A) parts /\ contains A (interval_of d t)).
  enough (exists L, ancestry_mapping (concat (map fst parts)) (fun u => interval_of d (L u)) /\
            forall u, is_node (concat (map fst parts)) u -> in_some parts (L u)) as (L & maps & lies).
  { exists L. split; [easy | ]. intros u (? & F & A & [? _]%each & ?)%lies. split; [easy | intervals]. }
  induction parts as [ | [F A] rest IH]; cbn [map concat fst snd] in *.
  - assert (no_node : forall u, ~ is_node [] u) by (inversion 1 as [? [ | ] | ? [ | ]]; easy).
    exists (fun _ => Triplet 0 0 0). split; [intros u v []%no_node | intros u []%no_node].
  - inversion_clear apart as [ | ? ? first_apart rest_apart]. rewrite Forall_forall in first_apart.
    destruct (each F A (in_eq _ _)) as (_ & L & maps & lies).
    destruct IH as (L' & maps' & lies'); auto with datatypes.
    exists (join (length F) L L'). split.
    + apply join_is_mapping; try easy.
      intros u v [?%(triplet_nonempty n d d_pos) ?]%lies (?%(triplet_nonempty n d d_pos) & G & B & listed & ?)%lies'.
      specialize (first_apart B (in_map snd _ _ listed)). intervals.
    + apply join_each; unfold in_some.
      * intros u []%lies. eauto 6 with datatypes.
      * intros u (? & G & B & ? & ?)%lies'. eauto 6 with datatypes.
Qed.
