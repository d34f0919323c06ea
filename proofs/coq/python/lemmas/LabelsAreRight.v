(** * What the Python decodes, and what it means that its check accepts *)

From Forebear Require Import Rules CheckerIsRight UsableTables Decoding DecodingArrays SiblingChains CheckLabels.

Section Machine.
  Context {machine : Word} (table : TierTable.record) (typed : is_table table).

  Lemma decoding_is_the_rule :
    gives (core_decoding.is_usable table) (fun is_usable => is_usable = true ->
      (forall label, gives (core_decoding.decode table label) (fun '(a, b) =>
         rule table label = if a <? b then Some (Interval a b) else None)) /\
      (forall outer inner A B, rule table outer = Some A -> rule table inner = Some B ->
         core_arithmetic.encloses (start A) (stop A) (start B) (stop B) = Ok (is_ancestor (rule table) outer inner))) /\
    (forall labels starts stops,
       is_array labels -> can_hold starts 0 (TierTable.span table) -> can_hold stops 0 (TierTable.span table) ->
       gives (core_decoding.decode_all table labels starts stops) (fun '(are_labels, starts, stops) =>
         are_labels = true -> forall i, 0 <= i < len labels ->
           rule table (cell labels i) = Some (Interval (cell starts i) (cell stops i)))) /\
    (forall outer inner answers, is_array answers -> can_hold answers 0 1 ->
       gives (core_decoding.compare_all table outer inner answers) (fun '(are_labels, answers) =>
         are_labels = true -> forall i, 0 <= i < len outer ->
           cell answers i = Z.b2z (is_ancestor (rule table) (cell outer i) (cell inner i)))).
  Proof.
    split; [ | split].
    - apply (gives_mono _ _ _ (is_usable_ok table typed)). intros ok is_usable ?%is_usable. split.
      + intros. by_call decode_ok; [easy | ]. now intros [a b] [].
      + intros outer inner A B [at_outer ?]%label_is_decoding [at_inner ?]%label_is_decoding; try easy.
        eapply encloses_ok, gives_ok in at_inner as (? & -> & ->); eauto.
    - intros labels starts stops [] ? ?. by_call decode_all_ok; auto. now intros [[? ?] ?].
    - intros outer inner answers [] ?. by_call compare_all_ok; try easy.
      intros [are_labels ?] [decides written] yes. destruct (proj1 decides yes) as (_ & -> & _). auto.
  Qed.

  Lemma certified_index_is_right parents depths labels before d place :
    (forall v, 0 <= v < len parents -> rule table (cell labels v) = Some (place v)) -> usable table ->
    certified_below parents depths before d place (len parents) ->
    Index.is_right (Index.Build_index (format_of table) (len parents) (cell parents) (cell labels) (cell depths) place).
  Proof.
    intros decodes ? certified. apply certified_is_right; cbn; [easy | | ].
    - intros v [(? & _ & ? & under_parent) _]%certified. unfold Index.parent_of. cbn.
      destruct (_ =? -1) eqn:?; [lia | ]. destruct under_parent; [lia | ]. split; [lia | easy].
    - intros v w ? ?. apply (chained_siblings_are_disjoint (len parents) (cell parents) (cell before)); try easy.
      + intros u [[_ ?] ?]%decodes%label_is_decoding; easy.
      + apply certified.
      + intros a b at_a at_b ?.
        destruct (certified a at_a) as (_ & _ & before_a), (certified b at_b) as (_ & _ & before_b).
        specialize (before_a b). specialize (before_b a). lia.
  Qed.

  Lemma labels_are_right parents depths labels d before scratch :
    is_array parents -> d < word -> is_scratch table scratch ->
    let is_node v := 0 <= v < len parents in
    gives (core_certificate.check_labels table (Labeled.make parents depths labels d) before scratch)
      (fun '(verdict, starts, stops, _, _) => verdict = -1 ->
        (forall v, is_node v -> depth_by (parent_in parents) v (cell depths v) /\ cell depths v <= d) /\
        Index.is_right {|
          Index.table := format_of table; Index.count := len parents; Index.parents := cell parents;
          Index.labels := cell labels; Index.depths := cell depths;
          Index.intervals v := Interval (cell starts v) (cell stops v) |} /\
        forall (u v : Z -> Z) outer inner answers,
          is_array answers -> can_hold answers 0 1 -> len outer = len answers -> len inner = len answers ->
          (forall i, 0 <= i < len answers ->
             is_node (u i) /\ is_node (v i) /\ cell outer i = cell labels (u i) /\ cell inner i = cell labels (v i)) ->
          gives (core_decoding.compare_all table outer inner answers) (fun '(are_labels, answers) =>
            are_labels = true /\
            forall i, 0 <= i < len outer -> cell answers i <> 0 <-> ancestor_by (parent_in parents) (u i) (v i))).
  Proof.
    intros [] ? ?. cbv zeta. by_call check_labels_ok; [easy || lia .. | ].
    intros [[[[verdict starts] stops] ?] ?] [sound _] (accepted & decodes & certified)%sound. clear sound.
    pose proof (is_usable_ok table typed) as is_usable. rewrite accepted in is_usable.
    pose proof (certified_index_is_right _ _ _ _ _ _ decodes (is_usable eq_refl) certified) as right.
    split; [ | split; [exact right | ]].
    - intros v here. split; [apply (right v v here here) | apply (certified v here)].
    - intros u v outer inner answers [] ? same_length ? pairs. by_call compare_all_ok; try easy.
      intros [are_labels answers'] [decides written]. assert (are_labels = true) as ->.
      { apply decides. do 3 (split; [easy | ]). intros i (? & ? & -> & ->)%pairs. now rewrite !decodes. }
      split; [easy | ]. rewrite same_length. intros i here. rewrite written by easy.
      destruct (pairs i here) as (at_u & at_v & -> & ->). destruct (right _ _ at_u at_v) as [answer _].
      cbn in answer. etransitivity; [ | exact answer]. now destruct (is_ancestor _ _ _).
  Qed.
End Machine.
