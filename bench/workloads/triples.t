-- Nested searches that exit early: how many c up to n are the hypotenuse of a right triangle.

def is_square rest fuel =
  rec (fun _ => 0) (fun _ more b => if b * b > rest then 0 else b * b == rest || more (b + 1)) fuel 1

def any (test : N -> N) fuel = rec (fun _ => 0) (fun _ more a => test a || more (a + 1)) fuel 1

def main n = rec 0 (fun k count => let c = k + 1 in count + any (fun a => is_square (c * c - a * a) c) k) n
