(** The paper's problem, algorithms, measures and constants. Indices start at 0. *)
From DFMO Require Export Words.

Class Setting := {
  n : nat; q : nat; r : nat;                  (* variables, objectives, directions *)
  f : nat -> vec -> R;                        (* f i x is f_i(x) *)
  grad : nat -> vec -> vec;                   (* see Assumption_1 *)
  L : R; rho : vec; HI_bar : R;
  theta : R; delta : R; gamma : R; c : R;
  eps : R; eta : R; kappa : R; extent : R;    (* κ and κ⁺: see Directions *)
  ranges : (0 < q)%nat /\ (0 < r)%nat /\ 0 <= L /\ 0 < eps /\ 0 < eta < gamma ^ q /\
           0 < theta < 1 /\ 0 < delta < 1 /\ 0 < gamma < 1 /\ 0 < c < 1 }.

Section Definitions.
Context {setting : Setting}.

(** * The problem *)

Definition dot (u v : vec) : R := sum n (fun j => u j * v j).
Definition norm (u : vec) : R := sqrt (dot u u).
Definition F (x : vec) : vec := fun i => f i x.

Definition no_worse (x y : vec) := forall i, (i < q)%nat -> f i x <= f i y.
Definition dominates (x y : vec) := no_worse x y /\ ~ no_worse y x.
Definition undominated (X : list vec) (y : vec) := forall x, In x X -> ~ dominates x y.

(** grad gives the directional derivatives, and is L-Lipschitz. *)
Definition Assumption_1 := forall i, (i < q)%nat ->
  (forall x d, derivable_pt_lim (fun t => f i (move x t d)) 0 (dot (grad i x) d)) /\
  (forall x y, norm (minus (grad i x) (grad i y)) <= L * norm (minus x y)).

Definition slope (x d : vec) : R := smallest (map (fun i => - dot (grad i x) d) (seq 0 q)).
Definition mu (x : vec) : R := sup (fun s => exists d, norm d <= 1 /\ s = slope x d).
Definition mu_D (D : list vec) (x : vec) : R := largest (map (slope x) D).

(** The hypervolume, by inclusion and exclusion. [uncovered a X] is the volume of the box from a to ρ
    that lies outside the boxes of X. *)
Definition volume (a b : vec) : R := product q (fun i => Rmax 0 (b i - a i)).
Fixpoint uncovered (a : vec) (X : list vec) : R :=
  match X with [] => volume a rho | x :: X => uncovered a X - uncovered (fun i => Rmax (a i) (f i x)) X end.
Fixpoint HI (X : list vec) : R := match X with [] => 0 | x :: X => HI X + uncovered (F x) X end.

(** Assumption 2 at x0, with ρ >= f_max + s and a large enough s, and HI̅ at least the volume from f_min to ρ. *)
Definition Assumption_2 (x0 : vec) := exists f_min f_max s, volume f_min rho <= HI_bar /\
  forall i, (i < q)%nat -> f i x0 - f_min i <= s /\ f_max i + s <= rho i /\
                           forall x, ~ dominates x0 x -> f_min i <= f i x <= f_max i.

(** * Algorithm 2 *)

(** F(z) ≯ F(x) − ν1 for every x in Y. *)
Definition beats (Y : list vec) (z : vec) (nu : R) :=
  forall x, In x Y -> exists i, (i < q)%nat /\ f i z <= f i x - nu.

(** Lines 6 to 9: from the set Y and the step β, the loop accepts these points, each with its step. *)
Inductive Expansion (y d : vec) : list vec -> R -> list (vec * R) -> Prop :=
| reject Y beta : ~ beats Y (move y beta d) (gamma * beta ^ 2) -> Expansion y d Y beta []
| accept Y beta A : beats Y (move y beta d) (gamma * beta ^ 2) ->
    Expansion y d (Y ++ [move y beta d]) (beta / delta) A -> Expansion y d Y beta ((move y beta d, beta) :: A).

(** Lines 3 to 10: from y, Y, the steps and the directions, to the accepted points and α. *)
Inductive Poll (nu_bar : R) : vec -> list vec -> list R -> list vec -> list (vec * R) -> list R -> Prop :=
| no_direction y Y : Poll nu_bar y Y [] [] [] []
| next_direction y Y step steps d D A B y' alpha alphas :
    Expansion y d Y (Rmax step nu_bar) A -> last A (y, Rmax step nu_bar) = (y', alpha) ->
    Poll nu_bar y' (Y ++ map fst A) steps D B alphas ->
    Poll nu_bar y Y (step :: steps) (d :: D) (A ++ B) (alpha :: alphas).

Record pair := { point : vec; steps : list R }.
Definition Delta (p : pair) : R := largest (steps p).
Definition points (Lk : list pair) : list vec := map point Lk.

(** One call: its arguments (x, α̃), X(x), ν̄ and D, and its results. *)
Record call :=
  { centre : pair; known : list vec; nu_bar : R; dirs : list vec; found : list (vec * R); alphas : list R }.
Definition Explores (e : call) := 0 < nu_bar e /\ length (dirs e) = r /\
  Poll (nu_bar e) (point (centre e)) (known e) (steps (centre e)) (dirs e) (found e) (alphas e).

Definition failed (e : call) := found e = [].
Definition new_steps (e : call) := match found e with [] => map (Rmult theta) (alphas e) | _ => alphas e end.
Definition Delta_new (e : call) : R := largest (new_steps e).
Definition centre_after (e : call) :=
  match found e with [] => Build_pair (point (centre e)) (new_steps e) | _ => centre e end.
Definition offspring (e : call) := map (fun a => Build_pair (fst a) (new_steps e)) (found e).

(** All that the proofs ask of ρ: each accepted point, with its margin, lies below it. *)
Definition Fits (e : call) :=
  forall z beta i, In (z, beta) (found e) -> (i < q)%nat -> f i z + gamma * beta ^ 2 <= rho i.

(** * The outer loops. A run of K iterations has the lists Ls 0, ..., Ls K.

    These are the amended algorithms: after a success only the new points join the list, as [offspring]. The paper's
    pseudocode also lists every old point again with the new steps. *)

Definition nondominated (Lk : list pair) := filter (fun p => holds (undominated (points Lk) (point p))) Lk.
Definition Start (L0 : list pair) := L0 <> [] /\
  forall p, In p L0 -> length (steps p) = r /\ 0 < Delta p /\ undominated (points L0) (point p).
Definition Delta_max (Lk : list pair) : R := largest (map Delta Lk).
Definition xi (Lk : list pair) : R := smallest (map Delta Lk).

(** Algorithm 3, with any choice of the centre and of the directions. *)
Definition LightStep (Lk : list pair) (e : call) (next : list pair) :=
  Explores e /\ known e = points Lk /\ nu_bar e = c * Delta (centre e) /\
  exists older newer, Lk = older ++ centre e :: newer /\
                      next = nondominated ((older ++ centre_after e :: newer) ++ offspring e).
Definition DFMOlight Ls (E : nat -> call) K :=
  Start (Ls 0%nat) /\ forall k, (k < K)%nat -> LightStep (Ls k) (E k) (Ls (S k)).
Definition DFMOmin Ls E K := DFMOlight Ls E K /\ forall k, (k < K)%nat -> Delta (centre (E k)) = xi (Ls k).
Definition DFMOmax Ls E K := DFMOlight Ls E K /\ forall k, (k < K)%nat -> Delta (centre (E k)) = Delta_max (Ls k).

(** Algorithm 1, lines 4 to 16: from X and the pairs to explore, to the calls and those pairs afterwards.
    In the paper, [skipping] is false. A step takes the pairs of the list in any order. *)
Inductive Sweep (skipping : bool) (nu : R) : list vec -> list pair -> list call -> list pair -> Prop :=
| no_centre X : Sweep skipping nu X [] [] []
| skip_centre X p todo es old : skipping = true -> ~ undominated X (point p) ->
    Sweep skipping nu X todo es old -> Sweep skipping nu X (p :: todo) es (p :: old)
| next_centre e todo es old : Explores e -> nu_bar e = nu ->
    (skipping = true -> undominated (known e) (point (centre e))) ->
    Sweep skipping nu (known e ++ map fst (found e)) todo es old ->
    Sweep skipping nu (known e) (centre e :: todo) (e :: es) (centre_after e :: old).
Definition StrongStep skipping (Lk : list pair) (Dk : R) (es : list call) (next : list pair) (D_next : R) :=
  exists old, (exists order, Permutation order Lk /\ Sweep skipping (c * Dk) (points Lk) order es old) /\
              D_next = Delta_max (old ++ flat_map offspring es) /\ next = nondominated (old ++ flat_map offspring es).
Definition DFMOstrong skipping Ls (Dbar : nat -> R) (Es : nat -> list call) K :=
  Start (Ls 0%nat) /\ Dbar 0%nat = Delta_max (Ls 0%nat) /\
  forall k, (k < K)%nat -> StrongStep skipping (Ls k) (Dbar k) (Es k) (Ls (S k)) (Dbar (S k)).

(** P holds of every call of a run: of DFMOlight, and of DFMOstrong. *)
Definition each (E : nat -> call) K (P : call -> Prop) := forall k, (k < K)%nat -> P (E k).
Definition every (Es : nat -> list call) K (P : call -> Prop) := forall k e, (k < K)%nat -> In e (Es k) -> P e.

Definition Phi (Lk : list pair) (step : R) : R := - HI (points Lk) + eta * step ^ (2 * q).

(** * Linked sequences (Definition 6)

    A call generates its centre with the new steps if it fails, and otherwise the pairs of its new points. *)
Definition generates (e : call) (p : pair) := if found e then p = centre_after e else In p (offspring e).

(** A linked sequence goes from the pair [first] of L_0 to a pair of L_k. In each iteration it keeps its pair, which is
    case (b), or its pair is the centre and generates the next, which is case (a). The list holds the pairs of case
    (a), the latest first: one for each index in the paper's 𝒦. It may be empty, which the paper excludes. *)
Inductive Linked (Ls : nat -> list pair) (E : nat -> call) (first : pair) : nat -> list pair -> pair -> Prop :=
| begins : In first (Ls 0%nat) -> Linked Ls E first 0 [] first
| keeps_its_pair k made p : Linked Ls E first k made p -> In p (Ls (S k)) -> Linked Ls E first (S k) made p
| is_extended k made p : Linked Ls E first k made (centre (E k)) -> generates (E k) p -> In p (Ls (S k)) ->
    Linked Ls E first (S k) (p :: made) p.

(** * Directions *)

(** Distinct members of ± an orthonormal basis. *)
Definition SignedBasis (D : list vec) := exists (b : nat -> vec) (picks : list (bool * nat)),
  (forall i j, (i < n)%nat -> (j < n)%nat -> dot (b i) (b j) = axis i j) /\
  NoDup picks /\ Forall (fun p => (snd p < n)%nat) picks /\
  D = map (fun p : bool * nat => scale (if fst p then 1 else -1) (b (snd p))) picks.

(** Unit vectors, with κ = r − 1 and κ⁺ = r. For such a basis both may be √n, and 1 + √n if one direction
    precedes it. *)
Definition Reach (D : list vec) (in_general k : R) := Forall (fun d => norm d = 1) D /\
  (in_general <= k \/ sqrt (INR n) <= k /\ SignedBasis D \/ 1 + sqrt (INR n) <= k /\ SignedBasis (tl D)).
Definition Directions D := Reach D (INR r - 1) kappa.
Definition Extent D := Reach D (INR r) extent.

(** T1: the first direction is −v/‖v‖, where v has least norm in the hull of forward differences. *)
Definition differences (x : vec) (h : R) (i : nat) : vec := fun j => (f i (move x h (axis j)) - f i x) / h.
Definition in_hull (g : nat -> vec) (v : vec) := exists w,
  (forall i, (i < q)%nat -> 0 <= w i) /\ sum q w = 1 /\ v = fun j => sum q (fun i => w i * g i j).
Definition DescentFirst (e : call) := exists h v d others,
  let hull := in_hull (differences (point (centre e)) h) in
  0 < h <= Rmax (Delta (centre e)) (nu_bar e) /\ hull v /\ (forall u, hull u -> norm v <= norm u) /\
  dirs e = d :: others /\ Forall (fun d => norm d = 1) (dirs e) /\ (norm v <> 0 -> d = scale (- / norm v) v).

(** * The three forms of each bound *)

Inductive form := in_mu (C : R) | in_mu_D | with_descent.
Definition measure (w : form) (D : list vec) (x : vec) : R := match w with in_mu_D => mu_D D x | _ => mu x end.
Definition at_centre (w : form) (e : call) : R := measure w (dirs e) (point (centre e)).

(** What a form asks of a call. Assumption 3 is asked only where μ is above [level], and in one direction. *)
Definition Suits (w : form) (level : R) (e : call) :=
  match w with
  | in_mu C => Directions (dirs e) /\ (level < at_centre w e -> at_centre w e <= (C + 1) * at_centre in_mu_D e)
  | in_mu_D => Directions (dirs e)
  | with_descent => DescentFirst e
  end.
Definition C_of (w : form) : R := match w with in_mu C => C | _ => 0 end.

(** A call rejects one trial a direction; T1 adds n probes. *)
Definition rejections (w : form) : R := match w with with_descent => INR r + INR n | _ => INR r end.
Definition evaluations (w : form) (e : call) : R := rejections w + size (found e).

(** * Constants and bounds *)

Definition c1 := 2 * (L + gamma) / (delta * (1 - delta)).
Definition c2 := (L + 2 * gamma) / (2 * theta).
Definition c_tilde :=
  Rmin (eta * (1 - theta ^ (2 * q)) / theta ^ (2 * q)) (Rmin (gamma ^ q * c ^ (2 * q)) (gamma ^ q - eta)).
Definition c_check := Rmin (eta * (1 - theta ^ (2 * q))) (Rmin (gamma ^ q * c ^ (2 * q)) (gamma ^ q - eta)).
Definition c_success w := c1 + L * match w with with_descent => sqrt (INR n) | _ => kappa end.
Definition c_failure w := match w with with_descent => c2 + L * sqrt (INR n) / theta | _ => c2 end.
Definition c_hat w := Rmax (c_success w) (c_failure w).
Definition c_any w := c_hat w * (C_of w + 1).
Definition c_failed w := c_failure w * (C_of w + 1).
Definition K_skip w := c_any w + extent * L.
Definition skip_level w := eps * c_hat w / (c_hat w + extent * L).

(** How often Φ can fall by [fall] (ε/a)^2q, and how many points can be accepted around centres with Δ >= step. *)
Definition decreases (Phi_0 a fall : R) := floor ((Phi_0 + HI_bar) * (a / eps) ^ (2 * q) / fall).
Definition acceptances (HI_0 step : R) := (HI_bar - HI_0) / (gamma * (c * step) ^ 2) ^ q.
Definition cost w (calls HI_0 a : R) := rejections w * calls + floor (acceptances HI_0 (eps / a)).

Definition iterations w Phi_0 := decreases Phi_0 (c_any w) c_tilde.
Definition sequence_pairs w Phi_0 := 1 + iterations w Phi_0.
Definition min_evaluations w Phi_0 HI_0 := cost w (iterations w Phi_0) HI_0 (c_any w).
Definition skipping_iterations w Phi_0 := 1 + decreases Phi_0 (K_skip w) c_tilde.
Definition skipping_evaluations w Phi_0 HI_0 longest := cost w (longest * skipping_iterations w Phi_0) HI_0 (K_skip w).

(** T2 knows this of the first list. Each point may fail [extra] more times. *)
Record summary := { HI_0 : R; xi_0 : R; Delta_0 : R; starts : R }.
Definition summarise L0 := Build_summary (HI (points L0)) (xi L0) (Delta_max L0) (size L0).
Definition least_step w s := Rmin (xi_0 s) (eps / c_failed w).
Definition levels (low high : R) := ln (high / low) / ln (/ theta).
Definition r_star := INR r / (1 - delta ^ (2 * q)).
Definition lambda := (1 + ln r_star) / (2 * INR q * ln (/ theta)).
Definition t2_points w s := acceptances (HI_0 s) (least_step w s).
Definition t2_iterations w extra s :=
  (1 + lambda + extra) * t2_points w s + starts s * (levels (least_step w s) (Delta_0 s) + extra).
Definition t2_evaluations w extra s := rejections w * t2_iterations w extra s + t2_points w s.

(** S2 and S3. *)
Definition grown_cubes := 1 + delta ^ (2 * q).
Definition largest_eta := gamma ^ q / (1 - delta ^ (2 * q)).
Definition sharp_c_tilde t :=
  Rmin (t * (1 - theta ^ (2 * q)) / theta ^ (2 * q)) (Rmin (gamma ^ q * c ^ (2 * q)) (largest_eta - t)).
Definition sharp_c_check t := Rmin (t * (1 - theta ^ (2 * q))) (gamma ^ q * c ^ (2 * q)).
Definition cell_side w s := gamma * (c * least_step w s) ^ 2.
Definition cells w s (low high : vec) := product q (fun i => 1 + floor ((high i - low i) / cell_side w s)).
Definition cell_iterations w s P := Rmax 1 (ln delta / ln theta) * (P - 1) + levels (least_step w s) (Delta_0 s).
Definition cell_evaluations w s P := rejections w * cell_iterations w s P + (P - 1).

(** S1 and S4, for ± an orthonormal basis or for any unit directions. *)
Definition Kind (basis : bool) D := Forall (fun d => norm d = 1) D /\ (basis = true -> SignedBasis D).
Definition midpoint := (1 + delta) / (2 * delta).
Definition margin_slope := gamma / (delta * (1 - delta)).
Definition sharp_success (basis : bool) :=
  L * (if basis then sqrt (INR n - 1 + midpoint ^ 2) else INR r - 1 + midpoint) + margin_slope.
Definition kappa_star (basis : bool) :=
  L * (if basis then sqrt (power (INR n - 1) (1 - / INR q) + (midpoint / c) ^ 2)
       else power (INR r - 1) (1 - / (2 * INR q)) + midpoint / c) + margin_slope / c.
Definition radius (basis : bool) :=
  if basis then sqrt (power (INR n) (1 - / INR q)) else power (INR r) (1 - / (2 * INR q)).
Definition c_star := Rmin (gamma ^ q * c ^ (2 * q)) (largest_eta * (1 - theta ^ (2 * q))).
Definition eta_star := c_star * theta ^ (2 * q) / (1 - theta ^ (2 * q)).
Definition by_gain w (Phi_0 HI_0 a : R) :=
  (HI_bar - HI_0) * (a / eps) ^ (2 * q) / gamma ^ q + (Phi_0 + HI_bar) * (c_failed w / eps) ^ (2 * q) / c_star.
Definition centre_iterations w Phi_0 HI_0 k_star := by_gain w Phi_0 HI_0 ((C_of w + 1) * k_star).
Definition list_iterations w Phi_0 HI_0 k_star radius := 1 + by_gain w Phi_0 HI_0 ((C_of w + 1) * k_star + L * radius).

(** R3: the linked sequences at K, alive or dead. Each pair that enters the list ends one. It is no further one if
    it takes the place of the centre, unless that is a pair of L_0, which ends none. *)
Definition stays (e : call) (x : vec) := undominated (known e ++ map fst (found e)) x.
Definition entering (e : call) := if found e then 1 else total (fun p => one_if (stays e (point p))) (offspring e).
Definition sequences (Ls : nat -> list pair) E K := sum K (fun k => let e := E k in
  entering e - one_if (~ In (centre e) (Ls 0%nat) /\ (failed e \/ ~ stays e (point (centre e))))).
Definition light_iterations w Phi_0 N := N * decreases Phi_0 (c_failed w) c_tilde.
Definition light_cost w Phi_0 HI_0 N := cost w (light_iterations w Phi_0 N) HI_0 (c_failed w).
Definition any_steps_iterations w Phi_0 N := N * iterations w Phi_0.
Definition step_iterations Phi_0 N := N * decreases Phi_0 1 c_check.
Definition max_iterations w Phi_0 N := N * decreases Phi_0 (c_any w) c_check.
Definition max_cost w Phi_0 HI_0 N := cost w (max_iterations w Phi_0 N) HI_0 (c_any w).

End Definitions.
