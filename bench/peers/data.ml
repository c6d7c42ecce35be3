(* The workloads of bench/data in OCaml, on native integers. Usage: data NAME ARG... *)

let sum_below n f =
  let rec go k total = if k = n then total else go (k + 1) (total + f k) in
  go 0 0

let next seed = seed * 48271 mod 2147483647
let mix hash x = ((hash * 31) + x) mod 1000000007

let rec randoms n seed =
  if n = 0 then [] else let seed = next seed in (seed mod 1000000) :: randoms (n - 1) seed

let try_sort sort n rounds =
  sum_below rounds (fun k -> List.fold_left mix 0 (sort (randoms n (k + 1))))

module Maps = struct
  type colour = Red | Black
  type map = Leaf | Node of colour * map * int * int * map

  let balance_left l z w d =
    match l with
    | Node (Red, Node (Red, a, x, u, b), y, v, c) | Node (Red, a, x, u, Node (Red, b, y, v, c)) ->
        Node (Red, Node (Black, a, x, u, b), y, v, Node (Black, c, z, w, d))
    | _ -> Node (Black, l, z, w, d)

  let balance_right a x u r =
    match r with
    | Node (Red, Node (Red, b, y, v, c), z, w, d) | Node (Red, b, y, v, Node (Red, c, z, w, d)) ->
        Node (Red, Node (Black, a, x, u, b), y, v, Node (Black, c, z, w, d))
    | _ -> Node (Black, a, x, u, r)

  let rec place (key : int) value = function
    | Leaf -> Node (Red, Leaf, key, value, Leaf)
    | Node (Red, l, k, v, r) ->
        if key < k then Node (Red, place key value l, k, v, r)
        else if key > k then Node (Red, l, k, v, place key value r)
        else Node (Red, l, key, value, r)
    | Node (Black, l, k, v, r) ->
        if key < k then balance_left (place key value l) k v r
        else if key > k then balance_right l k v (place key value r)
        else Node (Black, l, key, value, r)

  let insert key value map =
    match place key value map with Node (_, l, k, v, r) -> Node (Black, l, k, v, r) | Leaf -> Leaf

  let rec find (key : int) = function
    | Leaf -> 0
    | Node (_, l, k, v, r) -> if key < k then find key l else if key > k then find key r else v

  let rec total = function Leaf -> 0 | Node (_, l, _, v, r) -> total l + v + total r
  let key_at stride i = i * stride mod 1000000007

  let red_black n stride =
    let rec fill i map =
      if i < 0 then map else fill (i - 1) (insert (key_at stride i) (i mod 10) map)
    in
    total (fill (n - 1) Leaf)

  let versions n stride =
    let rec fill i map kept =
      if i < 0 then map :: kept
      else
        fill (i - 1) (insert (key_at stride i) (i mod 10) map)
          (if i mod 5 = 0 then map :: kept else kept)
    in
    let all = fill (n - 1) Leaf [] in
    let key = key_at stride ((n / 2) + 1) in
    List.fold_left (fun found map -> found + find key map) (total (List.hd all)) all
end

module Sorts = struct
  let rec split = function
    | x :: y :: rest -> let xs, ys = split rest in (x :: xs, y :: ys)
    | xs -> (xs, [])

  let rec merge (left : int list) right =
    match (left, right) with
    | [], rest | rest, [] -> rest
    | x :: xs, y :: ys -> if x <= y then x :: merge xs right else y :: merge left ys

  let rec mergesort = function
    | ([] | [ _ ]) as xs -> xs
    | xs -> let left, right = split xs in merge (mergesort left) (mergesort right)

  let rec quicksort : int list -> int list = function
    | [] -> []
    | x :: xs ->
        quicksort (List.filter (fun y -> y < x) xs)
        @ (x :: quicksort (List.filter (fun y -> y >= x) xs))

  let rec insert (x : int) = function
    | [] -> [ x ]
    | y :: ys as all -> if x <= y then x :: all else y :: insert x ys

  let rec insertion_sort = function [] -> [] | x :: xs -> insert x (insertion_sort xs)
end

module Queens = struct
  let rec safe (column : int) distance = function
    | [] -> true
    | queen :: rest ->
        column <> queen && column <> queen + distance && column + distance <> queen
        && safe column (distance + 1) rest

  let rec extend board columns found =
    if columns = 0 then found
    else
      let column = columns - 1 in
      extend board column (if safe column 1 board then (column :: board) :: found else found)

  let rec boards n rows =
    if rows = 0 then [ [] ]
    else List.fold_left (fun found board -> extend board n found) [] (boards n (rows - 1))

  let run n = List.length (boards n n)
end

module Derivative = struct
  type expr =
    | Num of int | X | Add of expr * expr | Mul of expr * expr | Pow of expr * int | Exp of expr

  let plus a b =
    match (a, b) with
    | Num m, Num n -> Num (m + n)
    | Num 0, _ -> b
    | _, Num 0 -> a
    | Num m, Add (Num n, c) -> Add (Num (m + n), c)
    | _, Num _ -> Add (b, a)
    | _ -> Add (a, b)

  let times a b =
    match (a, b) with
    | Num m, Num n -> Num (m * n)
    | Num 0, _ | _, Num 0 -> Num 0
    | Num 1, _ -> b
    | _, Num 1 -> a
    | Num m, Mul (Num n, c) -> Mul (Num (m * n), c)
    | _, Num _ -> Mul (b, a)
    | _ -> Mul (a, b)

  let power a = function 0 -> Num 1 | 1 -> a | n -> Pow (a, n)

  let rec derive = function
    | Num _ -> Num 0
    | X -> Num 1
    | Add (a, b) -> plus (derive a) (derive b)
    | Mul (a, b) -> plus (times (derive a) b) (times a (derive b))
    | Pow (a, n) -> times (times (Num n) (power a (n - 1))) (derive a)
    | Exp a as whole -> times whole (derive a)

  let rec weight = function
    | Num n -> n mod 7
    | X -> 1
    | Add (a, b) -> weight a + weight b + 1
    | Mul (a, b) -> weight a + weight b + 2
    | Pow (a, n) -> weight a + n
    | Exp a -> weight a + 3

  let formula k = Mul (Exp (Pow (X, 2)), Pow (Add (X, Num k), 3))
  let rec nth n e = if n = 0 then e else nth (n - 1) (derive e)
  let run n rounds = sum_below rounds (fun k -> weight (nth n (formula (k + 1))))
end

module Binary_trees = struct
  type tree = Tip | Fork of tree * int * tree

  let rec build depth label =
    if depth = 0 then Tip
    else Fork (build (depth - 1) (2 * label), label, build (depth - 1) ((2 * label) + 1))

  let rec check = function Tip -> 1 | Fork (l, label, r) -> check l + (label land 3) + check r
  let rec labels = function Tip -> 0 | Fork (l, label, r) -> labels l + label + labels r
  let churn depth count = sum_below count (fun k -> check (build depth k))

  let run n =
    let old = build n 1 in
    let round k = let depth = 4 * (k + 1) in churn depth (1 lsl (n + 4 - depth)) in
    let churned = if check old > 0 then sum_below (n / 4) round else 0 in
    if churned > 0 then churned + labels old else 0
end

module Heap = struct
  type heap = Empty | Heap of int * int * heap * heap

  let rank = function Empty -> 0 | Heap (r, _, _, _) -> r
  let join x a b = if rank a >= rank b then Heap (rank b + 1, x, a, b) else Heap (rank a + 1, x, b, a)

  let rec merge left right =
    match (left, right) with
    | Empty, rest | rest, Empty -> rest
    | Heap (_, x, a, b), Heap (_, y, c, d) ->
        if x <= y then join x a (merge b right) else join y c (merge left d)

  let push heap x = merge (Heap (1, x, Empty, Empty)) heap

  let rec simulate steps seed hash = function
    | Heap (_, time, a, b) when steps > 0 ->
        simulate (steps - 1) (next seed) (mix hash time) (push (merge a b) (time + (seed mod 1000000)))
    | _ -> hash

  let run n steps = simulate steps 7 0 (List.fold_left push Empty (randoms n 1))
end

module Interpreter = struct
  type expr =
    | Const of int | Var of int | Plus of expr * expr | Times of expr * expr | Rem of expr * expr
    | Less of expr * expr | If of expr * expr * expr | Assign of int * expr | Seq of expr * expr
    | Repeat of expr * expr

  let rec lookup (name : int) = function
    | [] -> 0
    | (key, value) :: rest -> if key = name then value else lookup name rest

  let rec update (name : int) value = function
    | [] -> [ (name, value) ]
    | ((key, _) as entry) :: rest ->
        if key = name then (key, value) :: rest else entry :: update name value rest

  let rec eval expr env =
    match expr with
    | Const n -> (n, env)
    | Var name -> (lookup name env, env)
    | Plus (a, b) -> let x, env = eval a env in let y, env = eval b env in (x + y, env)
    | Times (a, b) -> let x, env = eval a env in let y, env = eval b env in (x * y, env)
    | Rem (a, b) -> let x, env = eval a env in let y, env = eval b env in (x mod y, env)
    | Less (a, b) -> let x, env = eval a env in let y, env = eval b env in (Bool.to_int (x < y), env)
    | If (test, a, b) -> let x, env = eval test env in if x <> 0 then eval a env else eval b env
    | Assign (name, a) -> let x, env = eval a env in (x, update name x env)
    | Seq (a, b) -> let _, env = eval a env in eval b env
    | Repeat (count, body) -> let n, env = eval count env in (n, repeat body n env)

  and repeat body n env = if n = 0 then env else repeat body (n - 1) (snd (eval body env))

  let program n =
    let draw = Assign (0, Rem (Plus (Times (Var 0, Const 75), Const 74), Const 65537)) in
    let tally =
      If (Less (draw, Const 20000), Assign (1, Plus (Var 1, Const 1)), Assign (2, Plus (Var 2, Var 0)))
    in
    let hash = Assign (3, Rem (Plus (Times (Var 3, Const 31), Var 2), Const 1000003)) in
    Seq (Repeat (Const n, Seq (Repeat (Const n, tally), hash)), Plus (Var 1, Var 3))

  let run n = fst (eval (program n) [])
end

module Bindings = struct
  type expr =
    | Num of int | Var of int | Add of expr * expr | Mul of expr * expr
    | If of expr * expr * expr | Let of expr * expr

  let rec look env i = match env with [] -> 0 | x :: rest -> if i = 0 then x else look rest (i - 1)

  let rec eval env = function
    | Num n -> n
    | Var i -> look env i
    | Add (a, b) -> (eval env a + eval env b) mod 1000003
    | Mul (a, b) -> eval env a * eval env b mod 1000003
    | If (test, a, b) -> if eval env test <> 0 then eval env a else eval env b
    | Let (a, b) -> eval (eval env a :: env) b

  let rec random depth seed =
    if depth = 0 then if seed mod 3 = 0 then Num (seed mod 100) else Var (seed mod 3)
    else
      let a = random (depth - 1) (((seed * 7) + 1) mod 10007) in
      let b = random (depth - 1) (((seed * 13) + 5) mod 10007) in
      match seed mod 4 with
      | 0 -> Add (a, b) | 1 -> Mul (a, b) | 2 -> Let (a, b) | _ -> If (Var 0, a, Add (b, Num 1))

  let run n = let e = random 10 1 in sum_below n (fun i -> eval [ i; 2; 3 ] e)
end

module Pipeline = struct
  let range first last =
    let rec go k made = if k < first then made else go (k - 1) (k :: made) in
    go (last - 1) []

  let rec zip xs ys = match (xs, ys) with x :: xs, y :: ys -> (x, y) :: zip xs ys | _ -> []

  let score n k =
    let squares = List.map (fun x -> (x * x) + k) (range 0 n) in
    let kept = List.filter (fun x -> x mod 3 <> 0) squares in
    let products = List.map (fun (x, i) -> x mod 1000 * i) (zip kept (range 1 n)) in
    List.fold_left mix 0 products + List.fold_left ( + ) 0 (List.filter (fun x -> x land 1 = 0) kept)

  let run n rounds = sum_below rounds (fun k -> score n k mod 1000003)
end

let run name arguments =
  match (name, arguments) with
  | "red_black", [ n; stride ] -> Maps.red_black n stride
  | "versions", [ n; stride ] -> Maps.versions n stride
  | "mergesort", [ n; rounds ] -> try_sort Sorts.mergesort n rounds
  | "quicksort", [ n; rounds ] -> try_sort Sorts.quicksort n rounds
  | "insertion_sort", [ n; rounds ] -> try_sort Sorts.insertion_sort n rounds
  | "queens", [ n ] -> Queens.run n
  | "derivative", [ n; rounds ] -> Derivative.run n rounds
  | "binary_trees", [ n ] -> Binary_trees.run n
  | "heap", [ n; steps ] -> Heap.run n steps
  | "interpreter", [ n ] -> Interpreter.run n
  | "bindings", [ n ] -> Bindings.run n
  | "pipeline", [ n; rounds ] -> Pipeline.run n rounds
  | _ -> failwith ("no workload " ^ name)

let () =
  match Array.to_list Sys.argv with
  | _ :: name :: arguments -> Printf.printf "%d\n" (run name (List.map int_of_string arguments))
  | _ -> exit 2
