-- Big numbers: the nth Fibonacci number, by one addition after another.

def main n = rec (fun a _ => a) (fun _ next a b => next b (a + b)) n 0 1 % 1000000007
