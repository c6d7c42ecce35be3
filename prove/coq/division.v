(* What is known of a quotient and a remainder. *)
Lemma division x y (q := x / y) (r := match y with O => x | S _ => x mod y end) :
  x = q * y + r /\
  ((y = 0 \/ x < y) /\ q = 0 /\ r = x \/ y = 1 /\ q = x /\ r = 0 \/
   2 <= y /\ 1 <= q /\ r < y /\ r + y <= x /\ 2 * q <= x).
Proof.
  destruct y as [|y]; [cbn in q, r; lia|].
  assert (E : x = S y * q + r) by apply Nat.div_mod_eq.
  assert (R : r < S y) by now apply Nat.mod_upper_bound.
  clearbody q r. split; [lia|]. destruct q; [lia|]. destruct y; lia.
Qed.
