(** What is proved: the bounds, the errata and the lower bound. Each [Name] of the first section has a theorem [name]
    in proofs/, for every Setting: every n, q, F and so on. Each [Not_name], and [Staircase], has one too.
    Read "A -> B -> C" as "if A and B, then C". Definitions.v gives the words.

    Every statement about a run, true or false, is about the amended Algorithms 1 and 3 of Definitions.v: after a
    success only the new points join the list. theory/literal.md says which carry over to the printed pseudocode.

    A bound on "the first k at which ..." is stated as a bound on any K such that this has not happened before K. *)
From DFMO Require Export Definitions.

Section Statements.
Context {setting : Setting}.
Notation HI_of Lk := (HI (points Lk)).

(** * The hypervolume *)

Definition Prop_1 := forall Y y nu, 0 < nu -> beats Y y nu -> (forall i, (i < q)%nat -> f i y + nu <= rho i) ->
  HI (y :: Y) - HI Y >= nu ^ q.

Definition Prop_19 := forall Y y, (forall i, (i < q)%nat -> f i y < rho i) ->
  (HI (y :: Y) - HI Y > 0 <-> forall x, In x Y -> ~ no_worse x y).

(** * Assumption 2 gives all that the later statements ask of ρ and HI̅, and the runs exist (Lemma 2) *)

Definition Bounded_light := forall Ls E K x0, DFMOlight Ls E K -> In x0 (points (Ls 0%nat)) -> Assumption_2 x0 ->
  each E K Fits /\ HI_of (Ls K) <= HI_bar.

Definition Bounded_strong := forall skipping Ls Dbar Es K x0,
  DFMOstrong skipping Ls Dbar Es K -> In x0 (points (Ls 0%nat)) -> Assumption_2 x0 ->
  every Es K Fits /\ HI_of (Ls K) <= HI_bar.

Definition Lemma_2_light := forall Ls E K x0, DFMOlight Ls E K -> In x0 (points (Ls 0%nat)) -> Assumption_2 x0 ->
  forall D, length D = r -> forall p, In p (Ls K) ->
  exists e next, centre e = p /\ dirs e = D /\ LightStep (Ls K) e next.

Definition Lemma_2_strong := forall skipping Ls Dbar Es K x0,
  DFMOstrong skipping Ls Dbar Es K -> In x0 (points (Ls 0%nat)) -> Assumption_2 x0 ->
  forall D, length D = r ->
  exists es next D_next, Forall (fun e => dirs e = D) es /\ StrongStep skipping (Ls K) (Dbar K) es next D_next.

(** * Criticality and the step, at a centre that is undominated *)

Definition by_outcome w e := match found e with [] => c_failure w | _ => c_success w end.

Definition Prop_2_repaired := forall e,
  Assumption_1 -> Explores e -> undominated (known e) (point (centre e)) -> Directions (dirs e) ->
  mu_D (dirs e) (point (centre e)) <= by_outcome in_mu_D e * Delta_new e.

Definition T1 := forall e,
  Assumption_1 -> Explores e -> undominated (known e) (point (centre e)) -> DescentFirst e ->
  mu (point (centre e)) <= by_outcome with_descent e * Delta_new e.

(** S1: the best constant. *)
Definition Prop_2_sharp := forall e basis,
  Assumption_1 -> Explores e -> undominated (known e) (point (centre e)) -> Kind basis (dirs e) ->
  mu_D (dirs e) (point (centre e)) <= match found e with [] => c2 | _ => sharp_success basis end * Delta_new e.

Definition Light_centres_undominated := forall Ls E K, DFMOlight Ls E K ->
  each E K (fun e => undominated (known e) (point (centre e))).

Definition Prop_5_step_repaired := forall skipping Ls Dbar Es K k e,
  Assumption_1 -> DFMOstrong skipping Ls Dbar Es K -> (k < K)%nat -> In e (Es k) ->
  undominated (known e) (point (centre e)) -> Directions (dirs e) ->
  mu_D (dirs e) (point (centre e)) <= c_hat in_mu_D * Dbar (S k).

(** * Gains and decreases, in the amended algorithms *)

Definition least_gain (before after : R) :=
  if Rlt_dec before after then (gamma * after ^ 2) ^ q else (gamma * (c * after) ^ 2) ^ q.

Definition Prop_3 := forall skipping Ls Dbar Es K k, DFMOstrong skipping Ls Dbar Es K -> every Es K Fits ->
  (k < K)%nat ->
  Exists (fun e => ~ failed e) (Es k) -> HI_of (Ls (S k)) - HI_of (Ls k) >= least_gain (Dbar k) (Dbar (S k)).

Definition Prop_4 := forall skipping Ls Dbar Es K k, DFMOstrong skipping Ls Dbar Es K -> every Es K Fits ->
  (k < K)%nat ->
  Phi (Ls (S k)) (Dbar (S k)) - Phi (Ls k) (Dbar k) <= - c_tilde * Dbar (S k) ^ (2 * q).

Definition Prop_4_sum := forall skipping Ls Dbar Es K, DFMOstrong skipping Ls Dbar Es K -> every Es K Fits ->
  Phi (Ls K) (Dbar K) - Phi (Ls 0%nat) (Dbar 0%nat) <= - c_tilde * sum K (fun k => Dbar (S k) ^ (2 * q)).

(** Iteration k takes each linked sequence through its centre from the step Δ of the centre to the new step. *)
Definition Prop_7 := forall Ls E K k, DFMOlight Ls E K -> each E K Fits -> (k < K)%nat -> ~ failed (E k) ->
  HI_of (Ls (S k)) - HI_of (Ls k) >= least_gain (Delta (centre (E k))) (Delta_new (E k)).

Definition Prop_8 := forall Ls E K k, DFMOlight Ls E K -> each E K Fits -> (k < K)%nat ->
  Phi (Ls (S k)) (Delta_new (E k)) - Phi (Ls k) (Delta (centre (E k))) <= - c_tilde * Delta_new (E k) ^ (2 * q).

(** The sum over any iterations; and over those of one linked sequence, where it telescopes. *)
Definition Prop_8_sum := forall Ls E K ks, DFMOlight Ls E K -> each E K Fits -> Forall (fun k => (k < K)%nat) ks ->
  total (fun k => Phi (Ls (S k)) (Delta_new (E k)) - Phi (Ls k) (Delta (centre (E k)))) ks
  <= - c_tilde * total (fun k => Delta_new (E k) ^ (2 * q)) ks.

Definition Prop_8_linked := forall Ls E K first made last, DFMOlight Ls E K -> each E K Fits ->
  Linked Ls E first K made last ->
  Phi (Ls K) (Delta last) - Phi (Ls 0%nat) (Delta first) <= - c_tilde * total (fun p => Delta p ^ (2 * q)) made.

Definition Prop_12 := forall Ls E K k, DFMOmin Ls E K -> each E K Fits -> (k < K)%nat ->
  Phi (Ls (S k)) (xi (Ls (S k))) - Phi (Ls k) (xi (Ls k)) <= - c_tilde * xi (Ls (S k)) ^ (2 * q).

Definition Prop_12_sum := forall Ls E K, DFMOmin Ls E K -> each E K Fits ->
  Phi (Ls K) (xi (Ls K)) - Phi (Ls 0%nat) (xi (Ls 0%nat)) <= - c_tilde * sum K (fun k => xi (Ls (S k)) ^ (2 * q)).

Definition Prop_15 := forall Ls E K k, DFMOmax Ls E K -> each E K Fits -> (k < K)%nat ->
  Phi (Ls (S k)) (Delta_new (E k)) - Phi (Ls k) (Delta_max (Ls k)) <= - c_check * Delta_max (Ls k) ^ (2 * q).

(** S2: the best constants of these. Here η may be any t up to E. *)
Definition sharp_gain (before after : R) := (if Rlt_dec before after then grown_cubes else 1) * least_gain before after.
Definition Phi_at (t : R) Lk step := - HI_of Lk + t * step ^ (2 * q).

Definition Prop_3_sharp := forall skipping Ls Dbar Es K k, DFMOstrong skipping Ls Dbar Es K -> every Es K Fits ->
  (k < K)%nat ->
  Exists (fun e => ~ failed e) (Es k) -> HI_of (Ls (S k)) - HI_of (Ls k) >= sharp_gain (Dbar k) (Dbar (S k)).

Definition Prop_4_sharp := forall t skipping Ls Dbar Es K k,
  0 <= t <= largest_eta -> DFMOstrong skipping Ls Dbar Es K -> every Es K Fits -> (k < K)%nat ->
  Phi_at t (Ls (S k)) (Dbar (S k)) - Phi_at t (Ls k) (Dbar k) <= - sharp_c_tilde t * Dbar (S k) ^ (2 * q).

Definition Prop_7_sharp := forall Ls E K k, DFMOlight Ls E K -> each E K Fits -> (k < K)%nat -> ~ failed (E k) ->
  HI_of (Ls (S k)) - HI_of (Ls k) >= sharp_gain (Delta (centre (E k))) (Delta_new (E k)).

Definition Prop_8_sharp := forall t Ls E K k, 0 <= t <= largest_eta -> DFMOlight Ls E K -> each E K Fits ->
  (k < K)%nat ->
  Phi_at t (Ls (S k)) (Delta_new (E k)) - Phi_at t (Ls k) (Delta (centre (E k)))
  <= - sharp_c_tilde t * Delta_new (E k) ^ (2 * q).

Definition Prop_12_sharp := forall t Ls E K k, 0 <= t <= largest_eta -> DFMOmin Ls E K -> each E K Fits ->
  (k < K)%nat ->
  Phi_at t (Ls (S k)) (xi (Ls (S k))) - Phi_at t (Ls k) (xi (Ls k)) <= - sharp_c_tilde t * xi (Ls (S k)) ^ (2 * q).

Definition Prop_15_sharp := forall t Ls E K k, 0 <= t <= largest_eta -> DFMOmax Ls E K -> each E K Fits ->
  (k < K)%nat ->
  Phi_at t (Ls (S k)) (Delta_new (E k)) - Phi_at t (Ls k) (Delta_max (Ls k))
  <= - sharp_c_check t * Delta_max (Ls k) ^ (2 * q).

(** * Iterations and evaluations of the amended algorithms

    Each holds in every form w: in μ under Assumption 3, in μ_D, and in μ by T1.
    −Φ_K <= HI̅ follows from HI_K <= HI̅. With equality, it gives the form for a finite run. *)

(** DFMOstrong, R1: the iterations with Γ(X_k ∩ X_{k+1}) > ε. *)
Definition Prop_5_repaired := forall w skipping Ls Dbar Es K,
  Assumption_1 -> 0 <= C_of w -> DFMOstrong skipping Ls Dbar Es K -> every Es K Fits -> every Es K (Suits w eps) ->
  - Phi (Ls K) (Dbar K) <= HI_bar ->
  count K (fun k => exists e, In e (Es k) /\ In (point (centre e)) (points (Ls (S k))) /\ at_centre w e > eps)
  <= iterations w (Phi (Ls 0%nat) (Dbar 0%nat)).

(** DFMOstrong, R2: no dominated centre is explored, as when skipping. μ_D needs one D throughout. *)
Definition R2 w D (e : call) :=
  undominated (known e) (point (centre e)) /\ Suits w (skip_level w) e /\ Extent (dirs e) /\ (w = in_mu_D ->
  dirs e = D).
Definition above w D (Lk : list pair) := exists x, In x (points Lk) /\ measure w D x > eps.

Definition Prop_5_skipping := forall w D skipping Ls Dbar Es K,
  Assumption_1 -> 0 <= C_of w -> 0 <= extent -> DFMOstrong skipping Ls Dbar Es K -> every Es K Fits ->
  every Es K (R2 w D) ->
  HI_of (Ls K) <= HI_bar ->
  count (S K) (fun k => above w D (Ls k)) <= skipping_iterations w (Phi (Ls 0%nat) (Dbar 0%nat)).

Definition Remark_2_repaired := forall w D skipping Ls Dbar Es K,
  Assumption_1 -> 0 <= C_of w -> 0 <= extent -> DFMOstrong skipping Ls Dbar Es K -> every Es K Fits ->
  every Es K (R2 w D) ->
  HI_of (Ls K) <= HI_bar -> (forall k, (k < K)%nat -> above w D (Ls k)) ->
  INR K <= skipping_iterations w (Phi (Ls 0%nat) (Dbar 0%nat)).

Definition Prop_6_repaired := forall w D skipping Ls Dbar Es K longest,
  Assumption_1 -> 0 <= C_of w -> 0 <= extent -> DFMOstrong skipping Ls Dbar Es K -> every Es K Fits ->
  every Es K (R2 w D) ->
  HI_of (Ls K) <= HI_bar -> (forall k, (k < K)%nat -> above w D (Ls k)) ->
  Dbar 0%nat >= eps / K_skip w -> (forall k, (k <= K)%nat -> size (Ls k) <= longest) ->
  sum K (fun k => total (evaluations w) (Es k))
  <= skipping_evaluations w (Phi (Ls 0%nat) (Dbar 0%nat)) (HI_of (Ls 0%nat)) longest.

(** DFMOmin. Proposition 13 counts all the centres above ε, and so those before the first that is not. *)
Definition Prop_13 := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOmin Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  - Phi (Ls K) (xi (Ls K)) <= HI_bar ->
  count K (fun k => at_centre w (E k) > eps) <= iterations w (Phi (Ls 0%nat) (xi (Ls 0%nat))).

Definition Prop_14_repaired := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOmin Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  HI_of (Ls K) <= HI_bar -> each E K (fun e => at_centre w e > eps) -> xi (Ls 0%nat) >= eps / c_any w ->
  sum K (fun k => evaluations w (E k)) <= min_evaluations w (Phi (Ls 0%nat) (xi (Ls 0%nat))) (HI_of (Ls 0%nat)).

(** DFMOlight with any selection rule, T2: while the centres are above ε, and so while the whole list is.
    This is false of the printed Algorithm 3, which lists the old points again. *)
Definition T2_light_iterations := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOlight Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  HI_of (Ls K) <= HI_bar -> each E K (fun e => at_centre w e > eps) ->
  INR K <= t2_iterations w 0 (summarise (Ls 0%nat)).

Definition T2_light_evaluations := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOlight Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  HI_of (Ls K) <= HI_bar -> each E K (fun e => at_centre w e > eps) ->
  sum K (fun k => evaluations w (E k)) <= t2_evaluations w 0 (summarise (Ls 0%nat)).

(** DFMOmax, T2: while the list has a point that no call has found ε-critical, and so while Γ(X_k) > ε. *)
Definition unsettled w (Ls : nat -> list pair) E k :=
  exists x, In x (points (Ls k)) /\ each E k (fun e => point (centre e) = x -> at_centre w e > eps).

Definition T2_max_iterations := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOmax Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  HI_of (Ls K) <= HI_bar -> (forall k, (k < K)%nat -> unsettled w Ls E k) ->
  INR K <= t2_iterations w 1 (summarise (Ls 0%nat)).

Definition T2_max_evaluations := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOmax Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  HI_of (Ls K) <= HI_bar -> (forall k, (k < K)%nat -> unsettled w Ls E k) ->
  sum K (fun k => evaluations w (E k)) <= t2_evaluations w 1 (summarise (Ls 0%nat)).

(** DFMOmin and rules like it, S3: by the cells of a box that holds the values of one start and of the accepted
    points. *)
Definition never_jumps_up (E : nat -> call) K := forall k, (S k < K)%nat -> Delta (centre (E (S k))) <= Delta_new (E k).
Definition in_box (low high : vec) x := forall i, (i < q)%nat -> low i <= f i x <= high i.
Definition boxed low high (Ls : nat -> list pair) E K :=
  Exists (in_box low high) (points (Ls 0%nat)) /\ each E K (fun e => Forall (in_box low high) (map fst (found e))).

Definition Min_never_jumps_up := forall Ls E K, DFMOmin Ls E K -> never_jumps_up E K.

Definition S3_iterations := forall w Ls E K low high,
  Assumption_1 -> 0 <= C_of w -> DFMOlight Ls E K -> never_jumps_up E K -> boxed low high Ls E K ->
  each E K (Suits w eps) -> each E K (fun e => at_centre w e > eps) ->
  INR K <= cell_iterations w (summarise (Ls 0%nat)) (cells w (summarise (Ls 0%nat)) low high).

Definition S3_evaluations := forall w Ls E K low high,
  Assumption_1 -> 0 <= C_of w -> DFMOlight Ls E K -> never_jumps_up E K -> boxed low high Ls E K ->
  each E K (Suits w eps) -> each E K (fun e => at_centre w e > eps) ->
  sum K (fun k => evaluations w (E k))
  <= cell_evaluations w (summarise (Ls 0%nat)) (cells w (summarise (Ls 0%nat)) low high).

(** DFMOstrong and DFMOmin, S4: the iterations that explore an undominated centre above ε; with R2, the lists
    above ε. *)
Definition S4_strong := forall w, w <> with_descent -> forall basis skipping Ls Dbar Es K,
  Assumption_1 -> 0 <= C_of w -> DFMOstrong skipping Ls Dbar Es K -> every Es K Fits -> every Es K (Suits w eps) ->
  every Es K (fun e => Kind basis (dirs e)) -> HI_of (Ls K) <= HI_bar ->
  count K (fun k => exists e, In e (Es k) /\ undominated (known e) (point (centre e)) /\ at_centre w e > eps)
  <= centre_iterations w (Phi_at eta_star (Ls 0%nat) (Dbar 0%nat)) (HI_of (Ls 0%nat)) (kappa_star basis).

Definition S4_min := forall w, w <> with_descent -> forall basis Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOmin Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  each E K (fun e => Kind basis (dirs e)) -> HI_of (Ls K) <= HI_bar ->
  count K (fun k => at_centre w (E k) > eps)
  <= centre_iterations w (Phi_at eta_star (Ls 0%nat) (xi (Ls 0%nat))) (HI_of (Ls 0%nat)) (kappa_star basis).

Definition sharp_R2 w D basis (e : call) := undominated (known e) (point (centre e)) /\ Kind basis (dirs e) /\
  Suits w (eps * kappa_star basis / (kappa_star basis + L * radius basis)) e /\ (w = in_mu_D -> dirs e = D).

Definition S4_lists := forall w, w <> with_descent -> forall D basis skipping Ls Dbar Es K,
  Assumption_1 -> 0 <= C_of w -> DFMOstrong skipping Ls Dbar Es K -> every Es K Fits ->
  every Es K (sharp_R2 w D basis) ->
  HI_of (Ls K) <= HI_bar ->
  count (S K) (fun k => above w D (Ls k))
  <= list_iterations w (Phi_at eta_star (Ls 0%nat) (Dbar 0%nat)) (HI_of (Ls 0%nat)) (kappa_star basis) (radius basis).

(** DFMOlight and DFMOmax, R3: the printed bounds, with the dead sequences counted. *)
Notation Phi_bar L0 := (Phi L0 (Delta_max L0)).

Definition Prop_9_repaired := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOlight Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  HI_of (Ls K) <= HI_bar -> each E K (fun e => at_centre w e > eps) -> xi (Ls 0%nat) > eps / c_failed w ->
  INR K <= light_iterations w (Phi_bar (Ls 0%nat)) (sequences Ls E K).

Definition Prop_9_any_steps := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOlight Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  HI_of (Ls K) <= HI_bar -> each E K (fun e => at_centre w e > eps) ->
  INR K <= any_steps_iterations w (Phi_bar (Ls 0%nat)) (sequences Ls E K).

(** The pairs above ε on one linked sequence, with κ for √n in ĉ. μ_D needs one D throughout. *)
Definition Prop_10_repaired := forall w D Ls E K first made last,
  Assumption_1 -> 0 <= C_of w -> DFMOlight Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  each E K (fun e => w = in_mu_D -> dirs e = D) -> HI_of (Ls K) <= HI_bar -> Linked Ls E first K made last ->
  total (fun p => one_if (measure w D (point p) > eps)) made <= sequence_pairs w (Phi_bar (Ls 0%nat)).

Definition Prop_11_repaired := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOlight Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  HI_of (Ls K) <= HI_bar -> each E K (fun e => at_centre w e > eps) -> xi (Ls 0%nat) > eps / c_failed w ->
  sum K (fun k => evaluations w (E k)) <= light_cost w (Phi_bar (Ls 0%nat)) (HI_of (Ls 0%nat)) (sequences Ls E K).

Definition Prop_16_repaired := forall Ls E K,
  DFMOmax Ls E K -> each E K Fits -> HI_of (Ls K) <= HI_bar -> (forall k, (k < K)%nat -> Delta_max (Ls k) > eps) ->
  INR K <= step_iterations (Phi_bar (Ls 0%nat)) (sequences Ls E K).

(** K is at most the first k with Γ(X_{k−1}) <= ε. *)
Definition lagging w (Ls : nat -> list pair) E K := forall k, (S k < K)%nat ->
  exists x, In x (points (Ls k)) /\ each E (S k) (fun e => point (centre e) = x -> at_centre w e > eps).

Definition Prop_17_repaired := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOmax Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  HI_of (Ls K) <= HI_bar -> lagging w Ls E K -> xi (Ls 0%nat) > eps / c_failed w ->
  INR K <= max_iterations w (Phi_bar (Ls 0%nat)) (sequences Ls E K).

Definition Prop_18_repaired := forall w Ls E K,
  Assumption_1 -> 0 <= C_of w -> DFMOmax Ls E K -> each E K Fits -> each E K (Suits w eps) ->
  HI_of (Ls K) <= HI_bar -> lagging w Ls E K -> xi (Ls 0%nat) > eps / c_failed w ->
  sum K (fun k => evaluations w (E k)) <= max_cost w (Phi_bar (Ls 0%nat)) (HI_of (Ls 0%nat)) (sequences Ls E K).

End Statements.

(** * Statements as the paper prints them, and that they are false

    The constants and hypotheses are the printed ones, and the runs are those of the amended algorithms.
    The letters are those of theory/counterexamples.md. *)

Section Printed.
Context {setting : Setting}.

(** Assumptions 1 and 2 with the paper's κ = √n; and Assumption 3, with unit directions, at a call. *)
Definition Standing (L0 : list pair) :=
  Assumption_1 /\ (exists x0, In x0 (points L0) /\ Assumption_2 x0) /\ kappa = sqrt (INR n).
Definition Assumption_3 (C : R) (e : call) := let x := point (centre e) in
  0 < C /\ Forall (fun d => norm d = 1) (dirs e) /\ Rabs (mu x - mu_D (dirs e) x) <= C * mu_D (dirs e) x.

Definition Printed_2 := forall C Ls Dbar Es K,
  Standing (Ls 0%nat) -> DFMOstrong false Ls Dbar Es K -> every Es K (Assumption_3 C) ->
  every Es K (fun e => mu_D (dirs e) (point (centre e))
  <= (if found e then c2 else c1 + L * sqrt (INR n)) * Delta_new e).

(** Proposition 5 on the first K lists; and Remark 2, where K is at most j_ε. *)
Definition Printed_5 := forall C Ls Dbar Es K,
  Standing (Ls 0%nat) -> DFMOstrong false Ls Dbar Es K -> every Es K (Assumption_3 C) ->
  count K (fun k => exists x, In x (points (Ls k)) /\ mu x > eps) <= iterations (in_mu C) (Phi (Ls 0%nat) (Dbar 0%nat)).

Definition Printed_remark_2 := forall C Ls Dbar Es K,
  Standing (Ls 0%nat) -> DFMOstrong false Ls Dbar Es K -> every Es K (Assumption_3 C) ->
  (forall k, (k < K)%nat -> exists x, In x (points (Ls k)) /\ mu x > eps) ->
  INR K <= iterations (in_mu C) (Phi (Ls 0%nat) (Dbar 0%nat)).

(** K is the first iteration whose whole list is ε-critical, and no earlier list has such a point.
    So K is j_ε in the sense of each method. *)
Definition Turns_critical (Ls : nat -> list pair) K :=
  (forall k x, (k < K)%nat -> In x (points (Ls k)) -> mu x > eps) /\ forall x, In x (points (Ls K)) -> mu x <= eps.

(** Propositions 6 and 14, with any number [factor] for O(n) L(ε) and for O(n). *)
Definition printed_evaluations (factor C : R) (L0 : list pair) (step : R) :=
  factor * iterations (in_mu C) (Phi L0 step) + floor (acceptances (HI (points L0)) (eps / c_any (in_mu C))).

Definition Printed_6 factor := forall C Ls Dbar Es K,
  Standing (Ls 0%nat) -> DFMOstrong false Ls Dbar Es K -> every Es K (Assumption_3 C) -> Turns_critical Ls K ->
  (forall k, (k <= K)%nat -> length (Ls k) = 1%nat) ->
  sum K (fun k => total (evaluations (in_mu C)) (Es k)) <= printed_evaluations factor C (Ls 0%nat) (Dbar 0%nat).

Definition Printed_14 factor := forall C Ls E K,
  Standing (Ls 0%nat) -> DFMOmin Ls E K -> each E K (Assumption_3 C) -> Turns_critical Ls K ->
  sum K (fun k => evaluations (in_mu C) (E k)) <= printed_evaluations factor C (Ls 0%nat) (xi (Ls 0%nat)).

(** Proposition 16, with ε for its δ. It fails whatever the number of linked sequences is. *)
Definition Printed_16 := forall C Ls E K,
  Standing (Ls 0%nat) -> DFMOmax Ls E K -> each E K (Assumption_3 C) ->
  (forall k, (k < K)%nat -> Delta_max (Ls k) > eps) -> Delta_max (Ls K) <= eps ->
  exists sequences, INR K <= sequences * decreases (Phi (Ls 0%nat) (Delta_max (Ls 0%nat))) 1 c_tilde.

End Printed.

Definition Not_prop_2 := ~ forall setting, @Printed_2 setting.                                       (* A *)
Definition Not_prop_5 := ~ forall setting, @Printed_5 setting.                                       (* C *)
Definition Not_remark_2 := ~ forall setting, @Printed_remark_2 setting.                              (* C *)
Definition Not_prop_6 := forall factor, 0 <= factor -> ~ forall setting, @Printed_6 setting factor.   (* F *)
Definition Not_prop_14 := forall factor, 0 <= factor -> ~ forall setting, @Printed_14 setting factor. (* F *)
Definition Not_prop_16 := ~ forall setting, @Printed_16 setting.                                     (* G *)

(** * The exponent 2q is attained *)

(** None of the lists 0, ..., K has an ε-critical point, and the first has one pair, whose steps are 3ε. *)
Definition slow {setting : Setting} (Ls : nat -> list pair) K :=
  Standing (Ls 0%nat) /\ (exists x0, Ls 0%nat = [Build_pair x0 (repeat (3 * eps) r)]) /\
  forall k x, (k <= K)%nat -> In x (points (Ls k)) -> mu x > eps.

(** For each q and N there is a problem, with constants that don't depend on N, on which each method has a run
    with no ε-critical point before iteration N^q = (3ε)^(−2q). One run serves DFMOmin and DFMOmax, and so DFMOlight. *)
Definition Staircase := forall objectives N, (0 < objectives)%nat -> (2 <= N)%nat -> exists setting : Setting,
  n = 2%nat /\ q = objectives /\ r = 4%nat /\ L = 22 /\ HI_bar = (3 * INR q + 5) ^ q /\
  theta = 1 / 2 /\ gamma = 1 / 2 /\ c = 1 / 2 /\ delta = 2 / 3 /\ (3 * eps) ^ 2 = / INR N /\
  let K := (N ^ q - 1)%nat in
  (exists Ls E, DFMOmin Ls E K /\ DFMOmax Ls E K /\ each E K (Assumption_3 1) /\ slow Ls K) /\
  (exists Ls Dbar Es, DFMOstrong false Ls Dbar Es K /\ every Es K (Assumption_3 1) /\ slow Ls K).
