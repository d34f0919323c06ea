(** * What the theorems about the questions mean

    Each answer is defined by the parents alone, as in spec/forebear_spec/questions.py. *)

From Forebear Require Export Vocabulary.
From Forebear Require core_universe.

(** `check_labels` has returned ACCEPTED, with any hint, and with arguments of the types that
    [python_labels_are_right] asks for. *)
Definition is_accepted {machine : Word} (table : TierTable.record) (parents depths labels : array) : Prop :=
  is_table table /\ 0 <= len parents <= most_nodes /\ len depths = len parents /\
  exists d before scratch, d < word /\ is_scratch table scratch /\
    gives (core_certificate.check_labels table (Labeled.make parents depths labels d) before scratch)
      (fun '(verdict, _, _, _, _) => verdict = -1).

(** The offsets cut [m] groups out of the rows. *)
Definition are_offsets {machine : Word} (offsets : array) (m : Z) (rows : array) : Prop :=
  is_array offsets /\ len offsets = m + 1 /\
  forall g, 0 <= g < m -> 0 <= cell offsets g <= cell offsets (g + 1) /\ cell offsets (g + 1) <= len rows.

(** The cells from [first] up to but not including [stop]. *)
Definition occurs_in (a : array) (first stop value : Z) : Prop := exists i, first <= i < stop /\ cell a i = value.

Section Forest.
  Variable parents : array.

  (** Each cell is a node, or -1 for an unknown one. *)
  Definition are_rows {machine : Word} (rows : array) : Prop :=
    is_array rows /\ forall i, 0 <= i < len rows -> -1 <= cell rows i < len parents.

  Definition is_above : Z -> Z -> Prop := ancestor_by (parent_in parents).

  (** Nothing is at or above an unknown node. *)
  Definition at_or_above (u v : Z) : Prop := 0 <= v < len parents /\ (u = v \/ is_above u v).

  (** The cells from [first] to [stop] are just the nodes at or above [v], each above those that follow it. *)
  Definition is_lineage (v : Z) (nodes : array) (first stop : Z) : Prop :=
    first <= stop /\ (forall u, occurs_in nodes first stop u <-> at_or_above u v) /\
    forall i j, first <= i < j -> j < stop -> is_above (cell nodes i) (cell nodes j).

  (** The answer is a candidate that is under all the others; or it is -1, and there is no candidate. *)
  Definition is_deepest (is_candidate : Z -> Prop) (answer : Z) : Prop :=
    (is_candidate answer /\ forall u, is_candidate u -> at_or_above u answer) \/
    (answer = -1 /\ forall u, ~ is_candidate u).

  (** The sum of the values whose rows are at or under [u]. *)
  Definition is_total (rows values : array) (u total : Z) : Prop :=
    exists counted, NoDup counted /\
      (forall i, In i counted <-> 0 <= i < len rows /\ at_or_above u (cell rows i)) /\
      total = sum (map (cell values) counted).

  (** Each node but a root jumps to one of its ancestors. *)
  Definition are_jumps (jumps : array) : Prop :=
    len jumps = len parents /\
    forall v, 0 <= v < len parents -> cell parents v <> -1 -> is_above (cell jumps v) v.
End Forest.

(** ** Intervals and tiers, as the functions of the ranges take them *)

(** The format's rule decodes the label of [v] to [A]. *)
Definition has_interval (table : TierTable.record) (labels : array) (v : Z) (A : interval) : Prop :=
  Table.decode (format_of table) (cell labels v) = Some A.

Definition is_tier (table : TierTable.record) (t : Z) : Prop := 0 <= t < len (TierTable.widths table).

Definition tier_in (table : TierTable.record) (t : Z) : core_universe.Tier.record :=
  core_universe.Tier.make (cell (TierTable.first_labels table) t) (cell (TierTable.widths table) t)
    (cell (TierTable.grids table) t) (cell (TierTable.shortest table) t) (cell (TierTable.steps table) t).

Definition end_of_tier (table : TierTable.record) (t : Z) : Z := cell (TierTable.first_labels table) (t + 1).

Definition lies_in_tier (table : TierTable.record) (t label : Z) : Prop :=
  cell (TierTable.first_labels table) t <= label < end_of_tier table t.
