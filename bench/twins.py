"""Programs of many small loops, each in T and in C. `twins.py NAME SIZE t|c` prints one.

The C reads its argument at run time and prints a value that needs every function. Those are
external, so that none can be dropped, unless it is compiled with `-DLINKAGE=static`.
"""

import sys
from dataclasses import dataclass
from typing import Callable

import families

C_HEAD = """#include <stdio.h>
#include <stdlib.h>
#ifndef LINKAGE
#define LINKAGE
#endif
typedef unsigned long word;
"""

C_LISTS = """typedef struct cell { word head; const struct cell* tail; } cell;
static const cell* cons(word head, const cell* tail) {
  cell* made = malloc(sizeof *made);
  *made = (cell){head, tail};
  return made;
}
static const cell* range(word n) {
  const cell* xs = NULL;
  while (n-- > 0) xs = cons(n, xs);
  return xs;
}
static word sum(const cell* xs) { return xs ? xs->head + sum(xs->tail) : 0; }
"""


@dataclass
class Twins:
    t: str
    c: str


def c_program(lines: list[str], value: str) -> str:
    main = f"""int main(int count, char** words) {{
  word x = count > 1 ? strtoul(words[1], NULL, 10) : 0;
  printf("%lu\\n", {value});
}}
"""
    return "\n".join([C_HEAD, *lines, main])


def c_loop(index: int, count: str, step: str) -> str:
    loop = f"for (word k = 0; k < {count}; k++) r = {step};"
    return f"LINKAGE word f{index}(word x) {{ word r = {index}; {loop} return r; }}"


def chained(count: int) -> Twins:
    """Each loop calls the one before."""
    lines = ["LINKAGE word f0(word x) { return x; }"]
    for index in range(1, count + 1):
        lines.append(c_loop(index, "x % 3", f"(r * {index + 1} + f{index - 1}(k % 2)) % 1000003"))
    return Twins(families.loops(count), c_program(lines, f"f{count}(x)"))


def independent(count: int) -> Twins:
    """No loop calls another. The entry adds them all, in groups of 20."""
    t, c = [], []
    for index in range(count):
        step = f"(r * r + k * {index + 2}) % 1000003"
        t.append(f"def f{index} x = rec {index} (fun k r => {step}) x")
        c.append(c_loop(index, "x", step))
    starts = range(0, count, 20)
    for start in starts:
        calls = " + ".join(f"f{index}(x)" for index in range(start, min(start + 20, count)))
        t.append(f"def g{start} x = {calls}")
        c.append(f"static word g{start}(word x) {{ return {calls}; }}")
    value = " + ".join(f"g{start}(x)" for start in starts)
    return Twins("\n".join([*t, f"def main x = {value}"]), c_program(c, value))


def lists(count: int) -> Twins:
    """Each loop maps the list that the one before has made. The C frees nothing."""
    t = ["def g0 x = range 0 x"]
    c = [C_LISTS, "static const cell* g0(word x) { return range(x); }"]
    for index in range(1, count + 1):
        element = f"(y * y + {index}) % 1000003"
        cases = f"[] => [] | y :: _ with r => {element} :: r"
        t.append(f"def f{index} (ys : List N) = rec ys {{ {cases} }}")
        t.append(f"def g{index} x = f{index} (g{index - 1} x)")
        mapped = f"word y = ys->head; return cons({element}, f{index}(ys->tail));"
        c.append(f"LINKAGE const cell* f{index}(const cell* ys) {{ if (!ys) return ys; {mapped} }}")
        c.append(f"static const cell* g{index}(word x) {{ return f{index}(g{index - 1}(x)); }}")
    main = f"def main x = sum (g{count} x)"
    return Twins("\n".join([*t, main]), c_program(c, f"sum(g{count}(x))"))


TWINS: dict[str, Callable[[int], Twins]] = {
    family.__name__: family for family in (chained, independent, lists)
}

if __name__ == "__main__":
    print(getattr(TWINS[sys.argv[1]](int(sys.argv[2])), sys.argv[3]))
