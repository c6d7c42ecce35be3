-- Tree recursion: a hash of a full binary tree of depth n.

def main n = rec (fun x => x) (fun _ hash x => (hash (2 * x) * 31 + hash (2 * x + 1)) % 1000003) n 1
