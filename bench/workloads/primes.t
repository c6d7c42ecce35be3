-- A search on fuel that exits early: the primes below n, by trial division.

def first (test : N -> N) fuel from =
  rec (fun i => i) (fun _ more i => if test i then i else more (i + 1)) fuel from

def is_prime x = x > 1 && (let d = first (fun d => d * d > x || x % d == 0) x 2 in d * d > x)

def main n = rec 0 (fun k count => count + is_prime k) n
