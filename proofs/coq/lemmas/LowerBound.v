(** * No ancestry scheme for F(n,d) has fewer than n/1 + n/2 + ... + n/d labels, each rounded down

    The labels of a path are pairwise related, so in any forest they meet at most one of several separate
    paths. After j paths have been chosen, a forest of j + 1 paths therefore has one with only new labels. *)

From Coq Require Import FinFun.
From Forebear Require Import Definitions Arithmetic Forests.

Definition fewest_labels (n d : Z) : Z := sum (map (fun i => n / Z.of_nat i) (seq 1 (Z.to_nat d))).

(** ** The sum *)

Lemma sum_app terms more : sum (terms ++ more) = sum terms + sum more.
Proof. induction terms as [ | a rest IH]; [easy | ]. cbn [app]. rewrite !sum_cons. lia. Qed.

Lemma fewest_labels_succ n d : 0 <= d -> fewest_labels n (Z.succ d) = fewest_labels n d + n / Z.succ d.
Proof.
  intros. unfold fewest_labels. rewrite Z2Nat.inj_succ, seq_S, map_app, sum_app by easy. cbn [map]. rewrite sum_cons.
  replace (Z.of_nat (1 + Z.to_nat d)) with (Z.succ d) by lia. cbn [sum fold_right]. lia.
Qed.

Lemma fewest_labels_1 n : fewest_labels n 1 = n.
Proof. change (n / 1 + 0 = n). rewrite Z.div_1_r. lia. Qed.

Lemma fewest_labels_gain n d last : 0 <= n -> 0 <= d -> forall e, d <= e -> e <= last ->
  fewest_labels n d + (e - d) * (n / last) <= fewest_labels n e.
Proof.
  intros ? ?. refine (Z.le_ind _ _ _ _ _); [lia | ]. intros e ? IH ?. rewrite fewest_labels_succ by lia.
  pose proof (Z.div_le_compat_l n (Z.succ e) last). lia.
Qed.

(** Each doubling of d adds n / 2, but for rounding, which loses less than d in all. *)
Lemma fewest_labels_at_least n d : 1 <= d <= n -> n * Z.log2 d <= 2 * fewest_labels n d.
Proof.
  intros. assert (doubling : forall k, 0 <= k -> n * (k + 2) <= 2 * (fewest_labels n (2 ^ k) + 2 ^ k)).
  { apply natlike_ind; [rewrite Z.pow_0_r, fewest_labels_1; lia | ].
    intros k ? IH. rewrite Z.pow_succ_r by easy. assert (0 < 2 ^ k) by now apply Z.pow_pos_nonneg.
    pose proof (fewest_labels_gain n (2 ^ k) (2 * 2 ^ k) ltac:(lia) ltac:(lia) (2 * 2 ^ k)).
    pose proof (div_spec n (2 * 2 ^ k)). lia. }
  specialize (doubling _ (Z.log2_nonneg d)). destruct (Z.log2_spec d) as [? _]; [lia | ].
  pose proof (fewest_labels_gain n (2 ^ Z.log2 d) d ltac:(lia) ltac:(now apply Z.pow_nonneg) d).
  pose proof (Z.div_pos n d). nia.
Qed.

(** ** Forests of separate paths *)

(** A path with so many edges. *)
Fixpoint path (edges : nat) : tree := Node (match edges with O => [] | S fewer => [path fewer] end).
Definition paths (count edges : nat) : forest := repeat (path edges) count.

(** The node so far down path p. *)
Definition on_path (p down : nat) : node := p :: repeat O down.

Lemma paths_size count edges : size (paths count edges) = Z.of_nat count * Z.of_nat (S edges).
Proof.
  assert (tree_size (path edges) = Z.of_nat (S edges)).
  { induction edges; [easy | ]. cbn [path]. rewrite tree_size_node, size_cons, size_nil. lia. }
  unfold paths. induction count; [easy | ]. cbn [repeat]. rewrite size_cons. lia.
Qed.

Lemma paths_depth u : forall count edges, is_node (paths count edges) u -> (length u <= S edges)%nat.
Proof.
  induction u as [ | p u IH]; intros count edges; [cbn; lia | ].
  intros (children & found%nth_error_In%repeat_spec & [-> | below])%is_node_cons; [cbn; lia | ].
  destruct edges as [ | edges]; injection found as ->; [ | now apply le_n_S, (IH 1%nat)].
  inversion below as [? [ | ] | ? [ | ]]; easy.
Qed.

Lemma on_path_is_node down : forall count edges p,
  (p < count)%nat -> (down <= edges)%nat -> is_node (paths count edges) (on_path p down).
Proof.
  induction down as [ | down IH]; intros count edges p listed ?; apply (nth_error_repeat (path edges)) in listed.
  - now apply is_root with (path edges).
  - destruct edges as [ | edges]; [lia | ]. apply (is_below _ _ _ _ listed), (IH 1%nat); lia.
Qed.

Lemma on_path_ancestor p down further : (down < further)%nat -> ancestor (on_path p down) (on_path p further).
Proof.
  intros. exists (repeat O (S (further - S down))). split; [easy | ].
  unfold on_path. rewrite <- app_comm_cons, <- repeat_app. do 2 f_equal. lia.
Qed.

(** ** Pigeonholes *)

Lemma without_at_most_one {X} (test : X -> bool) items : NoDup items ->
  (forall x y, In x items -> In y items -> test x = true -> test y = true -> x = y) ->
  (length items <= S (length (filter (fun x => negb (test x)) items)))%nat.
Proof.
  intros distinct unique.
  assert (length items = length (filter test items) + length (filter (fun x => negb (test x)) items))%nat as ->.
  { clear. induction items as [ | x rest IH]; [easy | ]. cbn. destruct (test x); cbn; lia. }
  pose proof (NoDup_filter test distinct) as still. pose proof (fun x => proj1 (filter_In test x items)) as passed.
  destruct (filter test items) as [ | x [ | y ?]]; cbn [length]; try lia.
  apply NoDup_cons_iff in still as [[] _]. left. apply unique; apply passed; cbn; auto.
Qed.

Lemma one_is_missed {C X} (meets : C -> X -> bool) chosen :
  forall items, NoDup items -> (length chosen < length items)%nat ->
  (forall c x y, In c chosen -> In x items -> In y items -> meets c x = true -> meets c y = true -> x = y) ->
  exists x, In x items /\ forall c, In c chosen -> meets c x = false.
Proof.
  induction chosen as [ | c chosen IH]; intros items distinct more unique.
  - destruct items as [ | x]; [easy | ]. exists x. now split; [left | ].
  - pose proof (without_at_most_one (meets c) items distinct (fun x y => unique c x y (in_eq _ _))).
    destruct (IH (filter (fun x => negb (meets c x)) items)) as (x & [? ?%negb_true_iff]%filter_In & missed).
    + now apply NoDup_filter.
    + cbn [length] in more. lia.
    + intros c' x y ? []%filter_In []%filter_In. apply unique; auto with datatypes.
    + exists x. split; [easy | ]. intros c' [<- | ]; auto.
Qed.

Lemma distinct_in_range first limit labels : NoDup labels -> (forall a, In a labels -> first <= a < limit) ->
  Z.of_nat (length labels) <= Z.max 0 (limit - first).
Proof.
  intros distinct range. set (all := map (fun i => first + Z.of_nat i) (seq 0 (Z.to_nat (limit - first)))).
  enough (fewer : (length labels <= length all)%nat)
    by (unfold all in fewer; rewrite map_length, seq_length in fewer; lia).
  apply NoDup_incl_length; [easy | ]. intros a ?%range.
  apply in_map_iff. exists (Z.to_nat (a - first)). rewrite in_seq. lia.
Qed.

Lemma distinct_prepended {X Y} (f : X -> Y) items others : NoDup items -> NoDup others ->
  (forall x y, In x items -> In y items -> f x = f y -> x = y) -> (forall x, In x items -> ~ In (f x) others) ->
  NoDup (map f items ++ others).
Proof.
  induction 1 as [ | x rest new _ IH]; intros ? injective apart; [easy | ]. constructor; [ | auto with datatypes].
  intros [(y & same & listed)%in_map_iff | ]%in_app_or; [ | now apply (apart x (in_eq _ _))].
  apply injective in same; auto with datatypes. congruence.
Qed.

(** ** Choosing paths *)

Section Scheme.
  Variables (n d first limit : Z) (marker : forest -> node -> Z) (decoder : Z -> Z -> bool).
  Hypothesis scheme : labeling_scheme ancestor n d first limit marker decoder.

  Definition is_chain (labels : list Z) : Prop :=
    forall a b, In a labels -> In b labels -> first <= a < limit /\ (a = b \/ decoder a b = true \/ decoder b a = true).

  (** So many chains have been chosen, with so many labels between them, all distinct. *)
  Definition chosen (count total : Z) : Prop :=
    exists chains, Forall is_chain chains /\ NoDup (concat chains) /\
      Z.of_nat (length chains) = count /\ Z.of_nat (length (concat chains)) = total.

  Section OneForest.
    Variables count edges : nat.
    Hypothesis (small : Z.of_nat count * Z.of_nat (S edges) <= n) (shallow : Z.of_nat (S edges) <= d).

    Let label (p down : nat) : Z := marker (paths count edges) (on_path p down).
    Definition labels_of (p : nat) : list Z := map (label p) (seq 0 (S edges)).

    Lemma paths_are_labeled p q i j : (p < count)%nat -> (q < count)%nat ->
      In i (seq 0 (S edges)) -> In j (seq 0 (S edges)) ->
      first <= label p i < limit /\ (label p i = label q j -> on_path p i = on_path q j) /\
      (decoder (label p i) (label q j) = true <-> ancestor (on_path p i) (on_path q j)).
    Proof.
      intros ? ? ?%in_seq ?%in_seq. apply scheme; [ | apply on_path_is_node; lia ..].
      split; [now rewrite paths_size | ]. intros u ?%paths_depth. unfold depth. lia.
    Qed.

    Lemma path_is_chain p : (p < count)%nat -> is_chain (labels_of p).
    Proof.
      intros listed a b (i & <- & at_i)%in_map_iff (j & <- & at_j)%in_map_iff.
      destruct (paths_are_labeled p p i j) as (? & _ & down), (paths_are_labeled p p j i) as (_ & _ & up); try easy.
      split; [easy | ]. rewrite down, up. destruct (lt_eq_lt_dec i j) as [[ | ->] | ]; auto using on_path_ancestor.
    Qed.

    Lemma chain_meets_one_path chain p q a b : is_chain chain -> (p < count)%nat -> (q < count)%nat ->
      In a chain -> In b chain -> In a (labels_of p) -> In b (labels_of q) -> p = q.
    Proof.
      intros related ? ? has_a has_b (i & <- & ?)%in_map_iff (j & <- & ?)%in_map_iff.
      destruct (paths_are_labeled p q i j) as (_ & same & down), (paths_are_labeled q p j i) as (_ & _ & up); try easy.
      now destruct (related _ _ has_a has_b) as [_ [[=]%same | [(? & _ & [=])%down | (? & _ & [=])%up]]].
    Qed.

    Lemma some_path_is_new chains : Forall is_chain chains -> (length chains < count)%nat ->
      exists p, (p < count)%nat /\ forall a, In a (labels_of p) -> ~ In a (concat chains).
    Proof.
      rewrite Forall_forall. intros related fewer.
      set (meets chain p := existsb (fun a => existsb (Z.eqb a) chain) (labels_of p)).
      assert (meets_iff : forall chain p, meets chain p = true <-> exists a, In a (labels_of p) /\ In a chain).
      { intros. unfold meets. rewrite existsb_exists. setoid_rewrite existsb_exists. setoid_rewrite Z.eqb_eq.
        split; [intros (a & ? & ? & ? & <-) | intros (a & ? & ?)]; eauto. }
      destruct (one_is_missed meets chains (seq 0 count)) as (p & ?%in_seq & missed).
      - apply seq_NoDup.
      - now rewrite seq_length.
      - intros chain p q ?%related ?%in_seq ?%in_seq (a & ? & ?)%meets_iff (b & ? & ?)%meets_iff.
        now apply (chain_meets_one_path chain p q a b).
      - exists p. split; [easy | ]. intros a ? (chain & misses%missed & ?)%in_concat.
        apply not_true_iff_false in misses. apply misses, meets_iff. eauto.
    Qed.
  End OneForest.

  Lemma choose_one count total nodes : 1 <= nodes <= d -> (count + 1) * nodes <= n ->
    chosen count total -> chosen (count + 1) (total + nodes).
  Proof.
    intros ? ? (chains & related & distinct & <- & <-). set (edges := Z.to_nat (nodes - 1)).
    assert (nodes_eq : Z.of_nat (S edges) = nodes) by lia.
    assert (small : Z.of_nat (S (length chains)) * Z.of_nat (S edges) <= n) by (rewrite nodes_eq; lia).
    assert (shallow : Z.of_nat (S edges) <= d) by lia.
    destruct (some_path_is_new _ _ small shallow chains related (le_n _)) as (p & ? & new).
    exists (labels_of (S (length chains)) edges p :: chains). cbn [concat length]. repeat split.
    - constructor; [now apply path_is_chain | easy].
    - apply distinct_prepended; [apply seq_NoDup | easy | | intros i ?; now apply new, in_map_iff; exists i].
      intros i j ? ? same.
      apply (paths_are_labeled _ _ small shallow) in same as [= way%(f_equal (@length _))]; try easy.
      now rewrite !repeat_length in way.
    - lia.
    - unfold labels_of. rewrite app_length, map_length, seq_length. lia.
  Qed.

  Lemma choose_more count total nodes : 1 <= nodes <= d -> chosen count total ->
    forall more, count <= more -> more * nodes <= n -> chosen more (total + (more - count) * nodes).
  Proof.
    intros ? ?. refine (Z.le_ind _ _ _ _ _); [now rewrite Z.sub_diag, Z.add_0_r | ]. intros more ? IH ?.
    replace (total + _) with (total + (more - count) * nodes + nodes) by lia. apply choose_one, IH; lia.
  Qed.

  (** Paths of i nodes are chosen for as long as they fit into n, and then shorter ones. *)
  Lemma choose_the_rest : forall i, 0 <= i -> i <= d -> forall count total, chosen count total -> count * i <= n ->
    total + fewest_labels n i - count * i <= Z.max 0 (limit - first).
  Proof.
    refine (natlike_ind _ _ _).
    - intros _ count total (chains & related & distinct & _ & <-) _. change (fewest_labels n 0) with 0.
      enough (Z.of_nat (length (concat chains)) <= Z.max 0 (limit - first)) by lia.
      apply distinct_in_range; [easy | ]. intros a (chain & listed & ?)%in_concat.
      rewrite Forall_forall in related. now apply (related chain listed a a).
    - intros i ? IH ? count total so_far ?. rewrite fewest_labels_succ by easy.
      pose proof (div_spec n (Z.succ i) ltac:(lia)).
      assert (0 <= count <= n / Z.succ i)
        by (split; [destruct so_far as (? & _ & _ & <- & _) | apply Z.div_le_lower_bound]; lia).
      apply (choose_more _ _ (Z.succ i)) with (more := n / Z.succ i), IH in so_far; lia.
  Qed.

  Lemma labels_needed : 1 <= n -> 1 <= d -> fewest_labels n d <= limit - first.
  Proof.
    intros. assert (none : chosen 0 0) by (exists []; repeat constructor).
    apply (choose_the_rest d) in none; try lia.
    pose proof (fewest_labels_gain n 1 d ltac:(lia) ltac:(lia) d) as gain. rewrite fewest_labels_1 in gain.
    pose proof (Z.div_pos n d). nia.
  Qed.
End Scheme.

Lemma bits_needed n d bits marker decoder : 2 <= d <= n ->
  labeling_scheme ancestor n d 0 (2 ^ bits) marker decoder -> Z.log2 n + Z.log2 (Z.log2 d) - 1 <= bits.
Proof.
  intros ? needed%labels_needed; try lia. pose proof (fewest_labels_at_least n d). pose proof (Z.log2_pos d).
  assert (0 < n * Z.log2 d) by (apply Z.mul_pos_pos; lia). pose proof (Z.pow_neg_r 2 bits).
  assert (labels : n * Z.log2 d <= 2 ^ Z.succ bits) by (rewrite Z.pow_succ_r; lia).
  apply Z.log2_le_mono in labels. rewrite Z.log2_pow2 in labels by lia. pose proof (Z.log2_mul_below n (Z.log2 d)). lia.
Qed.
