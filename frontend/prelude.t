-- The prelude, in T_0.
--
-- Every definition but `iter` is a primitive: it stays a named leaf, and costs one operation, until
-- a closed derivation is printed. Then it is replaced by what is written here.

def pred (x : N) : N = rec 0 (fun p _ => p) x
def not (x : N) : N = rec 1 (fun _ _ => 0) x

def add (x y : N) : N = rec x (fun _ r => succ r) y
def sub (x y : N) : N = rec x (fun _ r => pred r) y
def mul (x y : N) : N = rec 0 (fun _ r => add r x) y
def pow (x y : N) : N = rec 1 (fun _ r => mul r x) y

def le (x y : N) : N = not (sub x y)
def lt (x y : N) : N = not (le y x)
def eq (x y : N) : N = if sub x y then 0 else le y x

def min (x y : N) : N = sub x (sub x y)
def max (x y : N) : N = add x (sub y x)

def mod (x y : N) : N = rec 0 (fun _ r => if eq (succ r) y then 0 else succ r) x
def div (x y : N) : N = rec 0 (fun k q => if mod (succ k) y then q else succ q) x

def iter (f : a -> a) (n : N) (x : a) : a = rec x (fun _ r => f r) n

-- These are in scope only as the operators !=, >, >=, && and ||.

def ne (x y : N) : N = not (eq x y)
def gt (x y : N) : N = lt y x
def ge (x y : N) : N = le y x
def and (x y : N) : N = if x then not (not y) else 0
def or (x y : N) : N = if x then 1 else not (not y)
