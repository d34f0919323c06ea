(** * `check_labels` never fails, and accepts exactly what is certified *)

From Forebear Require Import Rules Fill CheckerIsRight UsableTables Decoding DecodingArrays SiblingChains.

Definition intervals_in (starts stops : array) (v : Z) : interval := Interval (cell starts v) (cell stops v).

Section Certified.
  Variables (parents depths before : array) (d : Z) (place : Z -> interval).
  Notation n := (len parents).

  Definition hangs (v : Z) : Prop :=
    let u := cell parents v in
    -1 <= u < n /\ 1 <= cell depths v <= d /\ (u = -1 -> cell depths v = 1) /\
    (0 <= u -> cell depths v = cell depths u + 1 /\ properly_contains (place u) (place v)).

  (** What the check knows once it has passed the nodes below [i]. *)
  Definition certified_below (i : Z) : Prop :=
    forall v, 0 <= v < i -> hangs v /\ follows_sibling n (cell parents) (cell before) place v /\
      forall u, 0 <= u < v -> seat (cell parents) (cell before) u <> seat (cell parents) (cell before) v.
End Certified.

Section Nodes.
  Context {machine : Word} (parents depths labels before starts stops : array) (d : Z).
  Notation n := (len parents).
  Notation place := (intervals_in starts stops).
  Notation seat_of := (seat (cell parents) (cell before)).

  Variable lengths : len starts = n /\ len stops = n.
  Variable none_is_empty : forall v, 0 <= v < n -> cell starts v < cell stops v.
  Variable depths_fit : forall v, 0 <= v < n -> cell depths v <= d -> cell depths v < word.

  Lemma hangs_from_parent_ok is_followed has_first v : len depths = n -> 0 <= v < n ->
    gives (core_certificate.hangs_from_parent (Labeled.make parents depths labels d)
             (Scratch.make starts stops is_followed has_first) v)
      (fun accepts => accepts = true <-> hangs parents depths d place v).
  Proof.
    intros ? here. pose proof (none_is_empty v here). pose proof (none_is_empty (cell parents v)).
    pose proof (depths_fit v here). clear none_is_empty depths_fit.
    unfold hangs, properly_contains, contains. cbn [intervals_in start stop]. steps; project; lia.
  Qed.

  Definition are_marks (is_followed has_first : array) : Prop :=
    is_buffer is_followed n 0 1 /\ is_buffer has_first (n + 1) 0 1.

  (** The two arrays as one, with an entry for each seat. *)
  Definition mark (is_followed has_first : array) (s : Z) : Z :=
    if s <? 0 then cell has_first (position has_first (-2 - s)) else cell is_followed s.

  Lemma join_chain_ok is_followed has_first v :
    0 <= v < n -> -1 <= cell parents v < n -> are_marks is_followed has_first ->
    gives (core_certificate.join_chain parents (Scratch.make starts stops is_followed has_first) v (cell before v))
      (fun '(accepts, is_followed', has_first') =>
        (accepts = true <->
           follows_sibling n (cell parents) (cell before) place v /\ mark is_followed has_first (seat_of v) = 0) /\
        (accepts = true -> are_marks is_followed' has_first' /\ forall s, -1 - n <= s < n ->
           mark is_followed' has_first' s = if s =? seat_of v then 1 else mark is_followed has_first s)).
  Proof.
    intros here ? marks. pose proof marks as [[? []] [size []]]. pose proof (none_is_empty v here).
    clear none_is_empty depths_fit. unfold follows_sibling, seat, mark. cbn [intervals_in start stop].
    destruct (cell before v <? 0) eqn:is_first.
    - replace (-2 - cell parents v <? 0) with true by lia. replace (-2 - (-2 - _)) with (cell parents v) by lia.
      steps; try lia. split; [lia | split; [exact marks | ]]. intros s ?.
      unfold position. cbn [cell len updated].
      repeat match goal with |- context [if ?a <? 0 then _ else _] => destruct (a <? 0) eqn:? end;
        repeat destruct (_ =? _) eqn:? in |- *; lia.
    - rewrite is_first. steps; try lia. split; [lia | split; [exact marks | ]]. intros s ?.
      rewrite cell_updated. destruct (s <? 0) eqn:?, (s =? _) eqn:?; lia.
  Qed.
End Nodes.

Local Opaque core_certificate.hangs_from_parent core_certificate.join_chain.

Section Halves.
  Context {machine : Word} (parents depths labels before starts stops is_followed has_first : array) (d : Z).
  Notation n := (len parents).
  Notation place := (intervals_in starts stops).
  Notation seat_of := (seat (cell parents) (cell before)).
  Notation labeled := (Labeled.make parents depths labels d).
  Notation scratch := (Scratch.make starts stops is_followed has_first).

  Variable is_counted : 0 <= n.
  Variable marks_fit : is_array has_first /\ can_hold is_followed 0 1 /\ can_hold has_first 0 1.
  Variable none_is_empty : forall v, 0 <= v < len starts -> cell starts v < cell stops v.
  Variable depths_fit : forall v, 0 <= v < n -> cell depths v <= d -> cell depths v < word.

  Definition all_hang : Prop :=
    (len depths = n /\ len starts = n /\ len stops = n) /\ forall v, 0 <= v < n -> hangs parents depths d place v.

  Lemma first_loose_ok :
    gives (core_certificate.first_loose labeled scratch) (fun verdict => verdict = -1 <-> all_hang).
  Proof.
    unfold all_hang. enter. steps; try lia.
    apply wp_for_up with (I := fun i _ => forall v, 0 <= v < i -> hangs parents depths d place v); [easy | lia | | ].
    - intros v [] here so_far. steps.
      by_call hangs_from_parent_ok; [lia | intros; apply none_is_empty; lia | easy || lia .. | ].
      intros ok hung. cbv beta in hung. steps.
      + split; [lia | ]. intros [_ all]. apply all, hung in here. lia.
      + apply all_below_succ; [easy | ]. split; [easy | apply hung; lia].
    - intros [] ?. steps. split; [split; [lia | easy] | easy].
  Qed.

  Definition chained_below (i : Z) : Prop :=
    forall v, 0 <= v < i -> -1 <= cell parents v < n /\ follows_sibling n (cell parents) (cell before) place v /\
      forall u, 0 <= u < v -> seat_of u <> seat_of v.

  Definition all_are_chained : Prop :=
    (len before = n /\ len starts = n /\ len stops = n /\ len is_followed = n /\ len has_first = n + 1) /\
    chained_below n.

  Lemma first_unchained_ok :
    gives (core_certificate.first_unchained parents before scratch)
      (fun '(verdict, _, _) => verdict = -1 <-> all_are_chained).
  Proof.
    destruct marks_fit as ([] & [] & []). unfold all_are_chained. clear depths_fit. enter. steps; try lia.
    by_call fill_ok; [lia .. | ]. intros no_followed [(? & ? & ?) none_followed].
    steps. by_call fill_ok; [lia .. | ]. intros no_first [(? & ? & ?) none_first]. steps.
    (* The marks are on the seats of the nodes passed, and on no other. *)
    apply wp_for_up with (I := fun i '(a, b) => are_marks parents a b /\ chained_below i /\
      forall s, -1 - n <= s < n -> mark a b s = 0 <-> forall u, 0 <= u < i -> seat_of u <> s); [lia | | | ].
    - split; [unfold are_marks, is_buffer, can_hold; lia | split; [intro; lia | ]]. intros s ?. split; [lia | intros _].
      unfold mark, position.
      destruct (s <? 0) eqn:?; [apply none_first; destruct (-2 - s <? 0) eqn:? | apply none_followed]; lia.
    - intros v [a b] here (marks & so_far & marked).
      steps; [split; [lia | intros [_ all]; apply all, proj1 in here; lia] | ].
      assert (own : -1 <= cell parents v < n) by lia.
      by_call join_chain_ok; [lia | intros; apply none_is_empty; lia | easy || lia .. | ].
      intros [[joined a'] b'] [decides joins].
      assert (is_free : follows_sibling n (cell parents) (cell before) place v ->
        mark a b (seat_of v) = 0 <-> forall u, 0 <= u < v -> seat_of u <> seat_of v).
      { intros [? _]. apply marked. unfold seat. destruct (_ <? 0) eqn:?; lia. }
      destruct joined; steps.
      + destruct joins as [? remarked]; [easy | ]. split; [easy | split].
        * unfold chained_below. apply all_below_succ; [easy | ]. split; [easy | ]. clear - own decides is_free. tauto.
        * intros s ?. rewrite remarked, all_below_succ, <- marked by easy. clear. destruct (s =? _) eqn:?; lia.
      + split; [lia | ]. intros [_ all]. specialize (all v here). clear - all decides is_free.
        enough (false = true) by easy. tauto.
    - intros [a b] (_ & ? & _). steps. split; [split; [lia | easy] | easy].
  Qed.

  Lemma first_uncertified_ok :
    gives (core_certificate.first_uncertified labeled before scratch)
      (fun '(verdict, _, _) => verdict = -1 <-> all_hang /\ all_are_chained).
  Proof.
    enter. steps. by_call first_loose_ok. intros loose hung. cbv beta in hung.
    steps; [rewrite <- hung; split; [ | intros []]; lia | ].
    by_call first_unchained_ok. intros [[verdict ?] ?] chained. steps. rewrite <- hung, <- chained. lia.
  Qed.

  Lemma both_halves : all_hang /\ all_are_chained <->
    map len [depths; before; starts; stops; is_followed; has_first] = [n; n; n; n; n; n + 1] /\
    certified_below parents depths before d place n.
  Proof.
    clear. cbn [map]. split.
    - intros [[[? _] hung] [(? & ? & ? & ? & ?) chained]]. split; [congruence | ].
      intros v here. split; [now apply hung | now apply chained].
    - intros [[=] all]. split; (split; [easy | ]); intros v [own ?]%all; [easy | ]. split; [apply own | easy].
  Qed.
End Halves.

Local Opaque core_certificate.first_uncertified.

Lemma check_labels_ok {machine : Word} table parents depths labels d before scratch :
  let n := len parents in
  let decodes_to place := forall v, 0 <= v < n -> rule table (cell labels v) = Some (place v) in
  let certified place := certified_below parents depths before d place n in
  is_table table -> 0 <= n -> is_scratch table scratch ->
  (forall v, 0 <= v < n -> cell depths v <= d -> cell depths v < word) ->
  gives (core_certificate.check_labels table (Labeled.make parents depths labels d) before scratch)
    (fun '(verdict, starts, stops, _, _) =>
      (verdict = -1 -> core_decoding.is_usable table = Ok true /\
         decodes_to (intervals_in starts stops) /\ certified (intervals_in starts stops)) /\
      (core_decoding.is_usable table = Ok true ->
       map len [depths; labels; before; Scratch.starts scratch; Scratch.stops scratch; Scratch.is_followed scratch;
         Scratch.has_first scratch] = [n; n; n; n; n; n; n + 1] ->
       (forall v, 0 <= v < n -> rule table (cell labels v) <> None) ->
       (forall place, decodes_to place -> certified place) -> verdict = -1)).
Proof.
  destruct scratch as [starts stops is_followed has_first]. cbv zeta.
  intros typed ? (arrays & ? & ? & ? & ?) depths_fit.
  assert (is_array starts /\ is_array has_first) as [[] ?].
  { rewrite Forall_forall in arrays. split; auto with datatypes. }
  clear arrays. enter. cbn [map]. steps. by_call decode_all_ok; [auto .. | ].
  intros [[are_labels starts'] stops'] (? & ? & decides & decoded). destruct are_labels; steps.
  2: { split; [lia | ]. intros ? [=] all _. enough (false = true) by easy. apply decides.
       do 3 (split; [easy || lia | ]). intros. apply all. lia. }
  destruct decides as [(accepted & ? & ? & _) _]; [easy | ]. specialize (decoded eq_refl).
  assert (none_is_empty : forall v, 0 <= v < len starts' -> cell starts' v < cell stops' v).
  { intros v ?. exact (decoded_is_nonempty _ _ _ (decoded v ltac:(lia))). }
  by_call first_uncertified_ok; [easy .. | ]. intros [[verdict ?] ?] exact. steps.
  rewrite exact, both_halves. cbn [map]. split.
  - intros [[=] ?]. split; [easy | split; [intros; apply decoded; lia | easy]].
  - intros _ [=] _ certified. split; [congruence | ]. apply certified. intros. apply decoded. lia.
Qed.
