(* Data as tables. A view gives the functions of one type in a value, by their addresses less 1. *)
Lemma congruent (A B : Type) (f g : A -> B) (a b : A) : f = g -> a = b -> f a = g b.
Proof. now intros -> ->. Qed.
Lemma same_views (A : Type) (f g : nat -> A) : (forall a, f a = g a) -> f = g.
Proof. apply FunctionalExtensionality.functional_extensionality. Qed.

Definition is_window (A : Type) (view table : nat -> A) offset scale :=
  forall a, table (offset + scale * S a) = view a.
Lemma whole_window A table : is_window A (fun a => table (S a)) table 0 1.
Proof. intro a. f_equal. lia. Qed.
Lemma read_in_window A view table offset scale slot address :
  is_window A view table offset scale -> address = offset + scale * S slot ->
  table address = view slot.
Proof. intros W ->. apply W. Qed.
Lemma window_on_field A view table offset scale slot width offset' scale' :
  is_window A view table offset scale -> offset' = offset + scale * S slot -> scale' = scale * width ->
  is_window A (fun a => view (slot + width * S a)) table offset' scale'.
Proof. intros W -> -> a. rewrite <- W. f_equal. lia. Qed.
Lemma view_of_part A view table offset scale (part : nat -> A) :
  is_window A view table offset scale -> (forall a, part a = table (offset + scale * S a)) ->
  part = view.
Proof. intros W E. apply same_views. intro a. rewrite E. apply W. Qed.

Lemma moved_once offset scale : offset + scale = offset + scale * 1.
Proof. lia. Qed.
Lemma scaled_once scale : scale = scale * 1.
Proof. lia. Qed.

Lemma slot_of_address slot width a : slot < width -> Coq.Init.Nat.modulo (slot + width * a) width = slot.
Proof. intro. symmetry. apply (Nat.mod_unique _ _ a); lia. Qed.
Lemma rest_of_address slot width a : slot < width -> Coq.Init.Nat.div (slot + width * a) width = a.
Proof. intro. symmetry. apply (Nat.div_unique _ _ _ slot); lia. Qed.

(* Two readings of a table are one call, whose results have gone through different tuples. *)
Ltac by_reading := intros;
  repeat lazymatch goal with |- @eq (_ -> _) _ _ =>
    apply FunctionalExtensionality.functional_extensionality; intro
  end;
  lazy -[Coq.Init.Nat.add Coq.Init.Nat.mul Coq.Init.Nat.div Coq.Init.Nat.modulo];
  try lazymatch goal with
  | |- context [Coq.Init.Nat.modulo (?slot + ?width * ?a) _] =>
    rewrite (slot_of_address slot width a), (rest_of_address slot width a) by repeat constructor
  | |- context [0 + 1 * ?a] => replace (0 + 1 * a) with a by (symmetry; apply Nat.mul_1_l)
  end;
  repeat (lazy beta iota; match goal with |- context [match ?results with _ => _ end] =>
    lazymatch results with match _ with _ => _ end => fail | _ => destruct results end
  end);
  reflexivity.
Ltac by_premiss := destruct 1; assumption.
