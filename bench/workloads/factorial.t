-- Big numbers: n!, by one multiplication after another.

def main n = rec 1 (fun k product => product * (k + 1)) n % 1000000007
