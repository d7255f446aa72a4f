(** Each run of Model.v, read over the reals, is a run in the sense of Definitions.v. *)
From Coq Require Export QArith Qreals.
From DFMO Require Model.
From DFMO Require Export Lists.
Open Scope R_scope.
Module M := Model.

Definition real (x : M.vec) : vec := fun j => Q2R (nth j x 0%Q).
Definition real_found (a : M.vec * Q) := (real (fst a), Q2R (snd a)).
Definition real_pair (p : M.pair) := Build_pair (real (M.point p)) (map Q2R (M.steps p)).
Definition real_call (e : M.call) := Build_call (real_pair (M.centre e)) (map real (M.known e)) (Q2R (M.nu_bar e))
  (map real (M.dirs e)) (map real_found (M.found e)) (map Q2R (M.alphas e)).

Lemma real_zero : Q2R 0 = 0.
Proof. unfold Q2R. simpl. lra. Qed.
Lemma real_red a : Q2R (Qred a) = Q2R a.
Proof. apply Qeq_eqR, Qred_correct. Qed.
Lemma real_le a b : Qle_bool a b = true <-> Q2R a <= Q2R b.
Proof. rewrite Qle_bool_iff. split; [apply Qle_Rle | apply Rle_Qle]. Qed.
Lemma real_max a b : Q2R (M.max a b) = Rmax (Q2R a) (Q2R b).
Proof. unfold M.max, Rmax. pose proof (real_le a b). destruct Qle_bool, Rle_dec; intuition discriminate. Qed.
Lemma real_min a b : Q2R (M.min a b) = Rmin (Q2R a) (Q2R b).
Proof. unfold M.min, Rmin. pose proof (real_le a b). destruct Qle_bool, Rle_dec; intuition discriminate. Qed.
Lemma real_largest l : Q2R (M.best M.max l) = largest (map Q2R l).
Proof. destruct l; [apply real_zero|]. simpl. induction l; simpl; [easy | now rewrite real_max, IHl]. Qed.
Lemma real_smallest l : Q2R (M.best M.min l) = smallest (map Q2R l).
Proof. destruct l; [apply real_zero|]. simpl. induction l; simpl; [easy | now rewrite real_min, IHl]. Qed.
Lemma real_Delta p : Q2R (M.Delta p) = Delta (real_pair p).
Proof. apply real_largest. Qed.
Lemma real_Deltas Lk : map Q2R (map M.Delta Lk) = map Delta (map real_pair Lk).
Proof. rewrite !map_map. apply map_ext, real_Delta. Qed.
Lemma real_points Lk : points (map real_pair Lk) = map real (map M.point Lk).
Proof. unfold points. now rewrite !map_map. Qed.
Lemma real_found_points A : map fst (map real_found A) = map real (map fst A).
Proof. now rewrite !map_map. Qed.
Lemma real_move x t d : real (M.move x t d) = move (real x) (Q2R t) (real d).
Proof.
  apply functional_extensionality. intros j. unfold real, move, M.move. set (g := fun j => Qred _).
  destruct (lt_dec j (Nat.max (length x) (length d))).
  - rewrite (nth_indep _ _ (g 0%nat)), map_nth, seq_nth by now rewrite ?map_length, ?seq_length. unfold g. now rewrite real_red, Q2R_plus, Q2R_mult.
  - rewrite !nth_overflow, real_zero by (rewrite ?map_length, ?seq_length; lia). ring.
Qed.

Lemma bind_some {A B} (a : option A) (next : A -> option B) b : M.bind a next = Some b -> exists x, a = Some x /\ next x = Some b.
Proof. destruct a; [eauto | easy]. Qed.
Lemma iterate_steps {State Calls} (step : nat -> State -> option (Calls * State)) s0 e0 K : forall first s trace,
  M.iterate step K first s = Some trace -> forall k, (k < K)%nat ->
  step (first + k)%nat (nth k (s :: map snd trace) s0) = Some (nth k (map fst trace) e0, nth (S k) (s :: map snd trace) s0).
Proof.
  induction K; [easy|]. intros first s trace ([e next] & E & (rest & R & [= <-])%bind_some)%bind_some [| k] l.
  - now rewrite Nat.add_0_r.
  - rewrite Nat.add_succ_r. apply (IHK _ _ _ R). lia.
Qed.

Definition splits (select : M.rule) := forall k Lk older p newer, select k Lk = Some (older, p, newer) -> Lk = older ++ p :: newer.
Lemma newest_spec wanted Lk : forall older p newer, M.newest wanted Lk = Some (older, p, newer) -> Lk = older ++ p :: newer /\ wanted p = true.
Proof.
  induction Lk as [| o Lk IH]; [easy|]. simpl. intros older p newer. destruct M.newest as [[[a b] d] |].
  - intros [= <- <- <-]. now destruct (IH _ _ _ eq_refl) as [-> ?].
  - destruct (wanted o) eqn:W; [now intros [= <- <- <-] | easy].
Qed.
Lemma by_step_splits pick : splits (M.by_step pick).
Proof. now intros k Lk older p newer ?%newest_spec. Qed.
Lemma by_position_splits position : splits (M.by_position position).
Proof. intros k Lk older p newer. unfold M.by_position. destruct skipn eqn:E; [easy|]. intros [= <- <- <-]. now rewrite <- E, firstn_skipn. Qed.

(** A trace of the model, as the sequences that the statements speak of. *)
Definition no_call := M.Build_call (M.Build_pair [] []) [] 0%Q [] [] [].
Definition light_lists_of L0 (trace : list (M.call * list M.pair)) k := map real_pair (nth k (L0 :: map snd trace) []).
Definition light_calls_of (trace : list (M.call * list M.pair)) k := real_call (nth k (map fst trace) no_call).
Definition strong_state L0 (trace : list (list M.call * (list M.pair * Q))) k :=
  nth k ((L0, M.best M.max (map M.Delta L0)) :: map snd trace) ([], 0%Q).
Definition strong_lists_of L0 trace k := map real_pair (fst (strong_state L0 trace k)).
Definition strong_steps_of L0 trace k := Q2R (snd (strong_state L0 trace k)).
Definition strong_calls_of (trace : list (list M.call * (list M.pair * Q))) k := map real_call (nth k (map fst trace) []).

Section Soundness.
Context {setting : Setting} (P : M.problem).

Record Agrees := { same_q : M.q P = q; same_r : M.r P = r;
  same_theta : Q2R (M.theta P) = theta; same_delta : Q2R (M.delta P) = delta;
  same_gamma : Q2R (M.gamma P) = gamma; same_c : Q2R (M.c P) = c;
  same_f : forall x i, (i < q)%nat -> Q2R (nth i (M.F P x) 0%Q) = f i (real x) }.
Hypothesis agrees : Agrees.

Lemma in_objectives i : In i (seq 0 (M.q P)) <-> (i < q)%nat.
Proof. rewrite in_seq, (same_q agrees). lia. Qed.
Lemma no_worse_sound x y : M.no_worse P (M.F P x) (M.F P y) = true <-> no_worse (real x) (real y).
Proof.
  unfold M.no_worse, no_worse. rewrite forallb_forall. setoid_rewrite in_objectives. setoid_rewrite real_le.
  split; intros H i l; specialize (H i l); now rewrite !(same_f agrees) in *.
Qed.
Lemma for_all_values (test : M.vec -> bool) (Test : vec -> Prop) X : (forall x, test (M.F P x) = true <-> Test (real x)) ->
  forallb test (map (M.F P) X) = true <-> forall x, In x (map real X) -> Test x.
Proof. intros H. rewrite forallb_forall, <- !Forall_forall, !Forall_map, !Forall_forall. now setoid_rewrite H. Qed.
Lemma undominated_sound X y : M.undominated P (map (M.F P) X) (M.F P y) = true <-> undominated (map real X) (real y).
Proof.
  apply for_all_values. intros x. unfold dominates. rewrite <- !no_worse_sound.
  destruct (M.no_worse P (M.F P x)), (M.no_worse P (M.F P y)); intuition discriminate.
Qed.
Lemma beats_sound X z nu : M.beats P (map (M.F P) X) (M.F P z) nu = true <-> beats (map real X) (real z) (Q2R nu).
Proof.
  apply for_all_values. intros x. rewrite existsb_exists. setoid_rewrite in_objectives. setoid_rewrite real_le.
  split; intros (i & l & H); exists i; now rewrite ?Q2R_minus, !(same_f agrees) in *.
Qed.

Lemma expansion_sound y d fuel : forall X b A, M.expansion P fuel y d (map (M.F P) X) b = Some A ->
  Expansion (real y) (real d) (map real X) (Q2R b) (map real_found A).
Proof.
  induction fuel as [| fuel IH]; [easy|]. intros X b A. cbn [M.expansion].
  pose proof (beats_sound X (M.move y b d) (M.gamma P * (b * b))) as B. rewrite real_move, !Q2R_mult, (same_gamma agrees) in B.
  replace (Q2R b * Q2R b) with (Q2R b ^ 2) in B by ring. destruct M.beats; [| intros [= <-]; apply reject; now rewrite <- B].
  intros (rest & E & [= <-])%bind_some. rewrite <- map_last in E. apply IH in E.
  rewrite map_last, real_move, real_red, Q2R_div, (same_delta agrees) in E.
  - simpl. unfold real_found at 1. simpl. rewrite real_move. apply accept; tauto.
  - intros Z%Qeq_eqR. rewrite (same_delta agrees), real_zero in Z. pose proof delta_range. lra.
Qed.

Lemma last_map {A B} (g : A -> B) l : forall a, last (map g l) (g a) = g (last l a).
Proof. induction l; [easy|]. intros. simpl map. now rewrite !last_cons. Qed.
Lemma poll_sound nu s : forall D y X A al, M.poll P nu y (map (M.F P) X) s D = Some (A, al) ->
  Poll (Q2R nu) (real y) (map real X) (map Q2R s) (map real D) (map real_found A) (map Q2R al).
Proof.
  induction s as [| step s IH]; intros [| d D] y X A al; try easy; [intros [= <- <-]; constructor|].
  intros (B & E%expansion_sound & H)%bind_some. destruct (last B _) as [y' alpha] eqn:T.
  apply bind_some in H as ([rest alphas] & G & [= <- <-]). rewrite <- map_app in G. apply IH in G. rewrite map_app in *.
  apply next_direction with (real y'); rewrite <- ?real_max, ?real_found_points; auto.
  change (real y, _) with (real_found (y, M.max step nu)). now rewrite last_map, T.
Qed.
Lemma explore_sound p X nu D e : M.explore P p X nu D = Some e -> Explores (real_call e) /\ M.centre e = p /\ M.known e = X /\ M.nu_bar e = nu.
Proof.
  unfold M.explore. pose proof (real_le nu 0) as N. rewrite real_zero in N. destruct Qle_bool; [easy|].
  destruct (Nat.eqb_spec (length D) (M.r P)) as [len |]; [| easy]. intros ([A al] & ?%poll_sound & [= <-])%bind_some.
  repeat split; simpl; [apply Rnot_le_lt; now rewrite <- N | now rewrite map_length, <- (same_r agrees) | easy].
Qed.

Lemma real_new_steps e : map Q2R (M.new_steps P e) = new_steps (real_call e).
Proof.
  unfold M.new_steps, new_steps. cbn [found real_call]. destruct (M.found e); [| easy]. cbn [map alphas real_call]. rewrite !map_map.
  apply map_ext. intros. now rewrite real_red, Q2R_mult, (same_theta agrees).
Qed.
Lemma real_centre_after e : real_pair (M.centre_after P e) = centre_after (real_call e).
Proof. unfold M.centre_after, centre_after. rewrite <- real_new_steps. simpl. now destruct (M.found e). Qed.
Lemma real_offspring e : map real_pair (M.offspring P e) = offspring (real_call e).
Proof. unfold M.offspring, offspring. rewrite <- real_new_steps. simpl. now rewrite !map_map. Qed.
Lemma real_nondominated Lk : map real_pair (M.nondominated P Lk) = nondominated (map real_pair Lk).
Proof.
  unfold M.nondominated, nondominated. rewrite real_points. generalize (map M.point Lk). intros X. induction Lk as [| p Lk IH]; [easy|].
  simpl in *. rewrite (holds_as _ _ (undominated_sound X (M.point p))), <- IH. now destruct M.undominated.
Qed.

Definition starts_well (L0 : list M.pair) := negb (Nat.eqb (length L0) 0) && forallb (fun p => Nat.eqb (length (M.steps p)) (M.r P) &&
  negb (Qle_bool (M.Delta p) 0) && M.undominated P (map (M.F P) (map M.point L0)) (M.F P (M.point p))) L0.
Lemma start_sound_model L0 : starts_well L0 = true -> Start (map real_pair L0).
Proof.
  intros [N H]%andb_prop. split; [now destruct L0|]. rewrite forallb_forall in H.
  intros ? (p & <- & [[len%Nat.eqb_eq pos]%andb_prop U%undominated_sound]%H%andb_prop)%in_map_iff. rewrite real_points. repeat split; [| | easy].
  - simpl. now rewrite map_length, <- (same_r agrees).
  - apply Rnot_le_lt. rewrite <- real_Delta, <- real_zero, <- real_le. now destruct Qle_bool.
Qed.

Lemma light_step_sound D select k Lk e next : splits select -> M.light_step P D select k Lk = Some (e, next) ->
  LightStep (map real_pair Lk) (real_call e) (map real_pair next) /\ exists older newer, select k Lk = Some (older, M.centre e, newer).
Proof.
  intros S ([[older p] newer] & E & (e' & (X & <- & K & N)%explore_sound & [= -> <-])%bind_some)%bind_some. split; [| eauto].
  split; [easy|]. cbn [real_call known nu_bar centre]. rewrite K, N, real_points, real_red, Q2R_mult, real_Delta, (same_c agrees). repeat split.
  exists (map real_pair older), (map real_pair newer). rewrite (S _ _ _ _ _ E), real_nondominated, !map_app, real_offspring.
  now rewrite <- real_centre_after.
Qed.

Theorem light_sound D select K L0 trace : splits select -> starts_well L0 = true -> M.light P D select K L0 = Some trace ->
  DFMOlight (light_lists_of L0 trace) (light_calls_of trace) K.
Proof.
  intros S ?%start_sound_model run. split; [easy|]. intros k l. apply (light_step_sound D select k _ _ _ S (iterate_steps _ [] no_call _ _ _ _ run k l)).
Qed.
Lemma rule_sound D pick K L0 trace k : M.light P D (M.by_step pick) K L0 = Some trace -> (k < K)%nat ->
  Delta (centre (light_calls_of trace k)) = Q2R (M.best pick (map M.Delta (nth k (L0 :: map snd trace) []))).
Proof.
  intros run l. destruct (light_step_sound D _ k _ _ _ (by_step_splits pick) (iterate_steps _ [] no_call _ _ _ _ run k l)) as (_ & a & b & E).
  apply newest_spec in E as [_ <-%Qeq_bool_eq%Qeq_eqR]. now rewrite real_Delta.
Qed.
Theorem min_sound D K L0 trace : starts_well L0 = true -> M.light P D (M.by_step M.min) K L0 = Some trace ->
  DFMOmin (light_lists_of L0 trace) (light_calls_of trace) K.
Proof.
  intros S run. split; [eauto using light_sound, by_step_splits|]. intros k l. now rewrite (rule_sound _ _ _ _ _ _ run l), real_smallest, real_Deltas.
Qed.
Theorem max_sound D K L0 trace : starts_well L0 = true -> M.light P D (M.by_step M.max) K L0 = Some trace ->
  DFMOmax (light_lists_of L0 trace) (light_calls_of trace) K.
Proof.
  intros S run. split; [eauto using light_sound, by_step_splits|]. intros k l. now rewrite (rule_sound _ _ _ _ _ _ run l), real_largest, real_Deltas.
Qed.

Lemma sweep_sound D skipping k nu todo : forall X es old, M.sweep P D skipping k nu X todo = Some (es, old) ->
  Sweep skipping (Q2R nu) (map real X) (map real_pair todo) (map real_call es) (map real_pair old).
Proof.
  induction todo as [| p todo IH]; intros X es old; [intros [= <- <-]; constructor|]. cbn [M.sweep].
  pose proof (undominated_sound X (M.point p)) as U. destruct (if skipping then _ else true) eqn:T.
  - intros (e & (E & <- & <- & <-)%explore_sound & ([rest kept] & W%IH & [= <- <-])%bind_some)%bind_some. simpl. rewrite real_centre_after.
    rewrite map_app, <- real_found_points in W. apply (next_centre _ _ (real_call e)); auto. intros ->. now apply U.
  - intros ([rest kept] & W%IH & [= <- <-])%bind_some. destruct skipping; [| easy]. apply skip_centre; auto. simpl. now rewrite <- U, T.
Qed.

Theorem strong_sound D skipping K L0 trace : starts_well L0 = true -> M.strong P D skipping K L0 = Some trace ->
  DFMOstrong skipping (strong_lists_of L0 trace) (strong_steps_of L0 trace) (strong_calls_of trace) K.
Proof.
  intros ?%start_sound_model run. split; [easy | split; [unfold strong_steps_of; simpl; now rewrite real_largest, real_Deltas|]].
  intros k l. pose proof (iterate_steps _ ([], 0%Q) [] _ _ _ _ run k l) as E. fold (strong_state L0 trace k) (strong_state L0 trace (S k)) in E.
  unfold strong_lists_of, strong_steps_of, strong_calls_of. apply bind_some in E as ([es old] & W%sweep_sound & E).
  revert E. generalize (strong_state L0 trace (S k)). intros ? [= <- <-]. exists (map real_pair old).
  rewrite real_red, Q2R_mult, (same_c agrees), <- real_points in W. split; [eexists; split; [apply Permutation_refl | exact W]|].
  replace (map real_pair old ++ _) with (map real_pair (old ++ flat_map (M.offspring P) es)).
  - cbn [fst snd]. now rewrite real_largest, real_Deltas, real_nondominated.
  - rewrite map_app. f_equal. clear W. induction es; simpl; [easy | now rewrite map_app, real_offspring, IHes].
Qed.

End Soundness.
