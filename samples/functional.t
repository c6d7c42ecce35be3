-- A type-2 entry.
-- level: T_0
-- lowers: 1
-- run: 'fun x => x' = 51
-- run: 'succ' = 55

-- `ctc run` takes any closed term as an argument: ctc run samples/functional.t 'fun x => x * 2'
def main (f : N -> N) : N = f (f (f 17 + f 34))
