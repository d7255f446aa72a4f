(** Counterexample F: f = x² from 1. The first steps 2^−(m+1) cost m + 3 evaluations, and the bounds don't grow with m. *)
From DFMO Require Import Spheres Counting.

Local Instance setting : Setting := sphere_setting 1 2 [[0%Q]] 3 3 1 (1 / 8) ltac:(ranges).
Definition start := real [1%Q].
Definition down := real [(-1)%Q].
Definition D := [down; real [1%Q]].
Definition half := move start (1 / 2) down.

Lemma value x : f 0 x = x 0%nat ^ 2.
Proof. numbers. Qed.
Lemma along b : f 0 (move start b down) = (1 - b) ^ 2.
Proof. numbers. Qed.
Lemma one_objective x y : no_worse x y <-> f 0 x <= f 0 y.
Proof. split; [intros H; apply H; cbn; lia | intros ? i ?; now cases i]. Qed.
Lemma rejected Y z nu : In half Y -> 1 / 4 - nu < f 0 z -> ~ beats Y z nu.
Proof. intros I ? B. destruct (B _ I) as (i & ? & E). cases i. unfold half in E. rewrite along in E. lra. Qed.
Lemma halves m : 0 < (1 / 2) ^ S m <= 1 / 2.
Proof. induction m; simpl in *; lra. Qed.

Lemma long_expansion m : forall Y, (forall x, In x Y -> (1 - (1 / 2) ^ S m / 2) ^ 2 <= f 0 x) ->
  exists A, Expansion start down Y ((1 / 2) ^ S m) (A ++ [(half, 1 / 2)]) /\ length A = m /\ forall a, In a A -> 1 / 4 < f 0 (fst a).
Proof.
  assert (B : forall b Y, 0 < b <= 1 / 2 -> (forall x, In x Y -> (1 - b / 2) ^ 2 <= f 0 x) -> beats Y (move start b down) (gamma * b ^ 2)).
  { intros b Y ? H x ?%H. exists 0%nat. split; [cbn; lia|]. rewrite along. change gamma with (1 / 2). nra. }
  induction m; intros Y H.
  - exists []. split; [| easy]. rewrite pow_1 in *. apply accept; [apply B; [lra | easy]|]. apply reject, rejected; [apply in_elt|].
    rewrite along. numbers.
  - pose proof (halves m). change ((1 / 2) ^ S (S m)) with (1 / 2 * (1 / 2) ^ S m) in *. set (b := (1 / 2) ^ S m) in *.
    destruct (IHm (Y ++ [move start (1 / 2 * b) down])) as (A & X & <- & above).
    { intros x [?%H | [<- | []]]%in_app_or; rewrite ?along; nra. }
    exists ((move start (1 / 2 * b) down, 1 / 2 * b) :: A). split; [| split; [easy|]].
    + apply accept; [apply B; [lra | easy]|]. now replace (1 / 2 * b / delta) with b by (change delta with (1 / 2); lra).
    + intros a [<- | ?]; auto. cbn [fst]. rewrite along. nra.
Qed.

Lemma measures x : 0 <= x 0%nat -> Steepest D x (2 * x 0%nat).
Proof.
  intros. apply steepest; [easy | units | lra | |].
  - apply (mu_le_gradients _ 0 0) with (t := 0); try (cbn; lia); numbers.
  - eapply mu_D_at_least; [now left|]. intros i ?. cases i; numbers.
Qed.

Lemma only_half (old : list pair) s : (forall p, In p old -> 1 / 4 < f 0 (point p)) -> nondominated (old ++ [Build_pair half s]) = [Build_pair half s].
Proof.
  intros H. assert (E : f 0 half = 1 / 4) by numbers. unfold nondominated. rewrite filter_app. set (X := points _).
  assert (In half X) by apply (in_points (Build_pair half s)), in_elt. cbn [filter point]. rewrite (holds_as true).
  - clearbody X. induction old as [| p old IH]; [easy|]. cbn [filter]. rewrite (holds_as false); [apply IH; intros; apply H; now right|].
    split; [easy|]. intros U. destruct (U half); [easy|]. specialize (H p (or_introl eq_refl)). split; rewrite one_objective; lra.
  - split; [| easy]. intros _ x (p & <- & [?%H | [<- | []]]%in_app_or)%in_map_iff [W N]; [rewrite one_objective in W; lra | easy].
Qed.

Section Run.
Variable m : nat.
Definition b := (1 / 2) ^ S m.
Definition first := Build_pair start [b; b].
Lemma Delta_first : Delta first = b.
Proof. apply Rmax_left, Rle_refl. Qed.

Lemma first_call : exists e s, Explores e /\ centre e = first /\ known e = [start] /\ nu_bar e = c * b /\ dirs e = D /\
  size (found e) = INR m + 1 /\ nondominated ([centre_after e] ++ offspring e) = [Build_pair half s].
Proof.
  pose proof (halves m) as B. fold b in B. assert (step : Rmax b (c * b) = b) by (apply Rmax_left; change c with (9 / 10); lra).
  assert (top : f 0 start = 1) by numbers.
  destruct (long_expansion m [start]) as (A & X & len & above); fold b in X || fold b; [intros x [<- | []]; nra|].
  set (e := Build_call first [start] (c * b) D ((A ++ [(half, 1 / 2)]) ++ [] ++ []) [1 / 2; b]). exists e, (new_steps e).
  assert (E : found e = A ++ [(half, 1 / 2)]) by apply app_nil_r. repeat split.
  - change (0 < 9 / 10 * b). lra.
  - cbn [e nu_bar]. apply next_direction with half; rewrite ?step; [exact X | apply last_last |].
    apply next_direction with half; rewrite ?step; [| easy | constructor].
    apply reject, rejected; [right; rewrite map_last; apply in_elt | generalize b, B; numerals; intros; nra].
  - unfold size. now rewrite E, app_length, plus_INR, len.
  - rewrite after_success by (unfold failed; rewrite E; now destruct A). unfold offspring. rewrite E, map_last, app_assoc. apply only_half.
    intros p [<- | (a & <- & ?%above)%in_map_iff]; [change (1 / 4 < f 0 start); lra | easy].
Qed.

Lemma first_list : Start [first] /\ Standing [first].
Proof.
  split; split; [easy | | smooth | split; [| easy]].
  - intros p [<- | []]. rewrite Delta_first. repeat split; [apply halves | now intros x [<- | []] []].
  - eexists. split; [now left | bounded 1 0].
Qed.
Lemma turns s : Turns_critical (fun k => if k then [first] else [Build_pair half s]) 1.
Proof.
  split; [intros k x ?; cases k | intros x]; intros [<- | []]; cbn [point first];
    [destruct (measures start) as (_ & _ & -> & _) | destruct (measures half) as (_ & _ & -> & _)]; numbers.
Qed.
Lemma assumption_3 e : centre e = first -> dirs e = D -> Assumption_3 1 e.
Proof. intros C E. eapply steepest_assumption_3; [lra|]. rewrite C, E. apply measures. numbers. Qed.
End Run.

Lemma bounds_stay factor : 0 <= factor -> exists m, printed_evaluations factor 1 [first m] (b m) < INR m.
Proof.
  intros P. set (a := c_any (in_mu 1)). set (V := floor (acceptances (HI [start]) (eps / a))).
  destruct (nat_above (factor * ((- HI [start] + eta + HI_bar) * (a / eps) ^ (2 * q) / c_tilde) + V)) as (m & B). exists m.
  eapply Rle_lt_trans, B. apply Rplus_le_compat_r, Rmult_le_compat_l; [easy|]. eapply Rle_trans; [apply floor_le|].
  apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat, c_tilde_pos|]. apply Rmult_le_compat_r; [apply pow2_ge_0|].
  apply Rplus_le_compat_r, Rplus_le_compat_l. pose proof (halves m) as H. fold (b m) in H. generalize (b m), H. numerals. intros. nra.
Qed.

Theorem not_prop_6 : Not_prop_6.
Proof.
  intros factor (m & B)%bounds_stay printed. destruct (first_call m) as (e & s & X & C & K & N & E & cost & next), (first_list m).
  specialize (printed setting 1 (fun k => if k then [first m] else [Build_pair half s])
    (fun k => if k then b m else Delta_max ([centre_after e] ++ offspring e)) (fun _ => [e]) 1%nat).
  cbn [sum total] in printed. unfold evaluations in printed. pose proof (rejections_nonneg (in_mu 1)). eapply Rle_not_lt; [apply printed | lra]; auto using turns.
  - split; [easy | split; [symmetry; apply Delta_first|]]. intros k ?. cases k. exists [centre_after e]. cbn [flat_map]. rewrite app_nil_r.
    split; [| easy]. eexists. split; [apply Permutation_refl|]. change (points _) with [start]. rewrite <- K, <- C. apply next_centre; auto using no_centre. easy.
  - intros k o _ [<- | []]. now apply (assumption_3 m).
  - now intros [].
Qed.

Theorem not_prop_14 : Not_prop_14.
Proof.
  intros factor (m & B)%bounds_stay printed. destruct (first_call m) as (e & s & X & C & K & N & E & cost & next), (first_list m).
  specialize (printed setting 1 (fun k => if k then [first m] else [Build_pair half s]) (fun _ => e) 1%nat).
  cbn [sum] in printed. change (xi [first m]) with (Delta (first m)) in printed. rewrite Delta_first in printed.
  unfold evaluations in printed. pose proof (rejections_nonneg (in_mu 1)). eapply Rle_not_lt; [apply printed | lra]; auto using turns.
  - split; [split; [easy|] |]; intros k ?; cases k; [| now rewrite C]. split; [easy|]. rewrite C, Delta_first. repeat split; auto. now exists [], [].
  - intros k _. now apply (assumption_3 m).
Qed.
