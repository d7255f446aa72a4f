(** On the staircase, each method advances one node an iteration. *)
From DFMO Require Import Statements Stairs.

Section Staircase.
Variables d N : nat.
Hypothesis base : (2 <= N)%nat.
Definition h := / sqrt (INR N).
Definition top := (N ^ S d - 1)%nat.
Definition p := height N d.

Lemma h_facts : 0 < h /\ h ^ 2 * INR N = 1 /\ h ^ 2 <= 1.
Proof.
  pose proof (le_INR _ _ base) as B. simpl in B. pose proof (sqrt_lt_R0 (INR N) ltac:(lra)). split; [now apply Rinv_0_lt_compat|].
  enough (h ^ 2 * INR N = 1) by nra. unfold h. rewrite pow_inv, pow2_sqrt by lra. field. lra.
Qed.

Definition stair_setting := Build_Setting 2 (S d) 4
  (fun i x => h ^ 2 * stairs (p i) top (x 0%nat / h) + (x 1%nat + h / 4) ^ 2)
  (fun i x => xy (h * stairs' (p i) top (x 0%nat / h)) (2 * (x 1%nat + h / 4)))
  22 (fun _ => 2 * INR (S d) + 5) ((3 * INR (S d) + 5) ^ S d) (1 / 2) (2 / 3) (1 / 2) (1 / 2) (h / 3) ((1 / 2) ^ S d / 2) (sqrt (INR 2)) 4.
Local Instance setting : Setting.
Proof. apply stair_setting. abstract (pose proof h_facts; pose proof (pow_lt (1 / 2) (S d) ltac:(lra)); repeat split; (lia || lra)). Defined.

(** In units of h. *)
Definition spot (s y : R) := xy (s * h) (y * h).
Definition node (m : nat) := spot (INR m) 0.
Definition D := [xy 1 0; xy (-1) 0; xy 0 1; xy 0 (-1)].
Definition gentle i := height_step N base d i.

Lemma value i s y : f i (spot s y) = h ^ 2 * (stairs (p i) top s + (y + 1 / 4) ^ 2).
Proof. pose proof h_facts. cbn [f setting stair_setting spot xy]. replace (s * h / h) with s by (field; lra). field. Qed.
Lemma node_value i m : (m <= top)%nat -> f i (node m) = h ^ 2 * (p i m + 1 / 16).
Proof. intros l. unfold node. rewrite value, (proj1 (stairs_node _ _ _ l)). field. Qed.
Lemma move_spot s y b u v : move (spot s y) (b * h) (xy u v) = spot (s + b * u) (y + b * v).
Proof. unfold spot. rewrite move_xy. f_equal; ring. Qed.

Lemma smooth : Assumption_1.
Proof.
  apply (separable_smooth (fun i x => h ^ 2 * stairs (p i) top (x / h)) (fun i x => h * stairs' (p i) top (x / h))
    (fun y => (y + h / 4) ^ 2) (fun y => 2 * (y + h / 4))); try reflexivity; change L with 22; [lra | | parabola 1].
  intros i. apply smooth_rescale, stairs_smooth, gentle. apply h_facts.
Qed.

Lemma bounded : Assumption_2 (node 0).
Proof.
  pose proof h_facts as (_ & one & small). pose proof (pos_INR (S d)). set (Q := INR (S d)) in *.
  assert (B : forall x, exists w, 0 <= w /\ forall i, - Q <= f i x - w <= 1).
  { intros x. pose proof (pow2_ge_0 h). exists (h ^ 2 * outside top (x 0%nat / h) + (x 1%nat + h / 4) ^ 2). split.
    - apply Rplus_le_le_0_compat, pow2_ge_0. apply Rmult_le_pos; [easy|]. unfold outside. repeat destruct Rle_dec; (apply pow2_ge_0 || lra).
    - intros i. destruct (stairs_range (p i) top (- (Q * INR N)) (INR N) (x 0%nat / h) (height_range N base d i))
        as [A%(Rmult_le_compat_l (h ^ 2)) B%(Rmult_le_compat_l (h ^ 2))]; auto.
      replace (h ^ 2 * - _) with (- Q * (h ^ 2 * INR N)) in A by ring. rewrite one in *. cbn [f setting stair_setting]. lra. }
  assert (first : forall i, f i (node 0) <= 1).
  { intros i. rewrite node_value by lia. pose proof (height_range N base d i 0) as [_ R]. fold p in R. pose proof (pow2_ge_0 h). nra. }
  exists (fun _ => - Q), (fun _ => Q + 3), (Q + 2). split.
  - right. change HI_bar with ((3 * Q + 5) ^ q). rewrite <- product_const. apply product_ext. intros. change (rho i) with (2 * Q + 5). extremes; lra.
  - intros i _. pose proof (first i). change (rho i) with (2 * Q + 5). do 2 (split; [lra|]). intros x U. destruct (B x) as (w & ? & R).
    destruct (undominated_on_front [node 0] x ltac:(now intros ? [<- | []]) _ (or_introl eq_refl)) as (j & _ & ?).
    pose proof (R i). pose proof (R j). pose proof (first j). lra.
Qed.

Lemma measures m : (m <= top)%nat -> Steepest D (node m) (h / 2).
Proof.
  intros l. pose proof h_facts as [P _]. assert (G : forall i, grad i (node m) = xy 0 (h / 2)).
  { intros i. cbn [grad setting stair_setting node spot xy]. replace (INR m * h / h) with (INR m) by (field; lra).
    rewrite (proj2 (stairs_node _ _ _ l)). f_equal; field. }
  apply steepest; [easy | units | lra | |].
  - apply (mu_le_gradients _ 0 0 q_pos q_pos 0); try lra. rewrite G. generalize h. intros. numbers.
  - apply (mu_D_at_least _ _ (xy 0 (-1))); [simpl; auto|]. intros. rewrite G. generalize h. intros. numbers.
Qed.

Definition Visited (m : nat) (Y : list vec) := forall l, (l <= m)%nat -> covers Y [node l].
Lemma rejected m Y l s y b : Visited m Y -> (l <= m <= top)%nat -> 0 < b -> 1 / 16 <= (y + 1 / 4) ^ 2 ->
  (forall i, p i l <= stairs (p i) top s) -> ~ beats Y (spot s y) (gamma * (b * h) ^ 2).
Proof.
  intros V B P ? H. pose proof h_facts as [Q _]. apply (covered_rejects _ (node l)); [now apply V|]. intros i _. specialize (H i).
  rewrite node_value, value by lia. pose proof (margin_pos (b * h) ltac:(nra)).
  enough (h ^ 2 * (p i l + 1 / 16) <= h ^ 2 * (stairs (p i) top s + (y + 1 / 4) ^ 2)) by lra. apply Rmult_le_compat_l; [apply pow2_ge_0 | lra].
Qed.
Lemma no_way_back m Y l b : Visited m Y -> (l <= m <= top)%nat -> b = 1 \/ b = 1 / 2 -> Forall (rejects Y (node l) (b * h)) (tl D).
Proof.
  intros V B step. assert (T : (l <= top)%nat) by lia. repeat apply Forall_cons; [| | | easy]; unfold rejects, node; rewrite move_spot.
  2, 3: apply (rejected m Y l); auto; try (destruct step; subst; lra); intros i; rewrite Rmult_0_r, Rplus_0_r, (proj1 (stairs_node _ _ _ T)); lra.
  replace (INR l + b * -1) with (INR l - b) by ring.
  destruct step as [-> | ->]; [apply (rejected m Y (pred l)) | apply (rejected m Y l)]; auto; try lra; try lia; intros i; now apply (stairs_behind _ (gentle i)).
Qed.
Lemma no_way_on m Y l b : Visited m Y -> (l < m <= top)%nat -> b = 1 \/ b = 1 / 2 -> Forall (rejects Y (node l) (b * h)) D.
Proof.
  intros V B step. constructor; [| apply (no_way_back m); auto; lia]. unfold rejects, node. rewrite move_spot, Rmult_1_r.
  destruct step as [-> | ->]; [apply (rejected m Y (S l)) | apply (rejected m Y l)]; auto; try lra; try lia; intros i.
  - rewrite <- S_INR. right. symmetry. apply stairs_node. lia.
  - apply (stairs_ahead _ (gentle i)). lia.
Qed.

Definition Nodes (m : nat) (Y : list vec) := forall x, In x Y -> exists l, (l <= m)%nat /\ x = node l.
Lemma next_beats m Y : (m < top)%nat -> Nodes m Y -> beats Y (node (S m)) (gamma * h ^ 2).
Proof.
  intros T H x (l & ? & ->)%H. destruct (height_new N base d l (S m)) as (i & ? & B); [unfold top in T; lia|]. fold p in B.
  exists i. split; [easy|]. rewrite !node_value by lia. change gamma with (1 / 2). pose proof (pow2_ge_0 h). generalize dependent (h ^ 2). intros. nra.
Qed.
Lemma visited_next m Y : Visited m Y -> Visited (S m) (Y ++ [node (S m)]).
Proof.
  intros V l [? | ->]%Nat.le_succ_r; [eapply covers_trans, V; [| easy] |]; apply covers_incl; auto with datatypes.
Qed.
Definition advance m Y := one_step (node m) (node (S m)) h Y (c * h) D.
Lemma advances m Y : (m < top)%nat -> Nodes m Y -> Visited m Y -> Explores (advance m Y).
Proof.
  intros T H V%visited_next. pose proof h_facts as [P _]. apply (one_step_explores _ _ _ _ _ []); try easy.
  - change c with (1 / 2). lra.
  - rewrite <- (Rmult_1_l h). unfold node. rewrite move_spot, S_INR. f_equal; ring.
  - now apply (next_beats m).
  - replace (h / delta) with (3 / 2 * h) by (change delta with (2 / 3); field). unfold rejects, node at 2. rewrite move_spot.
    apply (rejected (S m) _ (S m)); auto; try lra. intros i. replace (INR m + _) with (INR (S m) + 1 / 2) by (rewrite S_INR; lra). now apply (stairs_ahead _ (gentle i)).
  - rewrite <- (Rmult_1_l h). apply (no_way_back (S m)); auto.
Qed.

(** The list ends with node m at the step h. The steps of the older nodes satisfy [Step]. *)
Definition Older (Step : R -> Prop) m o := exists l s, (l < m)%nat /\ Step s /\ o = even_pair (node l) s.
Definition Climbed Step m Lk := exists older, Lk = older ++ [even_pair (node m) h] /\ Forall (Older Step m) older /\ Visited m (points Lk).

Lemma climbed_pairs (Step : R -> Prop) m Lk : Step h -> Climbed Step m Lk -> forall o, In o Lk -> Older Step (S m) o.
Proof.
  intros ? (older & -> & O & _). rewrite Forall_forall in O. intros o [(l & s & ? & ?)%O | [<- | []]]%in_app_or; [exists l, s | exists m, h]; auto.
Qed.
Lemma climbed_nodes (Step : R -> Prop) m Lk : Step h -> Climbed Step m Lk -> Nodes m (points Lk).
Proof. intros S C x (o & <- & (l & s & ? & _ & ->)%(climbed_pairs _ _ _ S C))%in_map_iff. exists l. split; [lia | easy]. Qed.
Lemma climbed_first Step : Climbed Step 0 [even_pair (node 0) h].
Proof. exists []. repeat split; [easy|]. intros l ->%Nat.le_0_r. now apply covers_incl. Qed.
Lemma climb (Step : R -> Prop) m Lk : (m < top)%nat -> Step h -> Climbed Step m Lk -> Climbed Step (S m) (nondominated (Lk ++ [even_pair (node (S m)) h])).
Proof.
  intros T S C. destruct (keep_newest Lk [even_pair (node (Datatypes.S m)) h]) as (kept & E & K).
  { repeat constructor. unfold points. rewrite map_last. apply (beats_undominated _ _ h); [apply h_facts | now apply next_beats, (climbed_nodes Step)]. }
  exists kept. repeat split; [easy | apply Forall_forall; intros o [? _]%K; now apply (climbed_pairs _ _ Lk) |].
  intros l ?. eapply covers_trans; [apply nondominated_covers|]. unfold points. rewrite map_last. apply visited_next; [| easy]. now destruct C as (? & _ & _ & ?).
Qed.

Lemma first_start : Start [even_pair (node 0) h].
Proof. split; [easy|]. intros o [<- | []]. rewrite Delta_even. repeat split; [apply h_facts | now intros x [<- | []] []]. Qed.
Lemma climbed_slow (Step : R -> Prop) Ls : Step h -> Ls 0%nat = [even_pair (node 0) h] -> (forall k, (k <= top)%nat -> Climbed Step k (Ls k)) -> slow Ls top.
Proof.
  intros S first C. unfold slow. rewrite first. change eps with (h / 3). split; [| split].
  - split; [apply smooth | split; [| easy]]. eexists. split; [now left | apply bounded].
  - exists (node 0). now replace (3 * (h / 3)) with h by field.
  - intros k x T (l & ? & ->)%(climbed_nodes _ _ _ S (C k T)). destruct (measures l) as (_ & _ & -> & _); [lia | pose proof h_facts; lra].
Qed.
Lemma node_assumption_3 m Y e : (m <= top)%nat -> Nodes m Y -> In (point (centre e)) Y -> dirs e = D -> Assumption_3 1 e.
Proof. intros T H (l & ? & E)%H dirs. apply (steepest_assumption_3 _ _ (h / 2)); [lra|]. rewrite E, dirs. apply measures. lia. Qed.

Lemma light_run : exists Ls E, DFMOmin Ls E top /\ DFMOmax Ls E top /\ each E top (Assumption_3 1) /\ slow Ls top.
Proof.
  destruct (build_run (Climbed (eq h)) (fun Lk e next => LightStep Lk e next /\ Assumption_3 1 e /\ Delta (centre e) = xi Lk /\ Delta (centre e) = Delta_max Lk)
    _ (advance 0 []) top (climbed_first _)) as (Ls & E & first & C & steps).
  - intros m Lk T C. exists (advance m (points Lk)). eexists. split; [| apply (climb _ m Lk T eq_refl C)].
    pose proof (climbed_nodes _ _ _ eq_refl C) as H. pose proof (climbed_pairs _ _ _ eq_refl C) as O. destruct C as (older & E & _ & V).
    assert (I : In (even_pair (node m) h) Lk) by (rewrite E; apply in_elt).
    assert (same : forall o, In o Lk -> h = Delta o) by (intros o (l & s & _ & <- & ->)%O; now rewrite Delta_even).
    cbn [advance one_step centre]. rewrite Delta_even. split; [| split; [| split]].
    + split; [now apply advances|]. repeat split; [cbn [one_step advance centre nu_bar]; now rewrite Delta_even|]. exists older, []. now rewrite E.
    + apply (node_assumption_3 m (points Lk)); auto; [lia | now apply in_points].
    + unfold xi. destruct (smallest_attained Delta Lk (has_member _ _ I)) as (o & <- & ?). auto.
    + unfold Delta_max. destruct (largest_attained Delta Lk (has_member _ _ I)) as (o & <- & ?). auto.
  - assert (DFMOlight Ls E top) by (split; [rewrite first; apply first_start | apply steps]). exists Ls, E.
    split; [| split; [| split; [| now apply (climbed_slow (eq h))]]]; try (split; [easy|]); intros k l; now apply steps.
Qed.

Lemma strong_run : exists Ls Dbar Es, DFMOstrong false Ls Dbar Es top /\ every Es top (Assumption_3 1) /\ slow Ls top.
Proof.
  pose proof h_facts as [P _]. set (Step s := s = h \/ s <= h / 2). assert (full : Step h) by now left.
  destruct (build_run (Climbed Step) (fun Lk es next => StrongStep false Lk h es next h /\ Forall (Assumption_3 1) es)
    _ [] top (climbed_first _)) as (Ls & Es & first & C & steps).
  - intros m Lk T C. pose proof (climbed_nodes _ _ _ full C) as H. destruct C as (older & E & O & V). set (e := advance m (points Lk)).
    destruct (sweep_idle (Older Step m) (c * h) (points Lk) D older [centre e] [e] [centre e]) as (failures & shrunk & W & none & dirs & O' & same).
    + change c with (1 / 2). lra.
    + easy.
    + revert O. apply Forall_impl. intros o (l & s & ? & step & ->). exists (node l), s. change c with (1 / 2). change theta with (1 / 2).
      assert (exists b, (b = 1 \/ b = 1 / 2) /\ Rmax s (1 / 2 * h) = b * h) as (b & B & ->) by (destruct step; [exists 1 | exists (1 / 2)]; extremes; lra).
      repeat split; [| apply (no_way_on m); auto; lia]. eexists l, _. repeat split; [easy | right; nra].
    + apply (next_centre _ _ e); [now apply advances | easy | easy | constructor].
    + assert (C : Climbed Step m (shrunk ++ [centre e])).
      { exists shrunk. repeat split; [easy|]. rewrite E in V. unfold points in *. now rewrite map_app, same, <- map_app. }
      change (older ++ _) with (older ++ [even_pair (node m) h]) in W. rewrite <- E in W.
      exists (failures ++ [e]). eexists. split; [split | apply (climb _ m _ T full C)].
      * eexists. split; [exists Lk; split; [easy | exact W]|]. rewrite flat_map_app, none. split; [| easy]. change ([] ++ _) with [even_pair (node (S m)) h].
        apply Rle_antisym; [rewrite <- (Delta_even (node (S m)) h) at 1; apply le_Delta_max, in_elt|]. unfold Delta_max.
        edestruct (largest_attained Delta) as (o & <- & [(l & s & _ & [|] & ->)%(climbed_pairs _ _ _ full C) | [<- | []]]%in_app_or);
          [eapply has_member, in_elt | | |]; rewrite Delta_even; lra.
      * rewrite Forall_forall in *. intros o I. apply (node_assumption_3 m (points Lk)); [lia | easy | now apply in_points, (sweep_calls W) |].
        apply in_app_or in I as [? | [<- | []]]; auto.
  - exists Ls, (fun _ => h), Es. split; [| split; [| now apply (climbed_slow Step)]].
    + split; [rewrite first; apply first_start | split; [rewrite first; symmetry; apply (Delta_even (node 0)) | apply steps]].
    + intros k e l. apply Forall_forall. now apply steps.
Qed.
End Staircase.

Theorem staircase : Staircase.
Proof.
  intros [| d] N ? base; [easy|]. exists (setting d N base). do 9 (split; [reflexivity|]). split; [| split; [apply light_run | apply strong_run]].
  destruct (h_facts N base) as (_ & one & _). change eps with (h N / 3). apply (Rmult_eq_reg_r (INR N)); [rewrite Rinv_l; [lra|]|]; apply not_0_INR; lia.
Qed.
