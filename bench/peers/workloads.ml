(* The workloads in OCaml, on Zarith's integers. Usage: workloads NAME ARG... *)
let zero = Z.zero
let one = Z.one
let two = Z.of_int 2
let three = Z.of_int 3
let seven = Z.of_int 7
let thirty_one = Z.of_int 31
let small_prime = Z.of_int 1000003
let large_prime = Z.of_int 1000000007
let ( + ), ( - ), ( * ), ( / ), ( % ) = (Z.add, Z.sub, Z.mul, Z.div, Z.rem)
let ( = ), ( > ) = (Z.equal, Z.gt)

let sum_over first last f =
  let rec go i total = if i > last then total else go (Z.succ i) (total + f i) in
  go first zero

let count holds = if holds then one else zero

let rec steps x n =
  if x = one then n else steps (if Z.is_odd x then (three * x) + one else x / two) (Z.succ n)

let rec euclid a b = if b = zero then a else euclid b (a % b)

let rec mix n x =
  if n = zero then x else let k = Z.pred n in mix k (((x * x) + k) % large_prime)

let is_prime x =
  let rec go d = d * d > x || ((not (x % d = zero)) && go (Z.succ d)) in
  x > one && go two

let is_hypotenuse c =
  let rec is_square rest b =
    let square = b * b in
    (not (square > rest)) && (square = rest || is_square rest (Z.succ b))
  in
  let rec go a = c > a && (is_square ((c * c) - (a * a)) one || go (Z.succ a)) in
  go one

let rec partitions n k =
  if n = zero then one
  else if k = zero then zero
  else if k > n then partitions n n
  else partitions (n - k) k + partitions n (Z.pred k)

let rec hash d x =
  if d = zero then x
  else ((hash (Z.pred d) (two * x) * thirty_one) + hash (Z.pred d) (Z.succ (two * x))) % small_prime

let rec nest m x y =
  if x = zero then ((y * y) + seven) % m
  else
    let below = Z.pred x in
    let rec go k r = if k = y then r else go (Z.succ k) ((nest m below r + k) % m) in
    go zero (nest m below one)

let rec solutions n safe rows =
  let place queen column distance =
    (not (column = queen || column + distance = queen || column = queen + distance))
    && safe column (Z.succ distance)
  in
  if rows = zero then one
  else
    sum_over zero (Z.pred n) (fun c ->
        if safe c one then solutions n (fun column distance -> place c column distance) (Z.pred rows)
        else zero)

let rec squared n f =
  if n = zero then fun x -> f (f (f x)) else squared (Z.pred n) (squared (Z.pred n) f)

let rec iterate f n x = if n = zero then x else iterate f (Z.pred n) (f x)

let rec hash_then k x d =
  if d = zero then k x
  else
    let d = Z.pred d in
    hash_then
      (fun a -> hash_then (fun b -> k (((a * thirty_one) + b) % small_prime)) (Z.succ (two * x)) d)
      (two * x) d

let rec factorial k n product = if k > n then product else factorial (Z.succ k) n (product * k)
let rec fibonacci n a b = if n = zero then a else fibonacci (Z.pred n) b (a + b)

let run name n =
  match name with
  | "collatz" -> sum_over one n (fun k -> steps k zero)
  | "gcd_sum" -> sum_over one n (fun i -> sum_over one n (fun j -> euclid i j))
  | "mix" -> mix n zero
  | "primes" -> sum_over zero (Z.pred n) (fun x -> count (is_prime x))
  | "triples" -> sum_over one n (fun c -> count (is_hypotenuse c))
  | "partitions" -> partitions n n
  | "tree" -> hash n one
  | "nested" -> nest n three (Z.pred n)
  | "queens" -> solutions n (fun _ _ -> true) n
  | "iterators" ->
      iterate (squared n (fun x -> Z.succ (x * x) % small_prime)) (Z.of_string Sys.argv.(3)) two
  | "continuations" -> hash_then Fun.id one n
  | "factorial" -> factorial one n one % large_prime
  | "fibonacci" -> fibonacci n zero one % large_prime
  | _ -> failwith ("no workload " ^ name)

let () = print_endline (Z.to_string (run Sys.argv.(1) (Z.of_string Sys.argv.(2))))
