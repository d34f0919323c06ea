(** * What the translated Python means

    This file is trusted, together with the translator. It is stricter than both ways to run a kernel: it fails
    wherever CPython would raise an error, and wherever compiled code would wrap round or leave its arrays. So if a
    function does not fail here, both ways give the result that it gives here. That rests on three assumptions.

    - Aliasing. Arrays are values here. So an array that a function writes must share no memory with any other array
      among its arguments. The translator checks this where one kernel calls another. Nothing checks it where other
      Python calls a kernel.

    - Signed arithmetic. Compiled code must compute in one signed word, whatever the type of an array's cells. numba
      does not always: a single unsigned cell, shifted or given to [range], is enough to make an unsigned word, and
      that becomes a float where it meets a signed one. So each compilation of a translated kernel reads the types
      that numba has inferred, and refuses an unsigned word, a float and narrower arithmetic (_kernels/guards.py).

    - Width. Each argument and each cell must be an integer that fits the word, or a truth value where it is annotated
      as one. The [low] and [high] of an array must lie within the range of its type. The Python that chooses those
      types, and that chooses whether to compile, is not proved. *)

From Coq Require Export Bool ZArith.
Open Scope Z_scope.

(** Integers run from [- word] to [word - 1]. Compiled code has 2^63. CPython has no limit, so it has any word. *)
Class Word := { word : Z; has_64_bits : 2 ^ 63 <= word }.

Inductive failure :=
| IndexOutOfRange | Overflow | StoreOutOfRange | ZeroDivision | BadShift | RequireFailed | Endless | NoResult.

(** A marker reports its steps to a watch, which changes no result. Here it always asserts the invariants. *)
Inductive watch := checks_on.

(** ** Functions and statements *)

(** How a call ends. *)
Inductive result (A : Type) := Ok (value : A) | Fail (why : failure).
Arguments Ok {A}. Arguments Fail {A}.

(** How a step ends, within a function whose result has the type [R]. *)
Inductive outcome (R A : Type) := Next (value : A) | Return (value : R) | Stop (why : failure).
Arguments Next {R A}. Arguments Return {R A}. Arguments Stop {R A}.

Definition bind {R A B} (first : outcome R A) (rest : A -> outcome R B) : outcome R B :=
  match first with Next a => rest a | Return r => Return r | Stop why => Stop why end.
Notation "'do' x <- first ; rest" := (bind first (fun x => rest))
  (at level 200, x binder, first at level 100, rest at level 200, format "'[v' 'do'  x  <-  first ; '/' rest ']'").

Definition function {R} (body : outcome R Empty_set) : result R :=
  match body with Next never => match never with end | Return r => Ok r | Stop why => Fail why end.

Definition call {R A} (callee : result A) : outcome R A :=
  match callee with Ok a => Next a | Fail why => Stop why end.

(** ** Arrays

    An array's element type runs from [low] to [high]. A theorem assumes nothing of the cells of a new array. *)

Record array := Array { len : Z; low : Z; high : Z; cell : Z -> Z }.

Definition updated (a : array) (i value : Z) : array :=
  Array (len a) (low a) (high a) (fun j => if j =? i then value else cell a j).

(** A negative index counts from the end. *)
Definition is_index (a : array) (i : Z) : bool := (- len a <=? i) && (i <? len a).
Definition position (a : array) (i : Z) : Z := if i <? 0 then i + len a else i.

Section Steps.
  Context {machine : Word} {R : Type}.

  Definition get (a : array) (i : Z) : outcome R Z :=
    if is_index a i then Next (cell a (position a i)) else Stop IndexOutOfRange.

  Definition store (a : array) (i value : Z) : outcome R array :=
    if negb (is_index a i) then Stop IndexOutOfRange
    else if (low a <=? value) && (value <=? high a) then Next (updated a (position a i) value)
    else Stop StoreOutOfRange.

  Definition require (holds : bool) : outcome R unit := if holds then Next tt else Stop RequireFailed.

  (** ** Integers

      As in Python, a quotient is rounded down, and a remainder has the sign of the divisor. *)

  Definition fitted (z : Z) : outcome R Z := if (- word <=? z) && (z <? word) then Next z else Stop Overflow.

  Definition add a b := fitted (a + b).
  Definition subtract a b := fitted (a - b).
  Definition multiply a b := fitted (a * b).
  Definition bitwise_and a b := fitted (Z.land a b).
  Definition divide a b := if b =? 0 then Stop ZeroDivision else fitted (a / b).
  Definition remainder a b := do _ <- divide a b; fitted (a mod b).

  Definition is_shift (b : Z) : bool := (0 <=? b) && (b <=? Z.log2 word).
  Definition shift_left a b := if is_shift b then fitted (a * 2 ^ b) else Stop BadShift.
  Definition shift_right a b := if is_shift b then fitted (a / 2 ^ b) else Stop BadShift.

  (** ** Loops

      The state [S] holds the variables and arrays that a loop changes. *)

  Context {S : Type}.

  Fixpoint count (turns : nat) (i by_ : Z) (body : Z -> S -> outcome R S) (state : S) : outcome R S :=
    match turns with
    | O => Next state
    | Datatypes.S fewer => do state <- body i state; count fewer (i + by_) by_ body state
    end.

  (** range(stop), and range(first, -1, -1). *)
  Definition for_up (stop : Z) := count (Z.to_nat stop) 0 1.
  Definition for_down (first : Z) := count (Z.to_nat (first + 1)) first (-1).

  (** Up to 2^doublings turns. With the state it says whether the loop may go on. *)
  Fixpoint repeat_for (doublings : nat) (test : S -> outcome R bool) (body : S -> outcome R S) (state : S) :=
    match doublings with
    | O => do goes_on <- test state; if goes_on then do state <- body state; Next (true, state) else Next (false, state)
    | Datatypes.S fewer =>
        do '(goes_on, state) <- repeat_for fewer test body state;
        if goes_on : bool then repeat_for fewer test body state else Next (false, state)
    end.

  (** A loop that has not ended after more turns than the word can count is a failure. *)
  Definition while test body (state : S) : outcome R S :=
    do '(goes_on, state) <- repeat_for (Z.to_nat (Z.log2 word + 2)) test body state;
    if goes_on : bool then Stop Endless else Next state.
End Steps.
