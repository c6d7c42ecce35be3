-- The workloads of bench/data in Haskell, on Int, with strict fields and arguments. Lists are strict
-- too, except where the built-in ones are faster. Usage: data NAME ARG...
{-# LANGUAGE Strict #-}
module Main (main) where

import Data.Bits (shiftL, (.&.))
import Data.List (foldl')
import System.Environment (getArgs)

infixr 5 :>
data Ints = Nil | Int :> Ints

foldInts :: (a -> Int -> a) -> a -> Ints -> a
foldInts f = go
  where go done Nil = done
        go done (x :> xs) = go (f done x) xs
{-# INLINE foldInts #-}

sumBelow :: Int -> (Int -> Int) -> Int
sumBelow n f = go 0 0
  where go k total = if k == n then total else go (k + 1) (total + f k)
{-# INLINE sumBelow #-}

next :: Int -> Int
next seed = seed * 48271 `rem` 2147483647

mix :: Int -> Int -> Int
mix hash x = (hash * 31 + x) `rem` 1000000007

randoms :: Int -> Int -> Ints
randoms 0 _ = Nil
randoms n seed = let new = next seed in new `rem` 1000000 :> randoms (n - 1) new

trySort :: (Ints -> Ints) -> Int -> Int -> Int
trySort sort n rounds = sumBelow rounds (\k -> foldInts mix 0 (sort (randoms n (k + 1))))

-- Red-black trees

data Colour = Red | Black
data Map = Leaf | Node Colour Map Int Int Map

balanceLeft, balanceRight :: Map -> Int -> Int -> Map -> Map
balanceLeft (Node Red (Node Red a x u b) y v c) z w d = Node Red (Node Black a x u b) y v (Node Black c z w d)
balanceLeft (Node Red a x u (Node Red b y v c)) z w d = Node Red (Node Black a x u b) y v (Node Black c z w d)
balanceLeft l k v r = Node Black l k v r
balanceRight a x u (Node Red (Node Red b y v c) z w d) = Node Red (Node Black a x u b) y v (Node Black c z w d)
balanceRight a x u (Node Red b y v (Node Red c z w d)) = Node Red (Node Black a x u b) y v (Node Black c z w d)
balanceRight l k v r = Node Black l k v r

place, insert :: Int -> Int -> Map -> Map
place key value Leaf = Node Red Leaf key value Leaf
place key value (Node Red l k v r)
  | key < k = Node Red (place key value l) k v r
  | key > k = Node Red l k v (place key value r)
  | otherwise = Node Red l key value r
place key value (Node Black l k v r)
  | key < k = balanceLeft (place key value l) k v r
  | key > k = balanceRight l k v (place key value r)
  | otherwise = Node Black l key value r
insert key value tree = case place key value tree of
  Node _ l k v r -> Node Black l k v r
  Leaf -> Leaf

find :: Int -> Map -> Int
find _ Leaf = 0
find key (Node _ l k v r) | key < k = find key l | key > k = find key r | otherwise = v

values :: Map -> Int
values Leaf = 0
values (Node _ l _ v r) = values l + v + values r

keyAt, redBlack, versions :: Int -> Int -> Int
keyAt stride i = i * stride `rem` 1000000007
redBlack n stride = values (fill (n - 1) Leaf)
  where fill i tree = if i < 0 then tree else fill (i - 1) (insert (keyAt stride i) (i `rem` 10) tree)
versions n stride = foldl' (\found tree -> found + find key tree) (values (head trees)) trees
  where key = keyAt stride (n `quot` 2 + 1)
        trees = fill (n - 1) Leaf []
        fill i tree kept
          | i < 0 = tree : kept
          | otherwise = fill (i - 1) (insert (keyAt stride i) (i `rem` 10) tree)
                             (if i `rem` 5 == 0 then tree : kept else kept)

-- Sorting

data Halves = Halves Ints Ints

split :: Ints -> Halves
split (x :> y :> rest) = case split rest of Halves xs ys -> Halves (x :> xs) (y :> ys)
split xs = Halves xs Nil

merge, append :: Ints -> Ints -> Ints
merge Nil ys = ys
merge xs Nil = xs
merge left@(x :> xs) right@(y :> ys) = if x <= y then x :> merge xs right else y :> merge left ys
append Nil ys = ys
append (x :> xs) ys = x :> append xs ys

keep :: (Int -> Bool) -> Ints -> Ints
keep test = go
  where go Nil = Nil
        go (x :> xs) = if test x then x :> go xs else go xs
{-# INLINE keep #-}

mergesort, quicksort, insertionSort :: Ints -> Ints
mergesort xs@(_ :> _ :> _) = case split xs of Halves left right -> merge (mergesort left) (mergesort right)
mergesort xs = xs
quicksort Nil = Nil
quicksort (x :> xs) = append (quicksort (keep (< x) xs)) (x :> quicksort (keep (>= x) xs))
insertionSort Nil = Nil
insertionSort (x :> xs) = into (insertionSort xs)
  where into Nil = x :> Nil
        into whole@(y :> ys) = if x <= y then x :> whole else y :> into ys

-- Queens

safe :: Int -> Int -> Ints -> Bool
safe _ _ Nil = True
safe column distance (queen :> rest) =
  column /= queen && column /= queen + distance && column + distance /= queen
    && safe column (distance + 1) rest

extend :: Ints -> Int -> [Ints] -> [Ints]
extend _ 0 found = found
extend board columns found
  | safe column 1 board = let longer = column :> board in extend board column (longer : found)
  | otherwise = extend board column found
  where column = columns - 1

boards :: Int -> Int -> [Ints]
boards _ 0 = [Nil]
boards n rows = foldl' (\found board -> extend board n found) [] (boards n (rows - 1))

-- Differentiation

data Formula = Num Int | X | Add Formula Formula | Mul Formula Formula | Pow Formula Int | Exp Formula

plus, times :: Formula -> Formula -> Formula
plus (Num m) (Num n) = Num (m + n)
plus (Num 0) b = b
plus a (Num 0) = a
plus (Num m) (Add (Num n) b) = Add (Num (m + n)) b
plus a b@(Num _) = Add b a
plus a b = Add a b
times (Num m) (Num n) = Num (m * n)
times (Num 0) _ = Num 0
times _ (Num 0) = Num 0
times (Num 1) b = b
times a (Num 1) = a
times (Num m) (Mul (Num n) b) = Mul (Num (m * n)) b
times a b@(Num _) = Mul b a
times a b = Mul a b

power :: Formula -> Int -> Formula
power _ 0 = Num 1
power a 1 = a
power a n = Pow a n

derive :: Formula -> Formula
derive (Num _) = Num 0
derive X = Num 1
derive (Add a b) = plus (derive a) (derive b)
derive (Mul a b) = plus (times (derive a) b) (times a (derive b))
derive (Pow a n) = times (times (Num n) (power a (n - 1))) (derive a)
derive whole@(Exp a) = times whole (derive a)

weight :: Formula -> Int
weight (Num n) = n `rem` 7
weight X = 1
weight (Add a b) = weight a + weight b + 1
weight (Mul a b) = weight a + weight b + 2
weight (Pow a n) = weight a + n
weight (Exp a) = weight a + 3

derivative :: Int -> Int -> Int
derivative n rounds = sumBelow rounds (\k -> weight (nth n (formula (k + 1))))
  where formula k = Mul (Exp (Pow X 2)) (Pow (Add X (Num k)) 3)
        nth order e = if order == 0 then e else nth (order - 1) (derive e)

-- Binary trees

data Tree = Tip | Fork Tree Int Tree

build :: Int -> Int -> Tree
build 0 _ = Tip
build depth label = Fork (build (depth - 1) (2 * label)) label (build (depth - 1) (2 * label + 1))

check, labels :: Tree -> Int
check Tip = 1
check (Fork l label r) = check l + (label .&. 3) + check r
labels Tip = 0
labels (Fork l label r) = labels l + label + labels r

binaryTrees :: Int -> Int
binaryTrees n = if churned > 0 then churned + labels old else 0
  where old = build n 1
        churned = if check old > 0 then sumBelow (n `quot` 4) (\k -> churn (4 * (k + 1))) else 0
        churn depth = sumBelow (1 `shiftL` (n + 4 - depth)) (check . build depth)

-- Leftist heaps

data Heap = Empty | Heap Int Int Heap Heap

rank :: Heap -> Int
rank Empty = 0
rank (Heap r _ _ _) = r

join :: Int -> Heap -> Heap -> Heap
join x a b = if rank a >= rank b then Heap (rank b + 1) x a b else Heap (rank a + 1) x b a

meld :: Heap -> Heap -> Heap
meld Empty b = b
meld a Empty = a
meld left@(Heap _ x a b) right@(Heap _ y c d) =
  if x <= y then join x a (meld b right) else join y c (meld left d)

push :: Heap -> Int -> Heap
push heap x = meld (Heap 1 x Empty Empty) heap

simulate :: Int -> Int -> Int -> Heap -> Int
simulate steps seed hash (Heap _ time a b)
  | steps > 0 = simulate (steps - 1) (next seed) (mix hash time) (push (meld a b) (time + seed `rem` 1000000))
simulate _ _ hash _ = hash

-- The interpreter

data Expr
  = Const Int | Var Int | Plus Expr Expr | Times Expr Expr | Rem Expr Expr | Less Expr Expr
  | If Expr Expr Expr | Assign Int Expr | Seq Expr Expr | Repeat Expr Expr
data Entry = Entry Int Int
data Env = End | Bind Entry Env
data Result = Result Int Env

look :: Int -> Env -> Int
look _ End = 0
look name (Bind (Entry key value) rest) = if key == name then value else look name rest

update :: Int -> Int -> Env -> Env
update name new End = Bind (Entry name new) End
update name new (Bind entry@(Entry key _) rest) =
  if key == name then Bind (Entry key new) rest else Bind entry (update name new rest)

eval :: Expr -> Env -> Result
eval expr env = case expr of
  Const n -> Result n env
  Var name -> Result (look name env) env
  Plus a b -> binary (+) a b
  Times a b -> binary (*) a b
  Rem a b -> binary rem a b
  Less a b -> binary (\x y -> fromEnum (x < y)) a b
  If test a b -> case eval test env of Result x after -> eval (if x /= 0 then a else b) after
  Assign name a -> case eval a env of Result x after -> Result x (update name x after)
  Seq a b -> case eval a env of Result _ after -> eval b after
  Repeat count body -> case eval count env of Result n after -> Result n (loop body n after)
  where binary operation a b = case eval a env of
          Result x middle -> case eval b middle of Result y after -> Result (operation x y) after
        {-# INLINE binary #-}

loop :: Expr -> Int -> Env -> Env
loop _ 0 env = env
loop body n env = case eval body env of Result _ after -> loop body (n - 1) after

interpret :: Int -> Int
interpret n = case eval program End of Result value _ -> value
  where draw = Assign 0 (Rem (Plus (Times (Var 0) (Const 75)) (Const 74)) (Const 65537))
        tally = If (Less draw (Const 20000)) (Assign 1 (Plus (Var 1) (Const 1))) (Assign 2 (Plus (Var 2) (Var 0)))
        hash = Assign 3 (Rem (Plus (Times (Var 3) (Const 31)) (Var 2)) (Const 1000003))
        program = Seq (Repeat (Const n) (Seq (Repeat (Const n) tally) hash)) (Plus (Var 1) (Var 3))

-- The pipeline, on the built-in lists, which GHC fuses

score :: Int -> Int -> Int
score n k = foldl' mix 0 products + foldl' (+) 0 (filter (\x -> x .&. 1 == 0) kept)
  where ~kept = filter (\x -> x `rem` 3 /= 0) (map (\x -> x * x + k) [0 .. n - 1])
        ~products = map (\(x, i) -> x `rem` 1000 * i) (zip kept [1 .. n - 1])

-- The interpreter with bindings

data Term = Lit Int | Bound Int | Sum Term Term | Product Term Term | When Term Term Term | Let Term Term

bound :: Ints -> Int -> Int
bound Nil _ = 0
bound (x :> rest) i = if i == 0 then x else bound rest (i - 1)

valueIn :: Ints -> Term -> Int
valueIn _ (Lit n) = n
valueIn env (Bound i) = bound env i
valueIn env (Sum a b) = (valueIn env a + valueIn env b) `rem` 1000003
valueIn env (Product a b) = valueIn env a * valueIn env b `rem` 1000003
valueIn env (When test a b) = if valueIn env test /= 0 then valueIn env a else valueIn env b
valueIn env (Let a b) = valueIn (valueIn env a :> env) b

randomTerm :: Int -> Int -> Term
randomTerm 0 seed = if seed `rem` 3 == 0 then Lit (seed `rem` 100) else Bound (seed `rem` 3)
randomTerm depth seed = case seed .&. 3 of
    0 -> Sum a b
    1 -> Product a b
    2 -> Let a b
    _ -> When (Bound 0) a (Sum b (Lit 1))
  where a = randomTerm (depth - 1) ((seed * 7 + 1) `rem` 10007)
        b = randomTerm (depth - 1) ((seed * 13 + 5) `rem` 10007)

run :: String -> [Int] -> Int
run "red_black" [n, stride] = redBlack n stride
run "versions" [n, stride] = versions n stride
run "mergesort" [n, rounds] = trySort mergesort n rounds
run "quicksort" [n, rounds] = trySort quicksort n rounds
run "insertion_sort" [n, rounds] = trySort insertionSort n rounds
run "queens" [n] = length (boards n n)
run "derivative" [n, rounds] = derivative n rounds
run "binary_trees" [n] = binaryTrees n
run "heap" [n, steps] = simulate steps 7 0 (foldInts push Empty (randoms n 1))
run "interpreter" [n] = interpret n
run "bindings" [n] = let e = randomTerm 10 1 in sumBelow n (\i -> valueIn (i :> 2 :> 3 :> Nil) e)
run "pipeline" [n, rounds] = sumBelow rounds (\k -> score n k `rem` 1000003)
run name _ = error ("no workload " ++ name)

main :: IO ()
main = do
  name : args <- getArgs
  print (run name (map read args))
