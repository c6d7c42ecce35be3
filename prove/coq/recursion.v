(* Calls are well founded. A call has a node, and a list of quantities. An edge has, for each
   quantity of the callee, the caller's that bounds it and whether strictly. Each state of the
   unfolded graph has a lexicographic rank, and a computation checks that every edge lowers it. *)
Import Bool List ListNotations Wf_nat Compare_dec.

Inductive arc := Fresh | Keeps (source : nat) | Falls (source : nat).
Record edge := Edge { callee : nat; arcs : list arc }.
Record total := Total { constant : nat; positions : list nat }.
Record state := State { node_of : nat; rank : list (list total); successors : list nat }.

Fixpoint holds (l : list arc) (v w : list nat) : Prop :=
  match l with
  | [] => True
  | Fresh :: l => holds l v (tl w)
  | Keeps i :: l => hd 0 w <= nth i v 0 /\ holds l v (tl w)
  | Falls i :: l => hd 0 w < nth i v 0 /\ holds l v (tl w)
  end.
Lemma holds_dec l v : forall w, {holds l v w} + {~ holds l v w}.
Proof.
  induction l as [|[|i|i] l IH]; intro w; cbn; [tauto|apply IH|..]; destruct (IH (tl w)); try tauto.
  - destruct (le_dec (hd 0 w) (nth i v 0)); tauto.
  - destruct (lt_dec (hd 0 w) (nth i v 0)); tauto.
Qed.
Lemma holds_at l v : forall w j, holds l v w ->
  match nth j l Fresh with Fresh => True | Keeps i => nth j w 0 <= nth i v 0 | Falls i => nth j w 0 < nth i v 0 end.
Proof.
  induction l as [|a l IH]; intros w [|j] H; [exact truth..|destruct a, w; cbn in *; tauto|].
  replace (nth (S j) w 0) with (nth j (tl w) 0) by now destruct w, j.
  apply IH. destruct a; apply H.
Qed.

Definition sum v := fold_right (fun i s => nth i v 0 + s) 0.
Definition weight v := fold_right (fun t m => Nat.max (constant t + sum v (positions t)) m) 0.
Fixpoint without (i : nat) (l : list nat) : option (list nat) :=
  match l with [] => None | k :: l => if k =? i then Some l else option_map (cons k) (without i l) end.
Lemma without_sum v i l : forall r, without i l = Some r -> sum v l = nth i v 0 + sum v r.
Proof.
  induction l as [|k l IH]; [easy|]. cbn. destruct (Nat.eqb_spec k i) as [->|_]; [now intros ? [= ->]|].
  destruct (without i l); [|easy]. intros ? [= <-]. cbn. fold (sum v). rewrite (IH _ eq_refl). lia.
Qed.
Fixpoint fits (l : list arc) (c : nat) (p : list nat) (d : nat) (q : list nat) : bool :=
  match p with
  | [] => c <=? d
  | j :: p =>
    let using_up i d := match without i q with Some q => fits l c p d q | None => false end in
    match nth j l Fresh with Fresh => false | Keeps i => using_up i d | Falls i => using_up i (S d) end
  end.
Lemma fits_sum l v w c p : holds l v w -> forall d q, fits l c p d q = true -> c + sum w p <= d + sum v q.
Proof.
  intro H. induction p as [|j p IH]; intros d q F; cbn in *; [apply Nat.leb_le in F; lia|]. fold (sum w).
  apply (holds_at l v w j) in H. destruct (nth j l Fresh) as [|i|i]; [easy|..];
    (destruct (without i q) eqn:E; [|easy]); apply (without_sum v) in E; apply IH in F; lia.
Qed.
Definition lighter l (gap : nat) (new old : list total) : bool :=
  forallb (fun t => existsb (fun u => fits l (gap + constant t) (positions t) (constant u) (positions u)) old)
    (hd (Total 0 []) new :: new).
Lemma lighter_weight l v w gap new old :
  holds l v w -> lighter l gap new old = true -> gap + weight w new <= weight v old.
Proof.
  intros H L.
  assert (B : forall t, In t (hd (Total 0 []) new :: new) -> gap + constant t + sum w (positions t) <= weight v old).
  { intros t T. apply (proj1 (forallb_forall _ _) L), existsb_exists in T as (u & U & F%(fits_sum l v w)); [|exact H].
    clear L. induction old as [|o old IH]; [easy|]. cbn. fold (weight v). destruct U as [->|?%IH]; lia. }
  pose proof (B _ (or_introl eq_refl)) as G. apply (Nat.le_trans gap) in G; [|lia].
  apply Forall_forall, Forall_inv_tail in B. clear L. induction B; cbn; [|fold (weight w)]; lia.
Qed.

Fixpoint lex (d : nat) (r s : list nat) : Prop :=
  match d with O => False | S d => hd 0 r < hd 0 s \/ hd 0 r <= hd 0 s /\ lex d (tl r) (tl s) end.
Lemma lex_wf d : well_founded (lex d).
Proof.
  induction d as [|d W]; [now constructor|].
  enough (H : forall n t r, hd 0 r <= n -> tl r = t -> Acc (lex (S d)) r) by (intro; eapply H; eauto).
  intro n. induction n as [n N] using lt_wf_ind. intro t. induction t as [t T] using (well_founded_ind W).
  intros r ? <-. constructor. intros s [?|[? ?]]; [eapply (N (hd 0 s))|eapply T]; eauto; lia.
Qed.
Fixpoint lowers l (d : nat) (new old : list (list total)) : bool :=
  match d, new, old with
  | S d, n :: new, o :: old => lighter l 1 n o || lighter l 0 n o && lowers l d new old
  | _, _, _ => false
  end.
Lemma lowers_lex l v w d : holds l v w ->
  forall new old, lowers l d new old = true -> lex d (map (weight w) new) (map (weight v) old).
Proof.
  intro H. induction d as [|d IH]; intros [|n new] [|o old]; try discriminate.
  intros [L|[L ?]%andb_prop]%orb_prop; apply (lighter_weight l v w) in L; cbn; auto.
Qed.

Section Graph.
  Context (call : Type) (node : call -> nat) (view : call -> list nat) (edges : list (list edge)).
  Definition along (b a : call) (e : edge) := callee e = node b /\ holds (arcs e) (view a) (view b).
  Definition below (b a : call) := Exists (along b a) (nth (node a) edges []).
  Lemma below_dec b a : {below b a} + {~ below b a}.
  Proof.
    apply Exists_dec. intro e. unfold along.
    destruct (Nat.eq_dec (callee e) (node b)), (holds_dec (arcs e) (view a) (view b)); tauto.
  Qed.
  Lemma by_edge k b a :
    match nth_error (nth (node a) edges []) k with Some e => along b a e | None => False end -> below b a.
  Proof. destruct nth_error eqn:E; [|easy]. intro. apply Exists_exists. eauto using nth_error_In. Qed.

  Context (depth : nat) (states : list state).
  Definition leads (s : state) (e : edge) (k : nat) : bool :=
    match nth_error states k with
    | Some t => (node_of t =? callee e) && lowers (arcs e) depth (rank t) (rank s)
    | None => false
    end.
  Fixpoint all_lead (s : state) (l : list edge) (next : list nat) : bool :=
    match l with [] => true | e :: l => leads s e (hd 0 next) && all_lead s l (tl next) end.
  Definition is_ranked : bool :=
    forallb (fun s => all_lead s (nth (node_of s) edges []) (successors s)) states &&
    forallb (fun n => existsb (fun s => node_of s =? n) states) (seq 0 (length edges)).
  Lemma ranked : is_ranked = true -> well_founded below.
  Proof.
    intros [R N]%andb_prop. rewrite forallb_forall in R, N.
    assert (A : forall r s a, In s states -> node_of s = node a -> map (weight (view a)) (rank s) = r -> Acc below a).
    { intro r. induction r as [r IH] using (well_founded_ind (lex_wf depth)). intros s a T%R E <-.
      constructor. unfold below at 1. rewrite <- E. intros b B. revert T. generalize (successors s).
      induction B as [e l [C H]|e l _ B]; intros next [L T]%andb_prop; [|eauto].
      unfold leads in L. destruct nth_error as [t|] eqn:K; [|easy]. apply andb_prop in L as [?%Nat.eqb_eq L].
      apply (IH _ (lowers_lex _ _ _ _ H _ _ L) t); [eauto using nth_error_In|congruence|reflexivity]. }
    intro a. destruct (le_lt_dec (length edges) (node a)).
    - constructor. unfold below at 1. rewrite nth_overflow by assumption. now inversion 1.
    - destruct (proj1 (existsb_exists _ _) (N (node a) ltac:(apply in_seq; lia))) as (s & ? & ?%Nat.eqb_eq). eauto.
  Qed.
End Graph.

Lemma along_calls (call : Type) (R : call -> call -> Prop) (P : call -> Prop) :
  well_founded R -> (forall a, (forall b, R b a -> P b) -> P a) -> forall a, P a.
Proof. intro W. exact (well_founded_ind W P). Qed.

(* A group is one equation, g = body g, on the calls that are fit. It has a solution if the body
   looks at g only below its own call, given that the values there are good. *)
Section System.
  Context (call : Type) (R : call -> call -> Prop) (W : well_founded R) (decide : forall b a, {R b a} + {~ R b a}).
  Context (result : call -> Type) (filler : forall a, result a) (fit : call -> Prop).
  Context (good : forall a, result a -> Prop) (body : (forall a, result a) -> forall a, result a).
  Context (local : forall g h a, (forall b, R b a -> fit b -> g b = h b /\ good b (h b)) ->
                                 fit a -> body g a = body h a /\ good a (body h a)).
  Fixpoint attempt a (A : Acc R a) : result a :=
    body (fun b => match decide b a with left r => attempt b (Acc_inv A r) | right _ => filler b end) a.
  Lemma attempts_agree a : fit a -> forall A B, attempt a A = attempt a B /\ good a (attempt a B).
  Proof.
    induction (W a) as [a _ IH]. intros F [A] [B]. apply local; [|exact F].
    intros b r f. destruct (decide b a); [now apply IH|easy].
  Qed.
  Lemma solvable : {g | forall a, fit a -> g a = body g a}.
  Proof.
    exists (fun a => attempt a (W a)). intros a F. destruct (W a) as [A]. apply local; [|exact F].
    intros b r f. destruct (decide b a); [now apply attempts_agree|easy].
  Qed.
  Definition solution : forall a, result a := proj1_sig solvable.
  Lemma solves a : fit a -> solution a = body solution a.
  Proof. apply (proj2_sig solvable). Qed.
End System.
