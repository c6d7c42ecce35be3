;; The workloads in Scheme, on its generic integers. Usage: scheme --program workloads.so NAME ARG...
(import (chezscheme))

(define (sum-over from to f)
  (let go ([i from] [total 0]) (if (> i to) total (go (+ i 1) (+ total (f i))))))

(define (count holds) (if holds 1 0))

(define (steps x n)
  (if (= x 1) n (steps (if (odd? x) (+ (* 3 x) 1) (quotient x 2)) (+ n 1))))

(define (euclid a b) (if (zero? b) a (euclid b (remainder a b))))

(define (mix n x) (if (zero? n) x (mix (- n 1) (remainder (+ (* x x) n -1) 1000000007))))

(define (prime? x)
  (and (> x 1)
       (let go ([d 2]) (or (> (* d d) x) (and (not (zero? (remainder x d))) (go (+ d 1)))))))

(define (hypotenuse? c)
  (define (square? rest b)
    (let ([square (* b b)]) (and (<= square rest) (or (= square rest) (square? rest (+ b 1))))))
  (let go ([a 1]) (and (< a c) (or (square? (- (* c c) (* a a)) 1) (go (+ a 1))))))

(define (partitions n k)
  (cond [(zero? n) 1]
        [(zero? k) 0]
        [(> k n) (partitions n n)]
        [else (+ (partitions (- n k) k) (partitions n (- k 1)))]))

(define (hash d x)
  (if (zero? d)
      x
      (remainder (+ (* (hash (- d 1) (* 2 x)) 31) (hash (- d 1) (+ (* 2 x) 1))) 1000003)))

(define (nest m x y)
  (if (zero? x)
      (remainder (+ (* y y) 7) m)
      (let go ([k 0] [r (nest m (- x 1) 1)])
        (if (= k y) r (go (+ k 1) (remainder (+ (nest m (- x 1) r) k) m))))))

(define (solutions n safe? rows)
  (define (place queen)
    (lambda (column distance)
      (and (not (or (= column queen) (= (+ column distance) queen) (= column (+ queen distance))))
           (safe? column (+ distance 1)))))
  (if (zero? rows)
      1
      (sum-over 0 (- n 1) (lambda (c) (if (safe? c 1) (solutions n (place c) (- rows 1)) 0)))))

(define (squared n f)
  (if (zero? n) (lambda (x) (f (f (f x)))) (squared (- n 1) (squared (- n 1) f))))

(define (iterate f n x) (if (zero? n) x (iterate f (- n 1) (f x))))

(define (hash-then k x d)
  (if (zero? d)
      (k x)
      (hash-then (lambda (a)
                   (hash-then (lambda (b) (k (remainder (+ (* a 31) b) 1000003))) (+ (* 2 x) 1) (- d 1)))
                 (* 2 x) (- d 1))))

(define (factorial n)
  (let go ([k 1] [product 1]) (if (> k n) product (go (+ k 1) (* product k)))))

(define (fibonacci n a b) (if (zero? n) a (fibonacci (- n 1) b (+ a b))))

(define (run name n . more)
  (case name
    [(collatz) (sum-over 1 n (lambda (k) (steps k 0)))]
    [(gcd_sum) (sum-over 1 n (lambda (i) (sum-over 1 n (lambda (j) (euclid i j)))))]
    [(mix) (mix n 0)]
    [(primes) (sum-over 0 (- n 1) (lambda (x) (count (prime? x))))]
    [(triples) (sum-over 1 n (lambda (c) (count (hypotenuse? c))))]
    [(partitions) (partitions n n)]
    [(tree) (hash n 1)]
    [(nested) (nest n 3 (- n 1))]
    [(queens) (solutions n (lambda (column distance) #t) n)]
    [(iterators) (iterate (squared n (lambda (x) (remainder (+ (* x x) 1) 1000003))) (car more) 2)]
    [(continuations) (hash-then values 1 n)]
    [(factorial) (remainder (factorial n) 1000000007)]
    [(fibonacci) (remainder (fibonacci n 0 1) 1000000007)]
    [else (error 'run "no workload" name)]))

(let ([words (command-line-arguments)])
  (printf "~a\n" (apply run (string->symbol (car words)) (map string->number (cdr words)))))
