-- Continuations: the hash of tree.t, with every pending step held in a closure.

def main n =
  rec (fun (k : N -> N) x => k x)
      (fun _ hash k x => hash (fun a => hash (fun b => k ((a * 31 + b) % 1000003)) (2 * x + 1)) (2 * x))
      n (fun r => r) 1
