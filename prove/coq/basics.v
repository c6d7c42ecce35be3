(* The steps of which the proofs are made. The program's own names may hide Coq's. *)
Import Coq.Init.Logic Coq.Init.Datatypes Coq.Init.Specif Coq.Init.Peano Coq.Init.Wf.
Import PeanoNat Lia.

Lemma same (A : Type) (a : A) : a = a.
Proof. reflexivity. Qed.
Lemma reversed (A : Type) (a b : A) : a = b -> b = a.
Proof. now intros ->. Qed.
Lemma rewritten (A : Type) (P : A -> Prop) (a b : A) : a = b -> P b -> P a.
Proof. now intros ->. Qed.
Lemma truth : True.
Proof. constructor. Qed.
Lemma absurd (P : Prop) : False -> P.
Proof. intros []. Qed.
Lemma both (P Q : Prop) : P -> Q -> P /\ Q.
Proof. now split. Qed.
Lemma first (P Q : Prop) : P /\ Q -> P.
Proof. now intros []. Qed.
Lemma second (P Q : Prop) : P /\ Q -> Q.
Proof. now intros []. Qed.
Lemma natural n : 0 <= n.
Proof. apply Nat.le_0_l. Qed.

Ltac linear := cbv zeta; intros; lia.
Ltac with_products := cbv zeta; intros; nia.
Ltac opened v := destruct v; repeat match goal with p : prod _ _ |- _ => destruct p end.
Ltac by_cases := cbv zeta; let v := fresh in intros ? v; opened v; intros; auto.
Ltac by_computing := cbv zeta; let v := fresh in intro v; opened v; reflexivity.
Ltac by_conversion := reflexivity.
Ltac by_size := cbv zeta; let v := fresh in intro v; opened v; apply le_n_S, Nat.le_0_l.
Ltac by_induction := cbv zeta; intros; lazymatch goal with |- _ ?v _ => induction v; cbn; auto end.
Ltac by_definition := cbv zeta; intros;
  repeat match goal with
  | |- context [Nat.eqb ?x ?y] => destruct (Nat.eqb_spec x y)
  | |- context [Nat.ltb ?x ?y] => destruct (Nat.ltb_spec x y)
  | |- context [Nat.leb ?x ?y] => destruct (Nat.leb_spec x y)
  | |- context [match ?x with O => _ | S _ => _ end] => destruct x
  end; lia.
