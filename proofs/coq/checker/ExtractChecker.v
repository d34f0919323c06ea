(** * The checker as an OCaml program, for "forebear certify"

    Numbers stay Coq's own binary integers, so none can overflow. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Forebear Require Import Definitions.
From Forebear Require Checker CheckerIsRight.

(** The theorem [checker_is_right] once more, so that no program is built from a checker that lacks its proof. *)
Definition proof : forall X order rank, Checker.check X order rank = Checker.Passed -> Index.is_right X :=
  CheckerIsRight.pass_is_right.
Redirect "assumptions" Print Assumptions proof.

Extraction "extracted.ml" Checker.check Z.double Z.succ_double.
