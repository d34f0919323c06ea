(** * Section 4: the lemma of Kannan, Naor and Rudich, for any family of graphs *)

From Coq Require Import Lia.
From Forebear Require Import Definitions.
Import Graph.
Open Scope nat_scope.

(** ** From a scheme to a graph *)

(** The decoder may say anything of two labels that never meet, so it is made symmetric and loop-free. *)
Definition graph_of_labels (k : nat) (decoder : nat -> nat -> bool) : graph :=
  {| order := 2 ^ k; edge a b := negb (a =? b) && (decoder a b && decoder b a) |}.

Lemma scheme_gives_graph (family : graph -> Prop) k marker decoder : (forall G, family G -> simple G) ->
  scheme family k marker decoder -> distinct_labels family marker -> universal family (graph_of_labels k decoder).
Proof.
  intros are_simple decides distinct. split.
  - intros a b _ _. cbn. now rewrite Nat.eqb_refl, (Nat.eqb_sym a), (andb_comm (decoder a b)).
  - intros G member. exists (marker G). intros u v u_here v_here. cbn.
    destruct (decides G u v member u_here v_here) as [? ->], (decides G v u member v_here u_here) as [_ ->].
    destruct (are_simple G member u v u_here v_here) as [<- no_loop].
    specialize (distinct G u v member u_here v_here). repeat split; try easy.
    destruct (Nat.eqb_spec (marker G u) (marker G v)) as [<-%distinct | ]; [easy | now destruct (edge G u v)].
Qed.

(** ** From a graph to a scheme

    The marker has to find a copy of the graph in the host. It tries every map, so no axiom of choice is needed. *)

Fixpoint words (letters length : nat) : list (list nat) :=
  match length with
  | O => [[]]
  | S shorter => flat_map (fun a => map (cons a) (words letters shorter)) (seq 0 letters)
  end.

Lemma in_words letters word : (forall a, In a word -> a < letters) -> In word (words letters (length word)).
Proof.
  induction word as [ | a rest IH]; intros small; [now left | ].
  apply in_flat_map. exists a. split; [apply in_seq; split; [lia | apply small, in_eq] | ].
  auto using in_map with datatypes.
Qed.

Definition letter (word : list nat) (u : nat) : nat := nth u word 0.

Definition is_copy (G host : graph) (image : nat -> nat) : bool :=
  forallb (fun '(u, v) =>
      (image u <? order host) && implb (image u =? image v) (u =? v) &&
      eqb (edge host (image u) (image v)) (edge G u v))
    (list_prod (seq 0 (order G)) (seq 0 (order G))).

Lemma is_copy_iff G host image : is_copy G host image = true <-> induced_by image G host.
Proof.
  unfold is_copy. rewrite forallb_forall. split; [intros each u v ? ?; specialize (each (u, v)) | intros each [u v]];
    [revert each | specialize (each u v)];
    rewrite in_prod_iff, !in_seq, !andb_true_iff, implb_true_iff, Nat.ltb_lt, !Nat.eqb_eq, eqb_true_iff.
  - intros each. apply and_assoc, each. lia.
  - intros ?. apply and_assoc, each; lia.
Qed.

Definition first_copy (host G : graph) : nat -> nat :=
  match find (fun word => is_copy G host (letter word)) (words (order host) (order G)) with
  | Some word => letter word
  | None => fun u => u
  end.

Lemma first_copy_is_induced G host image : induced_by image G host -> induced_by (first_copy host G) G host.
Proof.
  intros induced. unfold first_copy.
  destruct (find _ _) eqn:found; [now apply find_some in found as [_ ?%is_copy_iff] | ].
  set (word := map image (seq 0 (order G))).
  assert (long : length word = order G) by (unfold word; now rewrite map_length, seq_length).
  assert (spells : forall u, u < order G -> letter word u = image u).
  { intros. unfold letter. rewrite nth_indep with (d' := image 0) by lia. unfold word. now rewrite map_nth, seq_nth. }
  assert (is_copy G host (letter word) = true) by (apply is_copy_iff; intros u v ? ?; rewrite !spells; auto).
  apply find_none with (x := word) in found; [congruence | ].
  rewrite <- long. apply in_words. intros a (u & <- & ?%in_seq)%in_map_iff. apply (induced u u); lia.
Qed.

Lemma graph_gives_scheme family k host : order host = 2 ^ k -> universal family host ->
  scheme family k (first_copy host) (edge host) /\ distinct_labels family (first_copy host).
Proof.
  intros vertices [_ holds]. unfold scheme. rewrite <- vertices.
  split; intros G u v [image induced%first_copy_is_induced]%holds ? ?; now destruct (induced u v) as (? & ? & ?).
Qed.

Lemma schemes_are_graphs (family : graph -> Prop) k : (forall G, family G -> simple G) ->
  (exists marker decoder, scheme family k marker decoder /\ distinct_labels family marker) <->
  (exists host, order host = 2 ^ k /\ universal family host).
Proof.
  intros are_simple. split.
  - intros (marker & decoder & ? & ?). exists (graph_of_labels k decoder). eauto using scheme_gives_graph.
  - intros (host & ? & ?). eauto using graph_gives_scheme.
Qed.

(** ** Without distinct labels (erratum E8) *)

Lemma shared_labels_give_no_graph :
  let path := {| order := 3; edge u v := (u =? v + 1) || (v =? u + 1) |} in
  simple path /\
  (exists marker decoder, scheme (eq path) 1 marker decoder) /\
  ~ exists host, order host = 2 ^ 1 /\ universal (eq path) host.
Proof.
  intros path. split; [ | split].
  - intros [ | [ | [ | ]]] [ | [ | [ | ]]]; cbn; easy || lia.
  - exists (fun _ u => u mod 2), (fun a b => negb (a =? b)).
    intros G [ | [ | [ | ]]] [ | [ | [ | ]]] <-; cbn [order path]; try lia; cbn; auto.
  - intros (host & two & _ & holds). destruct (holds path eq_refl) as [image induced].
    destruct (induced 0 1) as (? & ? & _), (induced 1 2) as (? & ? & _), (induced 2 0) as (? & ? & _); cbn in *; lia.
Qed.
