(* Coq writes a long numeral as a function of its digits, which must never be computed in unary. *)
Import BinInt Decimal.
Fixpoint value (d : uint) (z : Z) : Z :=
  match d with
  | Nil => z | D0 d => value d (10 * z) | D1 d => value d (10 * z + 1) | D2 d => value d (10 * z + 2)
  | D3 d => value d (10 * z + 3) | D4 d => value d (10 * z + 4) | D5 d => value d (10 * z + 5)
  | D6 d => value d (10 * z + 6) | D7 d => value d (10 * z + 7) | D8 d => value d (10 * z + 8)
  | D9 d => value d (10 * z + 9)
  end.
Lemma numeral d z : value d 0 = z -> Z.of_nat (Nat.of_num_uint (Number.UIntDecimal d)) = z.
Proof.
  intros <-. change (Z.of_nat (Nat.of_uint_acc d 0) = value d (Z.of_nat 0)). generalize 0.
  induction d; intro n; [reflexivity|cbn [Nat.of_uint_acc value]..];
    match goal with IH : forall _, _ |- _ => rewrite IH, Nat.tail_mul_spec end; f_equal; lia.
Qed.
Ltac numerals := repeat match goal with
  |- context [Nat.of_num_uint (Number.UIntDecimal ?d)] =>
    let z := eval vm_compute in (value d 0) in
    generalize (numeral d z eq_refl); generalize (Nat.of_num_uint (Number.UIntDecimal d)); intros ? ?
  end.
