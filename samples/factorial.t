-- Numbers have no upper bound.
-- level: T_0
-- lowers: 0
-- run: 4 = 24
-- big: 21 = 51090942171709440000
-- big: 40 = 815915283247897734345611269596115894272000000000

-- `rec base step n`: the step gets the predecessor k and the previous value r.
def factorial n = rec 1 (fun k r => (k + 1) * r) n
