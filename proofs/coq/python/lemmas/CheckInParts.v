(** * The parts of the check, which threads run, accept only what `check_labels` accepts *)

From Forebear Require Import Rules CheckerIsRight Decoding DecodingArrays CheckLabels.

Section Parts.
  Context {machine : Word} (table : TierTable.record) (typed : is_table table).
  Notation span := (TierTable.span table).

  (** The certificate looks at the intervals of the nodes alone. *)
  Lemma certified_for_the_same parents depths before d place place' :
    (forall v, 0 <= v < len parents -> place' v = place v) ->
    certified_below parents depths before d place (len parents) ->
    certified_below parents depths before d place' (len parents).
  Proof.
    intros same all v here. destruct (all v here) as ((? & ? & ? & nests) & [? follows] & ?).
    split; [do 3 (split; [easy | ]) | split; [split; [easy | ] | easy]]; intros; rewrite !same by lia; auto.
  Qed.

  Lemma check_in_parts parents depths labels d before scratch :
    is_array parents -> d < word -> is_scratch table scratch ->
    let labeled := Labeled.make parents depths labels d in
    let is_slice part whole first := forall i, 0 <= i < len part -> cell part i = cell whole (first + i) in
    0 < len labels /\ len (Scratch.starts scratch) = len labels ->
    (forall v, 0 <= v < len labels -> exists first part starts stops,
       first <= v < first + len part /\ is_slice part labels first /\
       can_hold starts 0 span /\ can_hold stops 0 span /\
       gives (core_decoding.decode_all table part starts stops) (fun '(are_labels, starts, stops) =>
         are_labels = true /\
         is_slice starts (Scratch.starts scratch) first /\ is_slice stops (Scratch.stops scratch) first)) ->
    gives (core_certificate.first_loose labeled scratch) (fun loose =>
    gives (core_certificate.first_unchained parents before scratch) (fun '(unchained, _, _) =>
      loose = -1 -> unchained = -1 ->
      gives (core_certificate.check_labels table labeled before scratch) (fun '(verdict, _, _, _, _) => verdict = -1))).
  Proof.
    intros [] ? memory. pose proof memory as types. destruct scratch as [starts stops is_followed has_first].
    destruct types as (arrays & _ & _ & ? & ?). cbv zeta. project. intros [] sliced.
    assert (is_array has_first) by (rewrite Forall_forall in arrays; auto with datatypes). clear arrays.
    assert (decoded : forall v, 0 <= v < len labels ->
      core_decoding.is_usable table = Ok true /\ rule table (cell labels v) = Some (intervals_in starts stops v)).
    { intros v (first & part & a & b & ? & of_labels & ? & ? & accepted)%sliced.
      apply gives_ok in accepted as ([[? a'] b'] & run & -> & of_starts & of_stops).
      pose proof (decode_all_ok table typed part a b) as sound. rewrite run in sound.
      destruct sound as (? & ? & [(? & ? & ? & _) _] & each); [lia | easy .. | ]. split; [easy | ].
      specialize (each eq_refl (v - first)). rewrite of_labels, of_starts, of_stops, Zplus_minus in each by lia.
      apply each. lia. }
    clear sliced. assert (forall v, 0 <= v < len starts -> cell starts v < cell stops v).
    { intros v ?. destruct (decoded v) as [_ ?%decoded_is_nonempty]; [lia | easy]. }
    by_call first_loose_ok; [easy || lia .. | ]. intros loose hung.
    by_call (first_unchained_ok parents); [easy || lia .. | ]. intros [[unchained ?] ?] chained ?%hung ?%chained.
    destruct (proj1 (both_halves parents depths before starts stops is_followed has_first d)) as [[=] certified];
      [easy | ].
    by_call check_labels_ok; [easy || lia .. | ]. intros [[[[verdict ?] ?] ?] ?] [_ complete]. apply complete.
    - now apply (decoded 0).
    - project. cbn [map]. congruence.
    - intros v ?. destruct (decoded v) as [_ ->]; [lia | easy].
    - intros place same. revert certified. apply certified_for_the_same. intros v here.
      destruct (decoded v); [lia | ]. specialize (same v here). congruence.
  Qed.
End Parts.
