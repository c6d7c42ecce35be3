-- Three values, and a term in the counter.
-- level: T_1
-- run: 3 7 = 5
-- closed: 1000000000000000000 998244353 = 523175268

def main n m =
  rec (fun a _ _ => a) (fun k go a b c => go b c ((a + b + c + k * k) % m)) n 0 0 1
