-- The Hardy function at ω^(ω^k), by recursion at level 2.
-- level: T_2
-- lowers: 1
-- run: 0 3 = 6
-- run: 1 2 = 8
-- run: 2 1 = 2

-- `iter` is a schema of the prelude, used here at three types.
def limit0 (f : N -> N) (n : N) : N = iter f n n
def limit1 (g : (N -> N) -> N -> N) (f : N -> N) (n : N) : N = iter g n f n

def main k n = iter limit1 k limit0 succ n
