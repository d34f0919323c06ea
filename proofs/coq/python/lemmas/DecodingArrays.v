(** * `decode_all` and `compare_all`, on any table and any arrays *)

From Forebear Require Import Rules Fill UsableTables Decoding.

Lemma all_below_succ (holds : Z -> Prop) i : 0 <= i ->
  (forall j, 0 <= j < i + 1 -> holds j) <-> (forall j, 0 <= j < i -> holds j) /\ holds i.
Proof.
  intros. split; [intros all; split; intros; apply all; lia | ].
  intros [earlier ?] j ?. destruct (Z.eq_dec j i) as [-> | ]; [easy | apply earlier; lia].
Qed.

Local Opaque core_decoding.decode core_arithmetic.encloses.

Section Machine.
  Context {machine : Word} (table : TierTable.record) (typed : is_table table).
  Notation span := (TierTable.span table).
  Notation is_accepted := (core_decoding.is_usable table = Ok true).

  Lemma decode_all_ok labels starts stops :
    0 <= len labels \/ 0 <= len starts -> can_hold starts 0 span -> can_hold stops 0 span ->
    gives (core_decoding.decode_all table labels starts stops) (fun '(are_labels, starts', stops') =>
      len starts' = len starts /\ len stops' = len stops /\
      (are_labels = true <-> is_accepted /\ len starts = len labels /\ len stops = len labels /\
         forall i, 0 <= i < len labels -> rule table (cell labels i) <> None) /\
      (are_labels = true -> forall i, 0 <= i < len labels ->
         rule table (cell labels i) = Some (Interval (cell starts' i) (cell stops' i)))).
  Proof.
    unfold can_hold. intros. enter. steps. by_call is_usable_decides; [easy | ]. intros ok [verdict is_usable].
    steps; [intuition (lia || discriminate) | ]. specialize (is_usable ltac:(lia)).
    apply wp_for_up with (I := fun i '(a, b, are_labels) => same_type starts a /\ same_type stops b /\
      (are_labels = true <-> forall j, 0 <= j < i -> rule table (cell labels j) <> None) /\
      forall j, 0 <= j < i -> rule table (cell labels j) = interval_or_none (cell a j) (cell b j));
      unfold same_type; [lia | intuition lia | | ].
    - intros i [[a b] are_labels] ? (? & ? & so_far & written). steps.
      by_call decode_ok; [easy | ]. intros [x y] decoded. pose proof decoded as [? ?]. steps.
      rewrite !all_below_succ, <- so_far, (is_label_iff _ _ _ _ decoded), !cell_same by easy.
      do 2 (split; [easy | ]). split; [clear; lia | split; [ | easy]].
      intros. rewrite !cell_other by lia. auto.
    - intros [[a b] are_labels] (? & ? & all & written). steps. do 2 (split; [easy | ]).
      rewrite verdict, all. split; [split; [intros; repeat split; easy || lia | easy] | ].
      intros each i here. specialize (each i here). rewrite written in * by easy.
      unfold interval_or_none in *. now destruct (_ <? _).
  Qed.

  Lemma compare_all_ok outer inner answers : 0 <= len answers -> can_hold answers 0 1 ->
    gives (core_decoding.compare_all table outer inner answers) (fun '(are_labels, answers') =>
      (are_labels = true <-> is_accepted /\ len outer = len answers /\ len inner = len answers /\
         forall i, 0 <= i < len answers -> rule table (cell outer i) <> None /\ rule table (cell inner i) <> None) /\
      (are_labels = true -> forall i, 0 <= i < len answers ->
         cell answers' i = Z.b2z (is_ancestor (rule table) (cell outer i) (cell inner i)))).
  Proof.
    unfold can_hold. intros. enter. steps. by_call is_usable_decides; [easy | ]. intros ok [verdict is_usable].
    steps; [intuition (lia || discriminate) | ]. specialize (is_usable ltac:(lia)).
    apply wp_for_up with (I := fun i '(a, are_labels) => same_type answers a /\
      (are_labels = true <->
         forall j, 0 <= j < i -> rule table (cell outer j) <> None /\ rule table (cell inner j) <> None) /\
      (are_labels = true ->
         forall j, 0 <= j < i -> cell a j = Z.b2z (is_ancestor (rule table) (cell outer j) (cell inner j))));
      unfold same_type; [easy | intuition lia | | ].
    - intros i [a are_labels] ? (? & so_far & written).
      steps. by_call decode_ok; [easy | ]. intros [x y] at_outer.
      steps. by_call decode_ok; [easy | ]. intros [x' y'] at_inner.
      steps. by_call encloses_ok; [eassumption .. | ]. intros answer right_answer. cbv beta in right_answer. steps.
      rewrite !all_below_succ, <- so_far, (is_label_iff _ _ _ _ at_outer), (is_label_iff _ _ _ _ at_inner) by easy.
      split; [easy | split; [clear; lia | ]]. intros [? []%andb_prop]%andb_prop. split.
      + intros. rewrite cell_other by lia. auto.
      + rewrite cell_same. f_equal. apply right_answer; now apply Z.ltb_lt.
    - intros [a are_labels] (? & all & written). steps. split; [ | easy].
      rewrite verdict, all. split; [intros; do 3 (split; [lia | ]) | ]; easy.
  Qed.
End Machine.
