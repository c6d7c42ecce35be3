-- Nested recursion in the shape of Ackermann's, with values kept below m so that it has no closed form.

def nest m x =
  rec (fun y => (y * y + 7) % m) (fun _ f y => rec (f 1) (fun k r => (f r + k) % m) y) x

def main m = nest m 3 (m - 1)
