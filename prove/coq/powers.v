(* What is known of a power. *)
Lemma power x y (p := x ^ y) :
  y = 0 /\ p = 1 \/ 1 <= y /\ (x <= 1 /\ p = x \/ 2 <= x /\ x <= p /\ 2 * y <= p).
Proof.
  subst p. induction y as [|y [[-> _]|[? [[? E]|?]]]]; [now left|right; cbn..]; [lia|rewrite E|]; nia.
Qed.
Lemma power_step x y z : y = S z -> x ^ y = x * x ^ z.
Proof. now intros ->. Qed.
Ltac multiply_out := cbv zeta; intros; rewrite ?Nat.pow_succ_r', ?Nat.pow_0_r in *.
