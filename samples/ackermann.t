-- The Ackermann-Péter function by recursion at N -> N.
-- level: T_1
-- lowers: 0
-- run: 0 0 = 1
-- run: 2 3 = 9
-- run: 3 3 = 61
-- big: 3 10 = 8189
-- closed: 3 100 = 10141204801825835211973625643005

-- `f` applied y + 1 times to 1.
def iterate (f : N -> N) (y : N) : N = rec (f 1) (fun _ r => f r) y

-- Each row of the table is the row before it, iterated. The recursor is at level 1, and no
-- recursor at level 0 will do; `ctc lower` trades it for a cycle over N alone.
def ack (x : N) : N -> N = rec succ (fun _ f => iterate f) x
