-- Two accumulators, by recursion at N -> N -> N.
-- level: T_1
-- lowers: 0
-- run: 10 = 55
-- big: 200 = 280571172992510140037611932413038677189525

-- The recursor builds a function of the two accumulators. It compiles to a loop with no closure.
def fibonacci n = rec (fun a _ => a) (fun _ next a b => next b (a + b)) n 0 1
