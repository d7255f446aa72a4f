(** Counterexample C. A leader walks along the axis, and dominates a shadow just before that is explored. The shadow
    adds the next one all the same. So a lists have a point above ε, while the printed bound does not grow with a. *)
From DFMO Require Import Plane.

Lemma whole_gap x y : whole x -> whole y -> x < y -> x + 1 <= y.
Proof. intros [u ->] [v ->] ?%lt_IZR. rewrite <- plus_IZR. apply IZR_le. lia. Qed.
Lemma whole_shift x y z : whole x -> y = x + IZR z -> whole y.
Proof. intros ? ->. apply whole_plus; [easy | now eexists]. Qed.
Lemma whole_times z x : whole x -> whole (IZR z * x).
Proof. intros [u ->]. exists (z * u)%Z. now rewrite mult_IZR. Qed.

Section Shadow.
Variable A : nat.
Local Notation a := (INR A).
Hypothesis large : 3 <= a.

Definition phi := join (6 * a) (join (3 * a) (fun y => y ^ 2 / 3) (fun y => 4 * a ^ 2 - (y - 4 * a) ^ 2)) (fun y => (y - 8 * a) ^ 2 - 4 * a ^ 2).
Definition phi' := join (6 * a) (join (3 * a) (fun y => 2 * y / 3) (fun y => - 2 * (y - 4 * a))) (fun y => 2 * (y - 8 * a)).
Definition side (i : nat) := if i then 8 * a else - (8 * a).
Definition gap := / (100 * a).
Lemma gap_facts : 0 < gap <= 1 / 300 /\ gap * a = 1 / 100.
Proof. assert (gap * a = 1 / 100) by (unfold gap; field; lra). nra. Qed.

Definition shadow_setting := Build_Setting 2 2 4 (fun i x => (x 0%nat + side i) ^ 2 + phi (x 1%nat))
  (fun i x => xy (2 * (x 0%nat + side i)) (phi' (x 1%nat)))
  2 (fun _ => 700 * a ^ 2) ((704 * a ^ 2) ^ 2) (1 / 2) (2 / 3) (1 / 2) (1 - gap) (3 * a) (1 / 8) (sqrt (INR 2)) 4.
Local Instance setting : Setting.
Proof. apply shadow_setting. abstract (pose proof gap_facts; repeat split; (lia || lra)). Defined.

Definition D := [xy 0 1; xy 0 (-1); xy (-1) 0; xy 1 0].
Definition high := 6 * a - 1.
Lemma value i x y : f i (xy x y) = (x + side i) ^ 2 + phi y.
Proof. reflexivity. Qed.
Ltac pieces := unfold phi, phi', join, high; repeat destruct Rle_dec; try lra.
Lemma phi_values : phi 0 = 0 /\ phi high = 4 * a - 1 /\ phi' 0 = 0 /\ phi' high = 2 - 4 * a.
Proof. repeat split; pieces. Qed.
Lemma phi_nonneg y : y <= 6 * a -> 0 <= phi y.
Proof. intros. pieces; nra. Qed.

Lemma smooth : Assumption_1.
Proof.
  apply (separable_smooth (fun i x => (x + side i) ^ 2) (fun i x => 2 * (x + side i)) phi phi'); try reflexivity; change L with 2; [lra | intros; parabola 1 |].
  apply smooth_join; [lra | easy | apply smooth_join; [lra | lra | parabola (1 / 3) | parabola (-1) | lra | lra] | parabola 1 | pieces | pieces].
Qed.
Lemma bounded : Assumption_2 (xy 0 0).
Proof.
  exists (fun _ => - 4 * a ^ 2), (fun _ => 632 * a ^ 2), (68 * a ^ 2). pose proof (pow2_ge_0 a). split.
  { unfold volume. cbn [product q rho HI_bar setting shadow_setting]. rewrite Rmax_right; lra. }
  assert (first : forall i, f i (xy 0 0) = 64 * a ^ 2) by (intros i; rewrite value, (proj1 phi_values); destruct i; unfold side; ring).
  intros i _. rewrite first. change (rho i) with (700 * a ^ 2). do 2 (split; [lra|]). intros x U.
  destruct (undominated_on_front [xy 0 0] x ltac:(now intros ? [<- | []]) _ (or_introl eq_refl)) as (j & _ & B). rewrite first in B.
  cbn [f setting shadow_setting] in *. assert (low : - 4 * a ^ 2 <= phi (x 1%nat)) by (pose proof (pow2_ge_0 (x 1%nat - 8 * a)); pieces; nra).
  pose proof (pow2_ge_0 (x 0%nat + side i)). pose proof (pow2_ge_0 (x 0%nat + side j)). split; [lra|].
  assert (- (9 * a) <= x 0%nat + side j <= 9 * a) by (assert (E : (x 0%nat + side j) ^ 2 <= 68 * a ^ 2) by lra; revert E; generalize (x 0%nat + side j); clear - large; intros; nra).
  clear - B H2 large. destruct i, j; unfold side in *; nra.
Qed.

Lemma measures x y m : - (8 * a) <= x <= 8 * a -> 0 <= m -> phi' y = - m -> Steepest D (xy x y) m.
Proof.
  intros X M E. assert (G : forall i, grad i (xy x y) = xy (2 * (x + side i)) (- m)) by (intros; now rewrite <- E).
  apply steepest; [easy | units | lra | |].
  - apply (mu_le_gradients _ 0 1) with (t := (x + 8 * a) / (16 * a)); try (cbn; lia); [split; [apply div_nonneg | apply div_le]; lra | easy |].
    rewrite !G. right. unfold dot, move, minus. cbn [n setting shadow_setting sum xy side]. field. lra.
  - eapply mu_D_at_least; [now left|]. intros. rewrite G. unfold dot. cbn [n setting shadow_setting sum xy]. lra.
Qed.

(** The points of the axis that are older than the leader k: the halves, and the whole numbers below k. *)
Definition Grid (k x : R) := - (8 * a) <= x <= 8 * a /\ (whole (x + 1 / 2) \/ whole x /\ x < k).
Definition Covered (k : R) (Y : list vec) := forall x, Grid k x -> covers Y [xy x 0].
Lemma grid_doubled k x : Grid k x -> whole (2 * x).
Proof. intros [_ [W%(whole_times 2) | [? _]]]; [apply (whole_shift _ _ (-1) W); lra | now apply whole_times]. Qed.
Lemma grid_apart k x : whole k -> Grid k x -> x <= k - 1 / 2 \/ k + 1 / 2 <= x.
Proof.
  intros K [_ [W | [W ?%(whole_gap _ _ W K)]]]; [| lra]. destruct (Rlt_dec k (x + 1 / 2)) as [?%(whole_gap _ _ K W) | ?]; lra.
Qed.
Lemma grid_next k x : whole k -> Grid (k + 1) x -> Grid k x \/ x = k.
Proof.
  intros K [? [? | [W B]]]; unfold Grid; [tauto|]. destruct (Rtotal_order x k) as [? | [? | ?%(whole_gap _ _ K W)]]; [tauto | tauto | lra].
Qed.
Lemma grid_more k x : Grid k x -> Grid (k + 1) x.
Proof. unfold Grid. intuition lra. Qed.
Lemma grid_whole k x : whole x -> 0 <= x <= 8 * a -> x < k -> Grid k x.
Proof. split; [lra | auto]. Qed.

Lemma near_grid k Y g x y b : Covered k Y -> Grid k g -> - gap <= x - g <= gap -> y <= 6 * a -> 9 / 10 <= b -> ~ beats Y (xy x y) (gamma * b ^ 2).
Proof.
  intros C G X ?%phi_nonneg B. apply (covered_rejects _ _ _ _ (C g G)). intros i _. rewrite !value, (proj1 phi_values). change gamma with (1 / 2).
  destruct G as [G _], gap_facts as [_ E]. assert (U : - (16 * a) <= g + side i <= 16 * a) by (destruct i; unfold side; lra).
  assert (- (16 * a * gap) <= (g + side i) * (x - g)) by (revert X U; generalize (g + side i) (x - g); clear; intros; nra).
  pose proof (pow2_ge_0 (x - g)). assert (81 / 100 <= b ^ 2) by (clear - B; nra). lra.
Qed.
(** A step of about 1 to the left (i = 0) or to the right (i = 1), which ends near the grid or beyond it. *)
Lemma along_axis k Y x y b (i : nat) : let u := if i then -1 else 1 in Covered k Y -> Grid k x -> (i <> 0%nat -> whole x -> x + 1 < k) ->
  y <= 6 * a -> 1 - gap <= b <= 1 -> rejects Y (xy x y) b (xy u 0).
Proof.
  intros u C G older low B. unfold rejects. rewrite move_xy, Rmult_0_r, Rplus_0_r. destruct gap_facts as [? _].
  destruct (classic (- (8 * a) <= x + u <= 8 * a)) as [inside | beyond].
  - apply (near_grid k Y (x + u)); auto; [| destruct i; unfold u; lra | lra]. split; [easy|]. destruct G as [_ [W | [W ?]]]; [left | right; split].
    1, 2: apply (whole_shift _ _ (if i then -1 else 1)%Z W); destruct i; unfold u; lra.
    destruct i; unfold u; [lra | now apply older].
  - apply (covered_rejects _ _ _ _ (C x G)). intros j _. rewrite !value, (proj1 phi_values). change gamma with (1 / 2). apply phi_nonneg in low.
    pose proof (grid_doubled _ _ G) as W. destruct G as [G _]. assert (edge : 8 * a - 1 / 2 <= u * x).
    { enough (16 * a + -2 + 1 <= u * (2 * x)) by lra. apply whole_gap; [| destruct i; now apply whole_times | destruct i; unfold u in *; lra].
      apply whole_plus; [apply whole_times, whole_INR | now eexists]. }
    clear - edge G B H low large. destruct i, j; unfold u, side in *; nra.
Qed.
Lemma three_rejected k Y x y b : Covered k Y -> Grid k x -> y + 1 <= 6 * a -> 1 - gap <= b <= 1 -> Forall (rejects Y (xy x y) b) [xy 0 1; xy 0 (-1); xy (-1) 0].
Proof.
  intros C G ? B. destruct gap_facts as [? _]. repeat apply Forall_cons; [| | apply (along_axis k Y x y b 0); (easy || lra) | easy];
    unfold rejects; rewrite move_xy; apply (near_grid k Y x); auto; lra.
Qed.

(** The leader and the shadow at t beat the older points of the axis. *)
Lemma beats_axis t x y : whole t -> 0 <= t <= 4 * a -> Grid t x -> y = 0 \/ y = high -> exists i, (i < q)%nat /\ f i (xy t y) <= f i (xy x 0) - 1 / 2.
Proof.
  intros W T G Y. pose proof phi_values as (zero & top & _). assert (phi y <= 4 * a - 1) by (destruct Y as [-> | ->]; lra). clear Y top.
  destruct (grid_apart t x W G); [exists 1%nat | exists 0%nat]; (split; [cbn; lia|]); rewrite !value, zero; unfold side; nra.
Qed.

Definition leader k := even_pair (xy k 0) 1.
Definition shadow k := even_pair (xy (k + 1) high) 1.
Definition Idle k o := exists x s, Grid k x /\ s <= 1 /\ o = even_pair (xy x 0) s.
Definition Chase k Lk := exists older, Lk = older ++ [leader k; shadow k] /\ Forall (Idle k) older /\ Covered (k + 1) (points Lk).
Definition Members k (Y : list vec) := forall v, In v Y -> v = xy k high \/ exists x, Grid k x /\ v = xy x 0.

Section Step.
Variable k : R.
Hypotheses (K : whole k) (early : 0 <= k <= 4 * a - 1).
Lemma next_whole : whole (k + 1).
Proof. now apply (whole_shift k _ 1). Qed.
Lemma on_grid : Grid (k + 1) k.
Proof. apply grid_whole; (easy || lra). Qed.

Lemma pair_beats Y : Members k Y -> beats Y (xy k 0) (gamma * 1 ^ 2) /\ beats (Y ++ [xy k 0]) (xy (k + 1) high) (gamma * 1 ^ 2).
Proof.
  intros M. replace (gamma * 1 ^ 2) with (1 / 2) by (change gamma with (1 / 2); lra). pose proof phi_values as (zero & top & _). split.
  - intros v [-> | (x & ? & ->)]%M; [exists 0%nat; split; [cbn; lia | rewrite !value; lra] | apply beats_axis; auto; lra].
  - intros v [[-> | (x & ?%grid_more & ->)]%M | [<- | []]]%in_app_or; try (apply beats_axis; auto using next_whole, on_grid; lra).
    exists 1%nat. split; [cbn; lia|]. rewrite !value. unfold side. lra.
Qed.

Lemma settle old : (forall o, In o old -> Idle k o \/ point o = xy k high) -> Covered k (points old) -> Chase k (nondominated (old ++ [leader k; shadow k])).
Proof.
  intros O C. pose proof phi_values as (zero & top & _). destruct (pair_beats (points old)) as [B1 B2].
  { intros v (o & <- & [(x & s & ? & _ & ->) | ?]%O)%in_map_iff; simpl; eauto. }
  apply beats_undominated in B1, B2; try lra.
  assert (E : points (old ++ [leader k; shadow k]) = (points old ++ [xy k 0]) ++ [xy (k + 1) high]) by (rewrite <- app_assoc; apply map_app).
  destruct (keep_newest old [leader k; shadow k]) as (kept & split & H); rewrite ?E in *.
  { repeat constructor; [| easy]. intros v [? | [<- | []]]%in_app_or; [now apply B1|]. apply (better_somewhere _ _ 0 q_pos). cbn [leader even_pair point]. rewrite !value. unfold side. lra. }
  exists kept. repeat split; [easy | |].
  - apply Forall_forall. intros o [[? | ->]%O U]%H; [easy|]. destruct (U (xy k 0)); [apply in_or_app; left; apply in_elt|].
    split; [intros i _ | intros W; specialize (W _ q_pos)]; rewrite !value in *; lra.
  - intros x G. eapply covers_trans; [apply nondominated_covers|]. rewrite E.
    destruct (grid_next _ _ K G) as [?%C | ->]; [eapply covers_trans; [| eassumption] |]; apply covers_incl; auto with datatypes.
Qed.
End Step.

Lemma covered_more k Y Z : Covered k Y -> Covered k (Y ++ Z).
Proof. intros C x ?%C. eapply covers_trans; [apply covers_incl, incl_appl, incl_refl | easy]. Qed.
Lemma chase_pairs k Lk : whole k -> 0 <= k <= 4 * a - 1 -> Chase k Lk -> forall o, In o Lk -> Idle (k + 1) o \/ o = shadow k.
Proof.
  intros K early (older & -> & O & _). rewrite Forall_forall in O.
  intros o [(x & s & ?%grid_more & ?)%O | [<- | [<- | []]]]%in_app_or; [left; now exists x, s | left | now right].
  exists k, 1. auto using on_grid, Rle_refl.
Qed.
Lemma chase_Delta k old : (forall o, In o old -> Delta o <= 1) -> Delta_max (old ++ [leader k; shadow k]) = 1.
Proof.
  intros O. apply Rle_antisym; [| rewrite <- (Delta_even (xy k 0) 1) at 1; apply le_Delta_max, in_elt]. unfold Delta_max.
  edestruct (largest_attained Delta) as (o & <- & [? | [<- | [<- | []]]]%in_app_or); [eapply has_member, in_elt | auto | |]; right; apply Delta_even.
Qed.
Lemma idle_Delta k o : Idle k o -> Delta o <= 1.
Proof. intros (x & s & _ & ? & ->). now rewrite Delta_even. Qed.

Lemma chase_step k Lk : whole k -> 0 <= k <= 4 * a - 2 -> Chase k Lk ->
  exists es next, (StrongStep false Lk 1 es next 1 /\ Forall (Assumption_3 1) es) /\ Chase (k + 1) next.
Proof.
  intros K early C. assert (K1 := next_whole k K). assert (K2 := next_whole _ K1). destruct gap_facts as [small _].
  pose proof (chase_pairs k Lk K ltac:(lra) C) as pairs. destruct C as (older & E & O & C). set (X := points Lk) in *.
  destruct (pair_beats (k + 1) K1 ltac:(lra) X) as [B1 B2].
  { intros v (o & <- & [(x & s & ? & _ & ->) | ->]%pairs)%in_map_iff; simpl; eauto. }
  assert (C' : Covered (k + 1 + 1) (X ++ [xy (k + 1) 0])).
  { intros x [? | ->]%(grid_next _ _ K1); [now apply (covered_more (k + 1)) | apply covers_incl; auto with datatypes]. }
  assert (nu : 0 < c * 1 <= 1) by (change c with (1 - gap); lra).
  assert (step : forall t y Y, whole t -> 0 <= t <= 4 * a -> y + 1 <= 6 * a -> Covered (t + 1) Y -> beats Y (xy (t + 1) y) (gamma * 1 ^ 2) ->
    Explores (one_step (xy t y) (xy (t + 1) y) 1 Y (c * 1) D)).
  { intros t y Y W ? ? V B. apply (one_step_explores _ _ _ _ _ [_; _; _]); try easy; [rewrite move_xy; f_equal; ring | |].
    - apply (three_rejected (t + 1)); auto; [apply grid_whole; auto |]; lra.
    - unfold rejects. rewrite move_xy. change delta with (2 / 3). apply (near_grid (t + 1) _ (t + 3 / 2)); try lra; [now apply covered_more|].
      split; [lra | left; apply (whole_shift _ _ 2 W); lra]. }
  set (e1 := one_step (xy k 0) (xy (k + 1) 0) 1 X (c * 1) D). set (e2 := one_step (xy (k + 1) high) (xy (k + 1 + 1) high) 1 (X ++ [xy (k + 1) 0]) (c * 1) D).
  destruct (sweep_idle (Idle k) (c * 1) X D older [leader k; shadow k] [e1; e2] [leader k; shadow k]) as (failures & shrunk & W & none & dirs & O' & same); try easy.
  - revert O. apply Forall_impl. intros o (x & s & G & ? & ->). exists (xy x 0), s. change c with (1 - gap). change theta with (1 / 2).
    assert (B : 1 - gap <= Rmax s ((1 - gap) * 1) <= 1) by (extremes; lra). repeat split; [eexists x, _; split; [easy | split; [| easy]; lra]|].
    apply (Forall_app _ [_; _; _] [_]). split; [apply (three_rejected (k + 1)); auto using grid_more; lra|].
    repeat constructor. apply (along_axis (k + 1) X x 0 _ 1); auto using grid_more; [| lra]. intros _ W. destruct G as [_ [V | [_ ?]]]; [| lra].
    pose proof (whole_gap _ _ W V). lra.
  - apply (next_centre _ _ e1); [apply step; auto; lra | easy | easy |].
    apply (next_centre _ _ e2); [apply step; auto; unfold high; lra | easy | easy | constructor].
  - rewrite <- E in W. set (old := shrunk ++ _) in *. assert (P : points old = X) by (unfold X, old, points in *; now rewrite E, !map_app, same).
    assert (kinds : forall o, In o old -> Idle (k + 1) o \/ o = shadow k).
    { apply chase_pairs; [easy | lra |]. exists shrunk. now rewrite P. }
    exists (failures ++ [e1; e2]), (nondominated (old ++ [leader (k + 1); shadow (k + 1)])). split; [split|].
    + exists old. rewrite flat_map_app, none. repeat split; [now exists Lk|]. symmetry. apply (chase_Delta (k + 1)).
      intros o [?%idle_Delta | ->]%kinds; [easy | right; apply Delta_even].
    + rewrite Forall_forall in *. intros e I. assert (used : Definitions.dirs e = D) by (apply in_app_or in I as [? | [<- | [<- | []]]]; auto).
      destruct phi_values as (_ & _ & flat & steep). destruct (sweep_calls W e I) as (_ & _ & [(x & s & [? _] & _ & J) | J]%pairs & _).
      * apply (steepest_assumption_3 _ _ 0); [lra|]. rewrite used, J. apply measures; lra.
      * apply (steepest_assumption_3 _ _ (4 * a - 2)); [lra|]. rewrite used, J. apply measures; lra.
    + apply settle; [easy | lra | intros o [? | ->]%kinds; auto | now rewrite P].
Qed.

Lemma first_list : exists L0, Chase 0 L0 /\ Start L0.
Proof.
  set (xs := filter (fun x => holds (Grid 0 x)) (map (fun j => INR j / 2 - 8 * a) (seq 0 (S (32 * A))))).
  exists (nondominated (map (fun x => even_pair (xy x 0) 1) xs ++ [leader 0; shadow 0])). split.
  - apply settle; [now eexists | lra | |].
    + intros o (x & <- & [_ G]%filter_In)%in_map_iff. rewrite holds_iff in G. left. exists x, 1. auto using Rle_refl.
    + intros x G. apply covers_incl. intros ? [<- | []]. apply (in_points (even_pair (xy x 0) 1)), (in_map (fun x => even_pair (xy x 0) 1)), filter_In.
      split; [| now apply holds_iff]. destruct (whole_plus _ _ (grid_doubled _ _ G) (whole_times 16 _ (whole_INR A))) as (z & E). destruct G as [G _].
      assert (Z : INR (Z.to_nat z) = IZR z) by (rewrite INR_IZR_INZ, Z2Nat.id; [easy | apply le_IZR; lra]).
      apply in_map_iff. exists (Z.to_nat z). split; [lra | apply in_seq]. enough (Z.to_nat z <= 32 * A)%nat by lia. apply INR_le. rewrite mult_INR. simpl (INR 32). lra.
  - apply nondominated_start; [eapply has_member, in_elt|]. assert (forall x, sound (even_pair x 1)) by (split; [easy | rewrite Delta_even; lra]).
    intros o [(x & <- & _)%in_map_iff | [<- | [<- | []]]]%in_app_or; apply H.
Qed.

Lemma bound_stays L0 : iterations (in_mu 1) (Phi L0 1) <= 1e12.
Proof.
  eapply Rle_trans; [apply floor_le|]. destruct gap_facts as [? _]. pose proof (HI_mono (points L0) [] ltac:(easy)) as V. simpl in V.
  assert (C : 1 / 8 <= c_tilde).
  { assert (B : (9 / 10) ^ 4 <= (1 - gap) ^ 4) by (apply pow_incr; lra). repeat apply Rmin_glb; cbn [eta theta gamma c q setting shadow_setting Nat.mul Nat.add]; lra. }
  assert (S : 0 <= c_any (in_mu 1) <= 54).
  { assert (0 <= sqrt (INR 2) <= 2) by (pose proof (sqrt_pos (INR 2)); pose proof (sqrt_sqrt _ (pos_INR 2)); simpl INR in *; nra).
    unfold c_any, c_hat, c_success, c_failure, c1, c2. cbn [C_of L gamma delta theta kappa setting shadow_setting]. extremes; lra. }
  apply div_le; [lra|]. change eps with (3 * a). change (2 * q)%nat with 4%nat.
  assert (R : 0 <= c_any (in_mu 1) / (3 * a) <= 18 / a) by (split; [apply div_nonneg | apply div_le; [| replace (18 / a * _) with 54 by (field; lra)]]; lra).
  assert (1 <= a ^ 4) by (apply pow_R1_Rle; lra). apply Rle_trans with (500000 * a ^ 4 * (18 / a) ^ 4).
  - eapply Rle_trans, Rmult_le_compat_l, pow_incr, R; [| lra]. apply Rmult_le_compat_r; [now apply pow_le|].
    unfold Phi. rewrite pow1. change eta with (1 / 8). change HI_bar with ((704 * a ^ 2) ^ 2). lra.
  - replace (_ * (18 / a) ^ 4) with (500000 * 18 ^ 4) by (field; lra). lra.
Qed.

Theorem refutes : Printed_remark_2 -> a <= 1e12.
Proof.
  intros printed. destruct first_list as (L0 & first & start).
  destruct (build_run (fun k => Chase (INR k)) (fun Lk es next => StrongStep false Lk 1 es next 1 /\ Forall (Assumption_3 1) es) L0 [] A first)
    as (Ls & Es & <- & chase & steps).
  { intros k Lk ?%lt_INR. rewrite S_INR. pose proof (pos_INR k). apply chase_step; [apply whole_INR | lra]. }
  eapply Rle_trans, (bound_stays (Ls 0%nat)). destruct first as (older & E & O & _). apply (printed 1 Ls (fun _ => 1) Es).
  - split; [apply smooth | split; [| easy]]. exists (point (leader 0)). split; [rewrite E; apply in_points, in_elt | apply bounded].
  - split; [easy | split; [| apply steps]]. rewrite E, chase_Delta; [easy|]. rewrite Forall_forall in O. eauto using idle_Delta.
  - intros k e l. apply Forall_forall. now apply steps.
  - intros k l. destruct (chase k) as (? & -> & _); [lia|]. exists (point (shadow (INR k))). split; [apply in_points, in_or_app; simpl; auto|].
    apply lt_INR in l. pose proof (pos_INR k). pose proof phi_values. cbn [shadow even_pair point].
    destruct (measures (INR k + 1) high (4 * a - 2)) as (_ & _ & -> & _); change eps with (3 * a); lra.
Qed.
End Shadow.

Theorem not_remark_2 : Not_remark_2.
Proof. intros printed. destruct (nat_above 1e12) as (A & ?). assert (large : 3 <= INR A) by lra. pose proof (refutes A large (printed _)). lra. Qed.

Theorem not_prop_5 : Not_prop_5.
Proof. intros printed. apply not_remark_2. intros setting C Ls Dbar Es K ? ? ? high. rewrite <- (count_all K _ high). now apply (printed _ C Ls Dbar Es). Qed.
