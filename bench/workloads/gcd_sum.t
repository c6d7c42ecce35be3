-- An arithmetic loop with division: the sum of gcd(i, j) over i and j from 1 to n.

def gcd a b = rec (fun a _ => a) (fun _ more a b => if b then more b (a % b) else a) (b + 1) a b

def sum (f : N -> N) n = rec 0 (fun k total => total + f (k + 1)) n

def main n = sum (fun i => sum (gcd i) n) n
