(** * Ancestors and depths in a forest that the check has accepted *)

From Coq Require Import Relations.
From Forebear Require Export Rules Answers.
From Forebear Require Import Stages UsableTables CheckLabels LabelsAreRight Survey Samples Running.

Lemma sample_is_accepted : @is_accepted compiled small_table sample_parents sample_depths sample_labels.
Proof. do 3 (split; [by_running | ]). exists 3, (int32s [-1; 0; -1; -1; 2]), (scratch_for 5). by_running. Qed.

Section Machine.
  Context {machine : Word}.

  Record is_layered (parents depths : array) : Prop := {
    layered_size : 0 <= len parents <= most_nodes /\ len parents < word /\ len depths = len parents;
    layered_node : forall v, 0 <= v < len parents -> let u := cell parents v in
      -1 <= u < len parents /\ 1 <= cell depths v < word /\
      (u = -1 -> cell depths v = 1) /\ (0 <= u -> cell depths v = cell depths u + 1)
  }.

  Lemma accepted_facts table parents depths labels : is_accepted table parents depths labels ->
    usable table /\ is_layered parents depths /\ is_forest parents /\ exists place,
      Index.is_right (Index.Build_index (format_of table) (len parents) (cell parents) (cell labels) (cell depths) place).
  Proof.
    intros (typed & size & ? & d & before & scratch & ? & ? & ([[[[verdict ?] ?] ?] ?] & run & ->)%gives_ok).
    assert (len parents < word) by (pose proof has_64_bits; unfold most_nodes in size; lia).
    pose proof (labels_are_right table typed parents depths labels d before scratch) as right.
    pose proof (check_labels_ok table parents depths labels d before scratch) as sound.
    cbv zeta in right, sound. rewrite run in right, sound.
    destruct right as (true_depths & right & _); [easy .. | ].
    destruct sound as [(accepted & _ & certified) _]; [easy || lia .. | ].
    pose proof (is_usable_ok table typed) as is_usable. rewrite accepted in is_usable.
    split; [auto | split; [ | split; [ | eauto]]]; (split; [easy | intros v here]).
    - destruct (certified v here) as [hung _]. unfold hangs in hung. cbv zeta. lia.
    - split; [apply (certified v here) | eexists; now apply true_depths].
  Qed.

  Lemma accepted_is_layered {table parents depths labels} :
    is_accepted table parents depths labels -> is_layered parents depths.
  Proof. apply accepted_facts. Qed.

  Lemma after_accepted_survey {table parents depths labels} (Q : array -> array -> Prop) :
    is_accepted table parents depths labels ->
    (forall order rank found, is_top_down parents order rank -> Q order found) -> after_survey parents Q.
  Proof.
    intros (_ & _ & forest & _)%accepted_facts holds. apply (after_survey_mono _ _ _ (survey_ok _ forest)).
    intros order found [[rank ?] _]. eauto.
  Qed.

  Context {parents depths : array} (layered : is_layered parents depths).
  Notation n := (len parents).
  Notation above := (is_above parents).
  Notation "u <<= v" := (at_or_above parents u v) (at level 70).

  Lemma parent_is_above v : cell parents v <> -1 -> above (cell parents v) v.
  Proof. intros. apply t_step. unfold parent_in. now destruct (Z.eqb_spec (cell parents v) (-1)). Qed.

  Lemma above_is_higher u v : above u v -> 0 <= v < n -> 0 <= u < n /\ cell depths u < cell depths v.
  Proof.
    induction 1 as [u v step | ]; [intros here | lia]. pose proof (layered_node _ _ layered v here).
    unfold parent_in in step. destruct (_ =? -1) eqn:?; [easy | ]. injection step as <-. cbv zeta in *. lia.
  Qed.

  Lemma at_or_above_is_higher u v : u <<= v -> 0 <= u < n /\ 0 <= v < n /\ (u = v \/ cell depths u < cell depths v).
  Proof. intros [? [-> | ?%above_is_higher]]; lia. Qed.

  Lemma at_itself v : 0 <= v < n -> v <<= v.
  Proof. split; auto. Qed.

  Lemma at_or_above_trans u v w : u <<= v -> v <<= w -> u <<= w.
  Proof. intros [_ [-> | ?]] [? [<- | ?]]; split; auto. right. now apply t_trans with v. Qed.

  Lemma above_step u v : 0 <= v < n -> above u v <-> u <<= cell parents v.
  Proof.
    intros here. destruct (layered_node _ _ layered v here) as [? _]. split.
    - intros path%clos_trans_tn1. destruct path as [w step | p w step rest%clos_tn1_trans]; unfold parent_in in step.
      all: destruct (_ =? -1) eqn:?; [easy | ]; injection step as <-; (split; [lia | now constructor]).
    - intros [? [-> | ?]]; [ | apply t_trans with (cell parents v); [easy | ]]; apply parent_is_above; lia.
  Qed.

  Lemma at_or_above_step u v : 0 <= v < n -> u <<= v <-> u = v \/ u <<= cell parents v.
  Proof. intros here. rewrite <- above_step by easy. unfold at_or_above. tauto. Qed.

  Lemma from_the_roots (Q : Z -> Prop) :
    Q (-1) -> (forall v, 0 <= v < n -> Q (cell parents v) -> Q v) -> forall v, 0 <= v < n -> Q v.
  Proof.
    intros top down v. induction v as [v IH] using (Wf_nat.induction_ltof1 _ (fun v => Z.to_nat (cell depths v))).
    intros here. apply down; [easy | ]. destruct (Z.eq_dec (cell parents v) (-1)) as [-> | ]; [easy | ].
    pose proof (layered_node _ _ layered v here). pose proof (layered_node _ _ layered (cell parents v)).
    cbv zeta in *. apply IH; unfold Wf_nat.ltof; lia.
  Qed.

  (** The nodes at or above any one lie on a path. *)
  Lemma higher_is_above u w v : u <<= v -> w <<= v -> cell depths u <= cell depths w -> u <<= w.
  Proof.
    intros first. generalize first. generalize v, (proj1 first). clear v first.
    refine (from_the_roots _ _ _); [now intros [] | ].
    intros v here IH u_v w_v ?. destruct (proj1 (at_or_above_step _ _ here) w_v) as [-> | ?]; [easy | ].
    apply (at_or_above_step _ _ here) in u_v as [-> | ?]; [ | auto].
    apply at_or_above_is_higher in w_v as (_ & _ & [-> | ?]); [now apply at_itself | lia].
  Qed.

  Lemma one_at_each_depth u w v : u <<= v -> w <<= v -> cell depths u = cell depths w -> u = w.
  Proof. intros u_v w_v ?. pose proof (at_or_above_is_higher u w (higher_is_above u w v u_v w_v ltac:(lia))). lia. Qed.
End Machine.
