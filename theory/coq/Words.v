(** Everyday mathematics, under the names that Definitions.v and Statements.v use. *)
From Coq Require Export Reals List Permutation.
From Coq Require Import Classical ClassicalDedekindReals.
Export ListNotations.
Open Scope R_scope.

(** A vector is its coordinates x 0, x 1, ...; norms and products read only the first n. *)
Definition vec := nat -> R.
Definition move (x : vec) (t : R) (d : vec) : vec := fun j => x j + t * d j.
Definition scale (t : R) (d : vec) : vec := fun j => t * d j.
Definition minus (x y : vec) : vec := fun j => x j - y j.
Definition axis (i : nat) : vec := fun j => if Nat.eqb j i then 1 else 0.

(** Sums and products over 0 <= i < k. *)
Fixpoint sum (k : nat) (t : nat -> R) : R := match k with O => 0 | S i => sum i t + t i end.
Fixpoint product (k : nat) (t : nat -> R) : R := match k with O => 1 | S i => product i t * t i end.

(** Of a list. *)
Definition size {A} (l : list A) : R := INR (length l).
Fixpoint total {A} (t : A -> R) (l : list A) : R := match l with [] => 0 | a :: l => t a + total t l end.
Definition largest (l : list R) : R := match l with [] => 0 | a :: l => fold_right Rmax a l end.
Definition smallest (l : list R) : R := match l with [] => 0 | a :: l => fold_right Rmin a l end.

(** The truth value of P, and the number of k < K with P k. *)
Definition holds (P : Prop) : bool := if sig_not_dec P then true else false.
Definition one_if (P : Prop) : R := if holds P then 1 else 0.
Definition count (K : nat) (P : nat -> Prop) : R := sum K (fun k => one_if (P k)).

Definition floor (x : R) : R := IZR (Int_part x).
Definition power (x y : R) : R := if Rlt_dec 0 x then Rpower x y else one_if (y = 0).

(** The least upper bound of a set that has one. *)
Definition sup (E : R -> Prop) : R :=
  match sig_not_dec (bound E /\ exists x, E x) with
  | left H => proj1_sig (completeness E (proj1 (NNPP _ H)) (proj2 (NNPP _ H)))
  | right _ => 0
  end.
