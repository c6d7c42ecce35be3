import "../../../samples/factorial.t"

def entry n = factorial n
