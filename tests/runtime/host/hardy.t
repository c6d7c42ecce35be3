import "../../../samples/hardy.t"

def hardy k n = main k n
