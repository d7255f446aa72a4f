(** The iterations of DFMOstrong: Propositions 3 and 4. *)
From DFMO Require Export Lists.

Section Strong.
Context {setting : Setting}.

Definition new_points (es : list call) := points (flat_map offspring es).
Lemma new_points_cons e es : new_points (e :: es) = map fst (found e) ++ new_points es.
Proof. unfold new_points. simpl. unfold points at 1. rewrite map_app. f_equal. apply points_offspring. Qed.

Section Sweep.
Context {skipping : bool} {nu : R}.

Lemma sweep_shape {X todo es old} : Sweep skipping nu X todo es old -> points old = points todo /\ size es <= size todo.
Proof.
  induction 1 as [| ? ? ? ? ? _ _ _ [E ?] | ? ? ? ? _ _ _ _ [E ?]]; rewrite ?size_cons; simpl; rewrite ?point_centre_after, ?E;
    (split; [easy|]); unfold size in *; simpl; lra.
Qed.
Lemma sweep_calls {X todo es old} : Sweep skipping nu X todo es old -> forall e, In e es ->
  Explores e /\ nu_bar e = nu /\ In (centre e) todo /\ In (centre_after e) old /\ incl X (known e) /\ incl (known e) (X ++ new_points es).
Proof.
  induction 1 as [| ? ? ? ? ? _ _ _ IH | e0 ? ? ? ? ? _ _ IH]; [easy | intros e ?%IH; simpl; tauto |].
  rewrite new_points_cons. intros e [<- | (? & ? & ? & ? & [? _]%incl_app_inv & ?)%IH]; simpl.
  - auto 10 with datatypes.
  - rewrite app_assoc. tauto.
Qed.
(** A pair is explored, or is skipped because something dominates it. *)
Lemma sweep_old {X todo es old} : Sweep skipping nu X todo es old -> forall p, In p old ->
  (exists e, In e es /\ p = centre_after e) \/ In p todo /\ ~ undominated (X ++ new_points es) (point p).
Proof.
  induction 1 as [| ? ? ? ? ? _ N _ IH | e0 ? ? ? _ _ _ _ IH]; [easy | |].
  - intros o [<- | [? | []]%IH]; simpl; auto. right. split; [auto|]. intros U. apply N. intros x ?. apply U, in_or_app. now left.
  - rewrite new_points_cons, app_assoc. intros o [<- | [(e & ? & ?) | []]%IH]; simpl; eauto.
Qed.
Lemma sweep_gain {X todo es old} : Sweep skipping nu X todo es old -> (forall e, In e es -> Fits e) ->
  total earned es <= HI (X ++ new_points es) - HI X.
Proof.
  induction 1 as [| | e ? ? ? G _ _ _ IH]; intros T; [cbn; rewrite app_nil_r; lra | auto |].
  rewrite new_points_cons, app_assoc. simpl in *. specialize (IH ltac:(auto)). apply call_gain in G; [lra | auto].
Qed.
End Sweep.

(** A sweep of a list in some order. *)
Definition Swept skipping nu Lk es old := exists order, Permutation order Lk /\ Sweep skipping nu (points Lk) order es old.
Lemma in_order {skipping nu Lk es old} : Sweep skipping nu (points Lk) Lk es old -> Swept skipping nu Lk es old.
Proof. now exists Lk. Qed.

Section Swept.
Context {skipping nu Lk es old} (W : Swept skipping nu Lk es old).
Lemma swept_shape : Permutation (points old) (points Lk) /\ size es <= size Lk.
Proof. destruct W as (order & P & [-> ?]%sweep_shape). split; [now apply Permutation_map | unfold size in *; now rewrite <- P]. Qed.
Lemma swept_calls e : In e es -> Explores e /\ nu_bar e = nu /\ In (centre e) Lk /\ In (centre_after e) old /\
  incl (points Lk) (known e) /\ incl (known e) (points Lk ++ new_points es).
Proof. destruct W as (order & P & V). rewrite <- P at 1. apply (sweep_calls V). Qed.
Lemma swept_old p : In p old ->
  (exists e, In e es /\ p = centre_after e) \/ In p Lk /\ ~ undominated (points Lk ++ new_points es) (point p).
Proof. destruct W as (order & P & V). intros [? | [?%(Permutation_in _ P) ?]]%(sweep_old V); auto. Qed.
Lemma extended_points x : In x (points (old ++ flat_map offspring es)) <-> In x (points Lk ++ new_points es).
Proof. unfold points at 1. rewrite map_app, !in_app_iff. fold (points old). now rewrite (proj1 swept_shape). Qed.
End Swept.

Definition Listed (Lk : list pair) (Dk : R) := Start Lk /\ 0 < Dk /\ forall p, In p Lk -> Delta p <= Dk.

Section Step.
Context {skipping Lk Dk es next D_next} (step : StrongStep skipping Lk Dk es next D_next).

Lemma strong_calls e : In e es -> Explores e /\ nu_bar e = c * Dk /\ In (centre e) Lk /\
  incl (points Lk) (known e) /\ incl (known e) (points Lk ++ new_points es).
Proof. destruct step as (old & W & _). intros ?%(swept_calls W). tauto. Qed.
Lemma strong_size : size es <= size Lk.
Proof. destruct step as (old & W & _). apply (swept_shape W). Qed.
Lemma strong_covers : covers (points next) (points Lk ++ new_points es) /\ incl (points next) (points Lk ++ new_points es).
Proof.
  destruct step as (old & W & _ & ->). split; intros x.
  - intros ?%(extended_points W). now apply nondominated_covers.
  - intros ?%nondominated_incl. now apply (extended_points W).
Qed.
Lemma strong_gain : (forall e, In e es -> Fits e) -> total earned es <= HI (points next) - HI (points Lk).
Proof. intros T. pose proof (HI_mono _ _ (proj1 strong_covers)). destruct step as (old & (? & _ & W) & _). pose proof (sweep_gain W T). lra. Qed.
Lemma strong_hands_on e : In e es -> Delta_new e <= D_next.
Proof.
  destruct step as (old & W & -> & _). intros I. destruct (classic (failed e)) as [[<- _]%after_failure | (a & ?)%some_member].
  - apply le_Delta_max, in_or_app. left. now apply (swept_calls W).
  - apply (le_Delta_max _ (Build_pair (fst a) (new_steps e))), in_or_app. right. apply in_flat_map. exists e. split; [easy|].
    apply in_map_iff. eauto.
Qed.
(** A point that stays was undominated at every call. *)
Lemma strong_survivor e x : In e es -> In x (points next) -> undominated (known e) x.
Proof.
  intros (_ & _ & _ & _ & K)%strong_calls. destruct step as (old & W & _ & ->).
  intros (p & <- & [_ U]%in_nondominated)%in_map_iff z ?%K%(extended_points W). auto.
Qed.
Lemma strong_origin x : In x (points next) -> exists e, In e es /\ (x = point (centre e) \/ In x (map fst (found e))).
Proof.
  destruct step as (old & W & _ & next_is). rewrite next_is. intros (p & <- & [[I | (e & ? & ?)%in_flat_map]%in_app_or U]%in_nondominated)%in_map_iff.
  - apply (swept_old W) in I as [(e & ? & ->) | [_ []]]; [eauto using point_centre_after | intros z ?%(extended_points W); auto].
  - exists e. rewrite <- points_offspring. auto using in_points.
Qed.

Hypothesis listed : Listed Lk Dk.

Lemma extended_sound old : Swept skipping (c * Dk) Lk es old ->
  old ++ flat_map offspring es <> [] /\ forall p, In p (old ++ flat_map offspring es) -> sound p.
Proof.
  intros W. destruct listed as [S _]. split.
  - destruct (swept_shape W) as [E%Permutation_length _], S. now destruct old, Lk.
  - intros p [[(e & ?%strong_calls & ->) | []]%(swept_old W) | (e & ?%strong_calls & ?)%in_flat_map]%in_app_or;
      intuition eauto using start_sound, sound_after, sound_offspring.
Qed.
Lemma strong_listed : Listed next D_next.
Proof.
  destruct step as (old & [N S]%extended_sound & -> & ->). split; [now apply nondominated_start | split].
  - unfold Delta_max. destruct (largest_attained Delta _ N) as (p & <- & ?). now apply S.
  - intros p [? _]%in_nondominated. now apply le_Delta_max.
Qed.
Lemma strong_Delta_in e : In e es -> Delta_in e <= Dk.
Proof.
  intros (_ & E & I & _)%strong_calls. destruct listed as (_ & ? & B). pose proof c_range. apply Rmax_lub; [auto | rewrite E; nra].
Qed.

(** Where Δ̄_{k+1} comes from. *)
Lemma strong_next : D_next <= theta * Dk \/
  Exists (fun e => ~ failed e) es /\ (D_next <= Dk \/ exists e z, In e es /\ In (z, D_next) (found e)).
Proof.
  destruct step as (old & W & E & _). destruct (largest_attained Delta _ (proj1 (extended_sound _ W))) as (p & D & I).
  fold (Delta_max (old ++ flat_map offspring es)) in D. rewrite <- E in D. rewrite <- D, Exists_exists. destruct listed as (S & _ & B).
  apply in_app_or in I as [[(e & I & ->) | [I N]]%(swept_old W) | (e & I & [N ->]%in_offspring)%in_flat_map].
  - destruct (strong_calls e I) as (X & _ & J & _). destruct (classic (failed e)) as [N | N].
    + left. rewrite (proj1 (after_failure e N)), (proj2 (on_failure e X N)). pose proof (strong_Delta_in e I). pose proof theta_range. nra.
    + right. rewrite (after_success e N). split; eauto.
  - right. split; [| auto]. apply NNPP. intros none. apply N. intros x [J | (o & _ & (e & ? & []%in_offspring)%in_flat_map)%in_map_iff]%in_app_or.
    + now apply S.
    + destruct none. eauto.
  - right. split; [eauto|]. destruct (on_success e (proj1 (strong_calls e I)) N) as [_ [-> | []]]; eauto using strong_Delta_in.
Qed.

Hypothesis fits : forall e, In e es -> Fits e.

Lemma call_within_gain e : In e es -> earned e <= HI (points next) - HI (points Lk).
Proof. intros I. eapply Rle_trans, (strong_gain fits). apply total_member; auto using earned_nonneg. Qed.
Lemma strong_succeeds : Exists (fun e => ~ failed e) es -> Success Dk D_next (HI (points next) - HI (points Lk)).
Proof.
  intros (e & I & N)%Exists_exists. destruct (strong_calls e I) as (X & E & _). pose proof (earned_success e X N) as G. rewrite E in G.
  pose proof (call_within_gain e I). unfold Success. pose proof theta_range. destruct listed as (_ & ? & _).
  destruct strong_next as [? | [_ [? | (o & z & ?%call_within_gain & ?%earned_member)]]]; [left; nra | lra | lra].
Qed.
Lemma strong_progress : Progress Dk D_next (HI (points next) - HI (points Lk)).
Proof.
  split; [apply listed | split; [apply strong_listed|]]. destruct strong_next as [? | [?%strong_succeeds _]]; [left | now right].
  split; [easy|]. eapply Rle_trans, (strong_gain fits). apply total_nonneg. auto using earned_nonneg.
Qed.
End Step.

Lemma strong_lists {skipping Ls Dbar Es K} : DFMOstrong skipping Ls Dbar Es K -> forall k, (k <= K)%nat -> Listed (Ls k) (Dbar k).
Proof.
  intros (S & E & steps). induction k; intros l; [| apply (strong_listed (steps k l)), IHk; lia].
  rewrite E. split; [easy | split; [| apply le_Delta_max]]. pose proof (xi_pos _ S). pose proof (xi_le_Delta_max _ S). lra.
Qed.
Lemma strong_step {skipping Ls Dbar Es K} : DFMOstrong skipping Ls Dbar Es K -> forall k, (k < K)%nat ->
  StrongStep skipping (Ls k) (Dbar k) (Es k) (Ls (S k)) (Dbar (S k)).
Proof. intros run. apply run. Qed.

Theorem prop_3 : Prop_3.
Proof.
  intros skipping Ls Dbar Es K k run T l N. apply success_gain; [apply (strong_lists run (S k) l)|].
  apply (strong_succeeds (strong_step run k l)); [apply (strong_lists run); lia | eauto | easy].
Qed.

Theorem prop_4 : Prop_4.
Proof.
  intros skipping Ls Dbar Es K k run T l.
  pose proof (progress_new _ _ _ (strong_progress (strong_step run k l) (strong_lists run k ltac:(lia)) (fun e => T k e l))). unfold Phi. lra.
Qed.

Theorem prop_4_sum : Prop_4_sum.
Proof.
  intros skipping Ls Dbar Es K run T. rewrite <- sum_scale. apply (telescope K (fun k => Phi (Ls k) (Dbar k))).
  intros. now apply (prop_4 skipping Ls Dbar Es K).
Qed.

End Strong.
