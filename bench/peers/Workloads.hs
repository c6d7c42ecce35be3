-- The workloads in Haskell, on Integer. Usage: workloads NAME ARG...
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

sumOver :: Integer -> Integer -> (Integer -> Integer) -> Integer
sumOver from to f = go from 0
  where go !i !total = if i > to then total else go (i + 1) (total + f i)
{-# INLINE sumOver #-}

count :: Bool -> Integer
count holds = if holds then 1 else 0

steps :: Integer -> Integer -> Integer
steps 1 !n = n
steps x !n = steps (if x `rem` 2 /= 0 then 3 * x + 1 else x `quot` 2) (n + 1)

euclid :: Integer -> Integer -> Integer
euclid !a 0 = a
euclid a b = euclid b (a `rem` b)

mix :: Integer -> Integer -> Integer
mix 0 !x = x
mix n !x = mix (n - 1) ((x * x + n - 1) `rem` 1000000007)

isPrime :: Integer -> Bool
isPrime x = x > 1 && go 2
  where go d = d * d > x || (x `rem` d /= 0 && go (d + 1))

isHypotenuse :: Integer -> Bool
isHypotenuse c = any (\a -> isSquare (c * c - a * a) 1) [1 .. c - 1]
  where isSquare !rest b = let square = b * b in square <= rest && (square == rest || isSquare rest (b + 1))

partitions :: Integer -> Integer -> Integer
partitions 0 !_ = 1
partitions _ 0 = 0
partitions n k
  | k > n = partitions n n
  | otherwise = partitions (n - k) k + partitions n (k - 1)

hash :: Integer -> Integer -> Integer
hash 0 !x = x
hash d x = (hash (d - 1) (2 * x) * 31 + hash (d - 1) (2 * x + 1)) `rem` 1000003

nest :: Integer -> Integer -> Integer -> Integer
nest m 0 y = (y * y + 7) `rem` m
nest m x y = foldl' (\r k -> (nest m (x - 1) r + k) `rem` m) (nest m (x - 1) 1) [0 .. y - 1]

solutions :: Integer -> (Integer -> Integer -> Bool) -> Integer -> Integer
solutions _ _ 0 = 1
solutions n safe rows = sumOver 0 (n - 1) try
  where
    try c = if safe c 1 then solutions n (place c) (rows - 1) else 0
    place queen !column !distance =
      column /= queen && column + distance /= queen && column /= queen + distance
        && safe column (distance + 1)

squared :: Integer -> (Integer -> Integer) -> Integer -> Integer
squared 0 f = \x -> f $! (f $! f x)
squared n f = squared (n - 1) (squared (n - 1) f)

hashThen :: (Integer -> Integer) -> Integer -> Integer -> Integer
hashThen k !x 0 = k x
hashThen k x d =
  hashThen (\a -> hashThen (\b -> k $! (a * 31 + b) `rem` 1000003) (2 * x + 1) (d - 1)) (2 * x) (d - 1)

fibonacci :: Integer -> Integer -> Integer -> Integer
fibonacci 0 !a !_ = a
fibonacci n a b = fibonacci (n - 1) b (a + b)

run :: String -> [Integer] -> Integer
run "collatz" [n] = sumOver 1 n (`steps` 0)
run "gcd_sum" [n] = sumOver 1 n (sumOver 1 n . euclid)
run "mix" [n] = mix n 0
run "primes" [n] = sumOver 0 (n - 1) (count . isPrime)
run "triples" [n] = sumOver 1 n (count . isHypotenuse)
run "partitions" [n] = partitions n n
run "tree" [n] = hash n 1
run "nested" [m] = nest m 3 (m - 1)
run "queens" [n] = solutions n (\_ _ -> True) n
run "iterators" [n, rounds] =
  let f = squared n (\x -> (x * x + 1) `rem` 1000003) in foldl' (\x _ -> f x) 2 [1 .. rounds]
run "continuations" [n] = hashThen id 1 n
run "factorial" [n] = foldl' (*) 1 [1 .. n] `rem` 1000000007
run "fibonacci" [n] = fibonacci n 0 1 `rem` 1000000007
run name _ = error ("no workload " ++ name)

main :: IO ()
main = do
  name : args <- getArgs
  print (run name (map read args))
