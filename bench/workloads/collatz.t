-- An arithmetic loop with division: all the Collatz steps of the numbers from 1 to n.

def steps fuel =
  rec (fun _ count => count)
      (fun _ more x count =>
         if x == 1 then count else more (if x % 2 then 3 * x + 1 else x / 2) (count + 1))
      fuel

def main n = rec 0 (fun k total => total + steps 100000 (k + 1) 0) n
