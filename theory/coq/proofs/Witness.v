(** One problem on which the hypotheses of every statement hold together, in each form: F = (x², (x − 1)²) from 10.
    Each method fails at the step 16, and then accepts the point 2. The build applies [satisfiable] to each statement. *)
From DFMO Require Import Spheres Counting Existence StrongBounds Cells Gains.

Definition centres := [[0]; [1]]%Q.
Definition D := [[-1]; [1]]%Q.
Definition L0 := [M.Build_pair [10] [16; 16]]%Q.
Definition light := Eval vm_compute in or_empty (M.light (sphere_model 1 2 centres) (fun _ => D) (M.by_step M.min) 2 L0).
Definition strong := Eval vm_compute in or_empty (M.strong (sphere_model 1 2 centres) (fun _ => D) true 2 L0).
#[export] Instance example : Setting := sphere_setting 1 2 centres 302 (302 * 302) 1 (1 / 8) ltac:(unfold centres; ranges).

Definition x0 := real [10%Q].
Definition Ds := map real D.
Definition Ls := light_lists_of L0 light.
Definition E := light_calls_of light.
Definition Ms := strong_lists_of L0 strong.
Definition Dbar := strong_steps_of L0 strong.
Definition Es := strong_calls_of strong.

Lemma is_min : DFMOmin Ls E 2.
Proof. now apply (min_sound _ (spheres_agree _ _ _ _ _ _ _ _) (fun _ => D)); vm_compute. Qed.
Lemma is_max : DFMOmax Ls E 2.
Proof. now apply (max_sound _ (spheres_agree _ _ _ _ _ _ _ _) (fun _ => D)); vm_compute. Qed.
Lemma is_light : DFMOlight Ls E 2.
Proof. apply is_min. Qed.
Lemma is_strong : DFMOstrong true Ms Dbar Es 2.
Proof. now apply (strong_sound _ (spheres_agree _ _ _ _ _ _ _ _) (fun _ => D)); vm_compute. Qed.
Lemma smooth : Assumption_1.
Proof. smooth. Qed.
Lemma bounded : Assumption_2 x0.
Proof. bounded 100 1. Qed.
Lemma in_light : In x0 (points (Ls 0)).
Proof. now left. Qed.
Lemma in_strong : In x0 (points (Ms 0)).
Proof. now left. Qed.
Definition light_bounded := bounded_light _ _ _ _ is_light in_light bounded.
Definition strong_bounded := bounded_strong _ _ _ _ _ _ is_strong in_strong bounded.
Definition light_fits := proj1 light_bounded.
Definition light_top := proj2 light_bounded.
Definition strong_fits := proj1 strong_bounded.
Definition strong_top := proj2 strong_bounded.
Definition light_Phi step := Rle_trans _ _ _ (Phi_ge _ step) light_top.
Definition strong_Phi step := Rle_trans _ _ _ (Phi_ge _ step) strong_top.

Lemma measures : Steepest Ds x0 18.
Proof.
  apply steepest; [easy | units | lra | |].
  - apply (mu_le_gradients _ 1 1) with (t := 0); try (cbn; lia); numbers.
  - eapply mu_D_at_least; [now left|]. intros i ?. cases i; numbers.
Qed.
Lemma measure_is w : measure w Ds x0 = 18.
Proof. destruct w; apply measures. Qed.
Lemma directions : Directions Ds.
Proof. split; [apply measures | left]. numerals. rewrite sqrt_1. lra. Qed.

Definition At_start (e : call) := point (centre e) = x0 /\ dirs e = Ds /\ 1 <= Delta (centre e) /\ known e = [x0].
Lemma descent e : At_start e -> DescentFirst e.
Proof.
  intros (X & dirs & ? & _). unfold DescentFirst. rewrite X, dirs.
  assert (G : forall i j, (i < 2)%nat -> differences x0 1 i j = if j then 21 - 2 * INR i else 0) by (intros i [| j] ?; cases i; numbers).
  assert (N : norm (real [19%Q]) = 19) by (unfold norm; replace (dot _ _) with (19 * 19) by numbers; apply sqrt_square; lra).
  exists 1, (real [19%Q]), (real [(-1)%Q]), [real [1%Q]]. cbv zeta. rewrite N. repeat split; [lra | apply Rmax_Rle; now left | | | apply measures |].
  - exists (axis 1). split; [intros i ?; cases i; numbers | split; [numbers|]]. apply functional_extensionality. intros j.
    change q with 2%nat. cbn [sum]. rewrite !G by lia. destruct j as [| [| j]]; numbers.
  - intros u (w & P & one & ->). pose proof (P 0%nat ltac:(cbn; lia)). set (u := fun j => sum q _).
    rewrite <- (Rmult_1_r (norm u)), <- (norm_axis 0) by (cbn; lia). eapply Rle_trans, cauchy_schwarz. unfold u.
    rewrite dot_axis by (cbn; lia). change q with 2%nat in *. cbn [sum] in *. rewrite !G by lia. simpl. lra.
  - intros _. apply functional_extensionality. intros [| [| j]]; numbers.
Qed.
Lemma high w e : At_start e -> at_centre w e > eps.
Proof. intros (X & dirs & _). unfold at_centre. rewrite X, dirs, measure_is. numbers. Qed.
Lemma suits w level e : 0 <= C_of w -> At_start e -> Suits w level e.
Proof.
  intros C A. pose proof (descent e A). pose proof directions. destruct A as (X & dirs & _).
  destruct w; unfold Suits, at_centre; rewrite ?X, ?dirs, ?measure_is; auto. split; [easy|]. simpl in C. lra.
Qed.
Lemma alone e : At_start e -> undominated (known e) (point (centre e)).
Proof. now intros (-> & _ & _ & ->) x [<- | []] []. Qed.
Lemma light_at_start : each E 2 At_start.
Proof. intros k ?. cases k; repeat split; numbers. Qed.
Lemma strong_at_start : every Es 2 At_start.
Proof. intros k e ?. cases k; intros [<- | []]; repeat split; numbers. Qed.

Lemma light_suits w : 0 <= C_of w -> each E 2 (Suits w eps).
Proof. intros C k ?. now apply suits, light_at_start. Qed.
Lemma strong_suits w : 0 <= C_of w -> every Es 2 (Suits w eps).
Proof. intros C k e ? ?. now apply suits, (strong_at_start k). Qed.
Lemma strong_R2 w : 0 <= C_of w -> every Es 2 (R2 w Ds).
Proof. intros C k e l A%(strong_at_start k e l). split; [now apply alone | split; [now apply suits|]]. destruct A as (_ & -> & _). split; [| easy]. split; [apply measures | left; apply Rle_refl]. Qed.
Lemma light_high w : each E 2 (fun e => at_centre w e > eps).
Proof. intros k ?. now apply high, light_at_start. Qed.
Lemma strong_above w k : (k < 2)%nat -> above w Ds (Ms k).
Proof. intros. exists x0. split; [cases k; now left | rewrite measure_is; numbers]. Qed.
Lemma light_unsettled w k : (k < 2)%nat -> unsettled w Ls E k.
Proof. intros. exists x0. split; [cases k; now left | intros j ? _; apply light_high; lia]. Qed.
Lemma strong_sizes k : (k <= 2)%nat -> size (Ms k) <= 1.
Proof. intros. cases k; numbers. Qed.

Lemma wide : 0 <= extent.
Proof. numbers. Qed.
Lemma sharp_eta : 0 <= 1 / 4 <= largest_eta.
Proof. numbers. Qed.
Definition steps_down := min_never_jumps_up _ _ _ is_min.
Lemma in_a_box : boxed (fun _ => 0) (fun _ => 100) Ls E 2.
Proof. split; [left | intros k ?; cases k; repeat (apply Forall_cons || apply Forall_nil)]; intros i ?; cases i; numbers. Qed.

Lemma coordinates basis : Kind basis Ds.
Proof.
  split; [apply measures | intros _]. exists axis, [(false, 0%nat); (true, 0%nat)]. repeat split.
  - intros i j ? ?. cases i. cases j. numbers.
  - repeat constructor; simpl; intuition discriminate.
  - repeat constructor.
  - unfold Ds, D. cbn [map fst snd]. apply f_equal2, f_equal2; [| | easy]; apply functional_extensionality; intros [| [| j]]; numbers.
Qed.
Lemma light_kind : each E 2 (fun e => Kind true (dirs e)).
Proof. intros k (_ & -> & _)%light_at_start. apply coordinates. Qed.
Lemma strong_kind : every Es 2 (fun e => Kind true (dirs e)).
Proof. intros k e l (_ & -> & _)%(strong_at_start k e l). apply coordinates. Qed.
Lemma strong_sharp w : 0 <= C_of w -> every Es 2 (sharp_R2 w Ds true).
Proof.
  intros C k e l I. pose proof (strong_at_start k e l I) as A.
  split; [now apply alone | split; [now apply (strong_kind k) | split; [now apply suits | intros; apply A]]].
Qed.
Lemma light_lagging w : lagging w Ls E 2.
Proof. intros k ?. cases k. exists x0. split; [now left | intros j ? _; apply light_high; lia]. Qed.
Lemma long_steps k : (k < 2)%nat -> Delta_max (Ls k) > eps.
Proof. intros. cases k; numbers. Qed.

Lemma thresholds w a : 0 <= C_of w -> c_failed w <= a -> eps / a < 16.
Proof.
  intros C A. assert (3 <= c_failure w) by (destruct w; numerals; rewrite ?sqrt_1; lra). unfold c_failed in A. apply div_lt; [| change eps with 1]; nra.
Qed.
Lemma light_first w : 0 <= C_of w -> xi (Ls 0) >= eps / c_any w.
Proof. intros C. replace (xi _) with 16 by numbers. left. apply (thresholds w); [easy | now apply sensitivities]. Qed.
Lemma large_first w : 0 <= C_of w -> xi (Ls 0) > eps / c_failed w.
Proof. intros C. replace (xi _) with 16 by numbers. apply (thresholds w); [easy | lra]. Qed.
Lemma strong_first w : 0 <= C_of w -> Dbar 0 >= eps / K_skip w.
Proof.
  intros C. replace (Dbar _) with 16 by numbers. left. apply (thresholds w); [easy|].
  pose proof (sensitivities w C). pose proof (K_skip_ge w C wide). lra.
Qed.

(** The second iteration, which succeeds. *)
Lemma second : (1 < 2)%nat.
Proof. lia. Qed.
Definition explores : Explores (E 1) := proj1 (proj2 is_light 1%nat second).
Definition second_alone := alone _ (light_at_start 1%nat second).
Definition second_descent := descent _ (light_at_start 1%nat second).
Definition second_directions : Directions (dirs (E 1)) := directions.
Definition second_kind := light_kind 1%nat second : Kind true (dirs (E 1)).
Lemma second_call : In (E 1) (Es 1).
Proof. now left. Qed.
Lemma succeeds : ~ failed (E 1).
Proof. easy. Qed.
Lemma strong_succeeds : Exists (fun e => ~ failed e) (Es 1).
Proof. now left. Qed.
Lemma both : Forall (fun k => (k < 2)%nat) [0; 1]%nat.
Proof. repeat constructor. Qed.
Lemma linked : Linked Ls E (centre (E 0)) 2 [hd (centre (E 0)) (Ls 2); centre (E 1)] (hd (centre (E 0)) (Ls 2)).
Proof.
  repeat apply is_extended; try apply begins; try (now left).
  cbv [generates centre_after new_steps]. simpl. apply (f_equal (Build_pair _)). cbn [M.steps map]. repeat (apply (f_equal2 cons); [numbers|]). easy.
Qed.
Lemma light_fixed w : each E 2 (fun e => w = in_mu_D -> dirs e = Ds).
Proof. now intros k (_ & ? & _)%light_at_start. Qed.
Lemma two_directions : length Ds = r.
Proof. easy. Qed.
Lemma last_light : In (hd (centre (E 0)) (Ls 2)) (Ls 2).
Proof. now left. Qed.
Lemma last_strong : In (hd (centre (E 0)) (Ms 2)) (Ms 2).
Proof. now left. Qed.
Lemma margin : 0 < 32.
Proof. lra. Qed.
Lemma two_beats : beats [x0] (real [2%Q]) 32.
Proof. intros x [<- | []]. exists 0%nat. split; [cbn; lia | numbers]. Qed.
Lemma two_fits i : (i < q)%nat -> f i (real [2%Q]) + 32 <= rho i.
Proof. intros. cases i; numbers. Qed.
Lemma two_below i : (i < q)%nat -> f i (real [2%Q]) < rho i.
Proof. intros ?%two_fits. lra. Qed.

(** From "for all x, H1 -> H2 -> C" to "there is an x with H1 and H2". *)
Ltac hypotheses T := lazymatch T with
  | ?H -> ?rest => let others := hypotheses rest in constr:(H /\ others)
  | forall x : ?A, @?rest x => constr:(exists x : A, ltac:(let T := eval cbv beta in (rest x) in let H := hypotheses T in exact H))
  | _ => constr:(True)
  end.
Ltac satisfiable statement := let T := eval red in statement in lazymatch T with
  | forall w : form, w <> with_descent -> @?rest w =>
      exact (forall w : form, 0 <= C_of w -> ltac:(let T := eval cbv beta in (rest w) in let H := hypotheses T in exact H))
  | forall w : form, @?rest w =>
      exact (forall w : form, 0 <= C_of w -> ltac:(let T := eval cbv beta in (rest w) in let H := hypotheses T in exact H))
  | _ => let H := hypotheses T in exact H
  end.

Ltac fact := multimatch constr:((smooth, bounded, is_min, is_max, is_light, is_strong, in_light, in_strong, light_fits, strong_fits,
  light_top, strong_top, light_Phi, strong_Phi, light_suits, strong_suits, strong_R2, light_high, strong_above, light_unsettled,
  strong_sizes, light_first, strong_first, second, explores, second_call, second_alone, second_descent, second_directions, succeeds,
  strong_succeeds, both, two_directions, last_light, last_strong, margin, two_beats, two_fits, two_below, wide,
  sharp_eta, steps_down, in_a_box, light_kind, strong_kind, second_kind, strong_sharp, light_lagging, long_steps, large_first, linked, light_fixed, [x0], I)) with
  | context [(_, ?H)] => solve [simple apply H; assumption]
  | _ => solve [simple apply smooth | assumption]
  end.
Ltac witness := intros; repeat lazymatch goal with |- exists _, _ => eexists | |- _ <= _ <= _ => fail | |- _ /\ _ => split end; fact.
