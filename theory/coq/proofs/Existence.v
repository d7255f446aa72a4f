(** Under Assumption 2, ρ and HI̅ are large enough, and every call ends (Lemma 2). *)
From DFMO Require Export Light Strong.

Section Existence.
Context {setting : Setting}.

(** X holds x0 or a point that is no worse, and nothing that x0 dominates. *)
Definition Anchored (x0 : vec) (X : list vec) := covers X [x0] /\ forall x, In x X -> ~ dominates x0 x.

Lemma covers_more X Y Z : covers X Z -> incl X Y -> covers Y Z.
Proof. intros C I. eapply covers_trans, C. now apply covers_incl. Qed.
Lemma beats_anchor x0 Y z nu : covers Y [x0] -> beats Y z nu -> 0 < nu -> ~ dominates x0 z /\ exists j, (j < q)%nat /\ f j z <= f j x0 - nu.
Proof.
  intros C B P. destruct (C x0 (or_introl eq_refl)) as (x & (j & l & ?)%B & W). specialize (W j l).
  split; [intros [D _]; specialize (D j l) | exists j; split; [easy|]]; lra.
Qed.
Lemma margins_bounded x0 : Assumption_2 x0 -> exists s, forall Y z nu, covers Y [x0] -> beats Y z nu -> 0 < nu ->
  nu <= s /\ forall i, (i < q)%nat -> f i z + nu <= rho i.
Proof.
  intros (low & high & s & _ & H). exists s. intros Y z nu C B P. destruct (beats_anchor _ _ _ _ C B P) as (N & j & (? & _ & J)%H & ?).
  specialize (J z N). split; [lra|]. intros i (_ & ? & I)%H. specialize (I z N). lra.
Qed.
Lemma anchored_volume x0 X : Assumption_2 x0 -> Anchored x0 X -> HI X <= HI_bar.
Proof. intros (low & high & s & V & H) [_ N]. eapply Rle_trans, V. apply HI_le_volume. intros x i ?%N (_ & _ & I)%H. now apply I. Qed.
Lemma anchored_start x0 L0 : Start L0 -> In x0 (points L0) -> Anchored x0 (points L0).
Proof. intros S I. split; [apply covers_incl; now intros ? [<- | []] | intros x (p & <- & ?)%in_map_iff; now apply S]. Qed.
Lemma anchored_next x0 X new next : Anchored x0 X -> (forall z, In z new -> ~ dominates x0 z) ->
  covers next (X ++ new) /\ incl next (X ++ new) -> Anchored x0 next.
Proof.
  intros [C N] M [D I]. split; [| intros x [|]%I%in_app_or; auto]. eapply covers_trans, covers_more; eauto with datatypes.
Qed.

Lemma call_anchored x0 e : Assumption_2 x0 -> Explores e -> covers (known e) [x0] ->
  Fits e /\ forall z, In z (map fst (found e)) -> ~ dominates x0 z.
Proof.
  intros (s & H)%margins_bounded X C. pose proof (fun a => chain_beats _ _ a (call_chain e X)) as B.
  pose proof (fun a I => margin_pos _ (proj1 (found_steps e X a I))) as P. split.
  - intros z b i I. apply (H _ _ _ C (B _ I) (P _ I)).
  - intros z (a & <- & I)%in_map_iff. apply (beats_anchor _ _ _ _ C (B _ I) (P _ I)).
Qed.

Lemma light_anchored {Ls E K x0} : DFMOlight Ls E K -> In x0 (points (Ls 0%nat)) -> Assumption_2 x0 ->
  forall k, (k <= K)%nat -> Anchored x0 (points (Ls k)).
Proof.
  intros [S run] I bounded. induction k; intros l; [now apply anchored_start|]. specialize (IHk ltac:(lia)).
  eapply anchored_next, (light_covers (run k l)); [easy|]. destruct (run k l) as (X & known & _). apply call_anchored; auto. rewrite known. apply IHk.
Qed.

Theorem bounded_light : Bounded_light.
Proof.
  intros Ls E K x0 run I bounded. pose proof (light_anchored run I bounded) as A. split; [| apply (anchored_volume x0); auto].
  intros k l. destruct (proj2 run k l) as (X & known & _). apply (call_anchored x0); auto. rewrite known. apply A. lia.
Qed.

Lemma strong_call_anchored {skipping Lk Dk es next D_next x0} e : StrongStep skipping Lk Dk es next D_next -> Assumption_2 x0 ->
  Anchored x0 (points Lk) -> In e es -> Fits e /\ forall z, In z (map fst (found e)) -> ~ dominates x0 z.
Proof. intros step bounded [C _] (X & _ & _ & I & _)%(strong_calls step). apply call_anchored; eauto using covers_more. Qed.
Lemma strong_anchored {skipping Ls Dbar Es K x0} : DFMOstrong skipping Ls Dbar Es K -> In x0 (points (Ls 0%nat)) -> Assumption_2 x0 ->
  forall k, (k <= K)%nat -> Anchored x0 (points (Ls k)).
Proof.
  intros (S & _ & run) I bounded. induction k; intros l; [now apply anchored_start|]. specialize (IHk ltac:(lia)).
  eapply anchored_next, (strong_covers (run k l)); [easy|]. intros z (p & <- & (e & J & ?)%in_flat_map)%in_map_iff.
  apply (strong_call_anchored e (run k l) bounded IHk J). rewrite <- points_offspring. now apply in_points.
Qed.

Theorem bounded_strong : Bounded_strong.
Proof.
  intros skipping Ls Dbar Es K x0 run I bounded. pose proof (strong_anchored run I bounded) as A. split; [| apply (anchored_volume x0); auto].
  intros k e l. apply (strong_call_anchored e (strong_step run k l) bounded), A. lia.
Qed.

Section Calls.
Variable x0 : vec.
Hypothesis bounded : Assumption_2 x0.

Lemma expansion_exists y d Y b : covers Y [x0] -> 0 < b -> exists A, Expansion y d Y b A.
Proof.
  intros C P. destruct (margins_bounded x0 bounded) as (s & H). pose proof delta_range. pose proof (margin_pos b P).
  assert (exists k, s * (delta ^ 2) ^ k < gamma * b ^ 2) as (k & K).
  { destruct (Rle_lt_dec s 0); [exists 0%nat; simpl in *; lra|].
    destruct (pow_lt_1_zero (delta ^ 2)) with (y := gamma * b ^ 2 / s) as (k & K); [rewrite Rabs_right; nra | now apply Rdiv_lt_0_compat |].
    exists k. specialize (K k (le_n _)). apply Rabs_def2 in K as [K%(Rmult_lt_compat_l s) _]; [| easy].
    eapply Rlt_le_trans; [exact K | right; field; lra]. }
  clear H1. revert Y b C P K. induction k; intros Y b C P K;
    (destruct (classic (beats Y (move y b d) (gamma * b ^ 2))) as [B | ?]; [| eexists; now apply reject]).
  - destruct (H _ _ _ C B (margin_pos b P)). simpl in *. lra.
  - pose proof (expands b P). destruct (IHk (Y ++ [move y b d]) (b / delta)) as (A & ?); [eauto using covers_more with datatypes | lra | | eauto using accept].
    apply (Rmult_lt_reg_l (delta ^ 2)); [nra|]. replace (delta ^ 2 * (gamma * _)) with (gamma * b ^ 2) by (field; lra). simpl in *. lra.
Qed.

Lemma call_exists p X nu D : covers X [x0] -> 0 < nu -> length D = r -> length (steps p) = r -> exists A al, Explores (Build_call p X nu D A al).
Proof.
  intros C P len same. enough (exists A al, Poll nu (point p) X (steps p) D A al) as (A & al & ?) by now exists A, al.
  rewrite <- len in same. clear len. revert D X C same. generalize (point p). induction (steps p) as [| a s IH]; intros y [| d D] X C same; try easy.
  - eauto using no_direction.
  - destruct (expansion_exists y d X (Rmax a nu) C) as (A & ?); [extremes; lra|]. destruct (last A (y, Rmax a nu)) as [y' alpha] eqn:E.
    destruct (IH y' D (X ++ map fst A)) as (B & al & ?); eauto using covers_more, next_direction with datatypes.
Qed.

Lemma sweep_exists skipping nu D todo : 0 < nu -> length D = r -> (forall p, In p todo -> length (steps p) = r) ->
  forall X, covers X [x0] -> exists es old, Forall (fun e => dirs e = D) es /\ Sweep skipping nu X todo es old.
Proof.
  intros P len. induction todo as [| p todo IH]; intros S X C; [eauto using no_centre|]. specialize (IH ltac:(intros; apply S; now right)).
  destruct (classic (skipping = true /\ ~ undominated X (point p))) as [[] | N]; [destruct (IH X C) as (es & old & ? & ?); eauto using skip_centre|].
  destruct (call_exists p X nu D C P len) as (A & al & E); [apply S; now left|].
  destruct (IH (X ++ map fst A)) as (es & old & ? & W); [eauto using covers_more with datatypes|].
  eexists (_ :: es), _. split; [| apply (next_centre _ _ _ todo es old E); [easy | simpl; tauto | exact W]]. now constructor.
Qed.
End Calls.

Theorem lemma_2_light : Lemma_2_light.
Proof.
  intros Ls E K x0 run I bounded D len p J. destruct (start_sound _ p (light_lists run K (le_n _)) J). pose proof c_range.
  destruct (call_exists x0 bounded p (points (Ls K)) (c * Delta p) D) as (A & al & X); auto; [now apply (light_anchored run I bounded) | nra |].
  apply in_split in J as (a & b & J). eexists (Build_call p _ _ D A al), _. do 2 (split; [easy|]). split; [exact X|]. repeat split. now exists a, b.
Qed.

Theorem lemma_2_strong : Lemma_2_strong.
Proof.
  intros skipping Ls Dbar Es K x0 run I bounded D len. destruct (strong_lists run K (le_n _)) as (S & ? & _). pose proof c_range.
  destruct (sweep_exists x0 bounded skipping (c * Dbar K) D (Ls K)) with (X := points (Ls K)) as (es & old & ? & ?); auto;
    [nra | apply S | now apply (strong_anchored run I bounded) |].
  eexists es, _, _. split; [easy | exists old; split; [now apply in_order | easy]].
Qed.

End Existence.
