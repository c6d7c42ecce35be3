-- An iterator at level 2: a functional is squared n times, and applies a step 3^(2^n) times.

def thrice (f : N -> N) (x : N) : N = f (f (f x))

def square n = rec thrice (fun _ g f => g (g f)) n

def main n rounds = iter (square n (fun x => (x * x + 1) % 1000003)) rounds 2
