-- An arithmetic loop with one long chain of dependent products and remainders.

def main n = rec (fun x => x) (fun k more x => more ((x * x + k) % 1000000007)) n 0
