-- The ten-millionth Fibonacci number has two million digits; its remainder is printed.
-- level: T_1
-- run: 6 5 = 3
-- closed: 10000000 1000000007 = 490189494

def fib n = rec (fun a _ => a) (fun _ go a b => go b (a + b)) n 0 1

def main n m = fib n % m
