-- The prelude, in T. docs/prelude.md lists it.
--
-- The operations on numbers are primitives: each stays a named leaf, and costs one operation, until
-- a closed derivation is printed. Then it is replaced by what is written here, in T_0.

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

-- These are in scope only as the operators !=, >, >=, && and ||.

def ne (x y : N) : N = not (eq x y)
def gt (x y : N) : N = lt y x
def ge (x y : N) : N = le y x
def and (x y : N) : N = if x then not (not y) else 0
def or (x y : N) : N = if x then 1 else not (not y)

-- The rest are ordinary schemas.

def iter (f : a -> a) (n : N) (x : a) : a = rec x (fun _ r => f r) n

def fst (p : a * b) : a = let (x, _) = p in x
def snd (p : a * b) : b = let (_, y) = p in y
def swap (p : a * b) : b * a = let (x, y) = p in (y, x)

def null (xs : List a) : N = match xs with | [] => 1 | _ :: _ => 0 end
def head (default : a) (xs : List a) : a = match xs with | [] => default | x :: _ => x end
def tail (xs : List a) : List a = match xs with | [] => [] | _ :: rest => rest end
def last (default : a) (xs : List a) : a =
  rec xs { [] => default | x :: rest with r => if null rest then x else r }

def length (xs : List a) : N = rec xs { [] => 0 | _ :: _ with r => r + 1 }
def sum (xs : List N) : N = rec xs { [] => 0 | x :: _ with r => x + r }
def product (xs : List N) : N = rec xs { [] => 1 | x :: _ with r => x * r }
def maximum (xs : List N) : N = rec xs { [] => 0 | x :: _ with r => max x r }
def elem (y : N) (xs : List N) : N = rec xs { [] => 0 | x :: _ with r => x == y || r }

def range (from to : N) : List N = rec [] (fun k r => to - succ k :: r) (to - from)
def replicate (n : N) (x : a) : List a = rec [] (fun _ r => x :: r) n
def append (xs ys : List a) : List a = rec xs { [] => ys | x :: _ with r => x :: r }
def concat (xss : List (List a)) : List a = rec xss { [] => [] | xs :: _ with r => append xs r }
def unzip (ps : List (a * b)) : List a * List b =
  rec ps { [] => ([], []) | (x, y) :: _ with (xs, ys) => (x :: xs, y :: ys) }

def map (f : a -> b) (xs : List a) : List b = rec xs { [] => [] | x :: _ with r => f x :: r }
def concat_map (f : a -> List b) (xs : List a) : List b =
  rec xs { [] => [] | x :: _ with r => append (f x) r }
def filter (p : a -> N) (xs : List a) : List a =
  rec xs { [] => [] | x :: _ with r => if p x then x :: r else r }
def all (p : a -> N) (xs : List a) : N = rec xs { [] => 1 | x :: _ with r => p x && r }
def any (p : a -> N) (xs : List a) : N = rec xs { [] => 0 | x :: _ with r => p x || r }
def foldr (f : a -> b -> b) (start : b) (xs : List a) : b =
  rec xs { [] => start | x :: _ with r => f x r }

-- These carry something down the list, so their recursors are at a function type. They always need
-- their lists, so that a loop through them piles up no postponed work.

def foldl (f : b -> a -> b) (start : b) (xs : List a) : b =
  rec xs { [] => fun done => done | x :: _ with r => fun done => r (f done x) } start
def reverse (xs : List a) : List a =
  rec xs { [] => fun done => done | x :: _ with r => fun done => r (x :: done) } []
def take (n : N) (xs : List a) : List a =
  rec xs { [] => fun _ => [] | x :: _ with r => fun k => if k then x :: r (k - 1) else [] } n
def drop (n : N) (xs : List a) : List a =
  rec xs { [] => fun _ => [] | x :: rest with r => fun k => if k then r (k - 1) else x :: rest } n
def nth (default : a) (n : N) (xs : List a) : a = head default (drop n xs)
def zip_with (f : a -> b -> c) (xs : List a) (ys : List b) : List c =
  rec xs {
    [] => fun zs => match zs with | [] => [] | _ :: _ => [] end
    | x :: _ with r => fun zs => match zs with | [] => [] | y :: rest => f x y :: r rest end
  } ys
def zip (xs : List a) (ys : List b) : List (a * b) = zip_with (fun x y => (x, y)) xs ys
