-- Church numerals: high types, but no recursor. `ctc normalize` leaves nothing above N.
-- level: T_0
-- lowers: 0
-- run: 0 = 9
-- run: 33 = 42

-- A lower-case name in an annotation is a type variable: these are copied for each type they meet.
def two (f : a -> a) (x : a) : a = f (f x)
def three (f : a -> a) (x : a) : a = f (f (f x))

-- Applying one numeral to another raises the second to the power of the first.
def main (n : N) : N = two three succ n
