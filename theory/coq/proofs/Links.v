(** Along one linked sequence: the sum of Proposition 8, and Proposition 10. *)
From DFMO Require Export Counting.

Section Links.
Context {setting : Setting}.

Lemma generated_step e p : generates e p -> Delta p = Delta_new e.
Proof.
  unfold generates. destruct (found e) eqn:N; [intros ->; now apply after_failure | now intros [_ ?]%in_offspring].
Qed.
Lemma linked_first {Ls E first k made last} : Linked Ls E first k made last -> In first (Ls 0%nat).
Proof. now induction 1. Qed.
Lemma keeping_falls {Ls E K} k step : DFMOlight Ls E K -> each E K Fits -> (k < K)%nat -> Phi (Ls (S k)) step <= Phi (Ls k) step.
Proof. intros run T l. pose proof (light_gain (proj2 run k l) (T k l)). pose proof (earned_nonneg (E k)). unfold Phi. lra. Qed.

Theorem prop_8_linked : Prop_8_linked.
Proof.
  intros Ls E K first made last run T link.
  enough (G : forall k, Linked Ls E first k made last -> (k <= K)%nat ->
    Phi (Ls k) (Delta last) - Phi (Ls 0%nat) (Delta first) <= - c_tilde * total (fun p => Delta p ^ (2 * q)) made) by auto.
  clear link. induction 1 as [| k made p _ IH _ | k made p _ IH D%generated_step _]; intros l; cbn [total]; [lra | |]; specialize (IH ltac:(lia)).
  - pose proof (keeping_falls k (Delta p) run T l). lra.
  - pose proof (prop_8 Ls E K k run T l). rewrite D. lra.
Qed.

(** Each pair but the last is a centre. If it is above ε, the next pair has a large step, and Φ falls. *)
Theorem prop_10_repaired : Prop_10_repaired.
Proof.
  intros w D Ls E K first made last smooth C run T suits same top link.
  pose proof (sensitivities w C). pose proof c_tilde_pos. assert (A : 0 < c_any w) by lra. pose proof (threshold_pos _ A).
  set (high p := one_if (measure w D (point p) > eps)). set (unit := c_tilde * (eps / c_any w) ^ (2 * q)).
  assert (0 < unit) by (apply Rmult_lt_0_compat, pow_lt; easy).
  assert (G : forall k, Linked Ls E first k made last -> (k <= K)%nat ->
    (total high made - high last) * unit <= Phi (Ls 0%nat) (Delta first) - Phi (Ls k) (Delta last)).
  { clear link. induction 1 as [| k made p _ IH _ | k made p _ IH step%generated_step _]; intros l; cbn [total];
      [unfold high; indicators; lra | |]; specialize (IH ltac:(lia)).
    - pose proof (keeping_falls k (Delta p) run T l). lra.
    - pose proof (prop_8 Ls E K k run T l). rewrite step. enough (high (centre (E k)) * unit <= c_tilde * Delta_new (E k) ^ (2 * q)) by lra.
      assert (M : measure w D (point (centre (E k))) = at_centre w (E k)) by (specialize (same k l); destruct w; [| rewrite <- same |]; easy).
      unfold high. rewrite M. destruct (classic (at_centre w (E k) > eps)) as [above | ?].
      + destruct (light_large_step k smooth C run suits l above) as [? _].
        assert ((eps / c_any w) ^ (2 * q) <= Delta_new (E k) ^ (2 * q)) by (apply pow_incr; lra). clear IH. unfold unit in *. indicators; nra.
      + assert (0 < Delta_new (E k) ^ (2 * q)) by (apply pow_lt, Delta_new_pos, run, l). clear IH. indicators; [easy | nra]. }
  specialize (G K link (le_n _)). pose proof (Phi_ge (Ls K) (Delta last)). pose proof (linked_first link) as I.
  assert (Phi (Ls 0%nat) (Delta first) <= Phi (Ls 0%nat) (Delta_max (Ls 0%nat))).
  { apply Rplus_le_compat_l, Rmult_le_compat_l, pow_incr; [left; apply eta_range|]. split; [left; now apply (proj1 run) | now apply le_Delta_max]. }
  assert (last_one : high last <= 1) by (unfold high; indicators; lra).
  enough (total high made + -1 <= iterations w (Phi (Ls 0%nat) (Delta_max (Ls 0%nat)))) by (unfold sequence_pairs; lra).
  apply le_decreases; auto; [| fold unit; nra]. apply whole_plus; [| now eexists].
  clear. induction made; [now exists 0%Z | apply whole_plus; [| easy]]. unfold high. indicators; now eexists.
Qed.

End Links.
