-- A small library, which primes.ct imports.
-- level: T_0
-- lowers: 0
-- run: 7 = 1
-- run: 9 = 0
-- big: 1000003 = 1

def divides d n = n % d == 0

-- Whether `test` holds somewhere below `bound`. By need, the search stops at the first hit.
def any_below (bound : N) (test : N -> N) : N = rec 0 (fun k rest => test k || rest) bound

def is_prime n = n > 1 && not (any_below n (fun d => d > 1 && divides d n))
