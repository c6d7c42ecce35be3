"""Programs of any size, for the benchmarks of scale. `families.py NAME SIZE` prints one."""

import sys
from typing import Callable, Iterable


def names(count: int, stem: str = "x") -> list[str]:
    return [f"{stem}{index}" for index in range(count)]


def rotated(items: list[str], by: int) -> list[str]:
    return items[by:] + items[:by]


def swapped(items: list[str]) -> list[str]:
    return [items[1], items[0], *items[2:]]


def recursion(parameters: list[str], matched: list[str], calls: Iterable[list[str]]) -> str:
    """One definition that makes all the calls if the matched parameters are positive."""
    patterns = ", ".join(f"{name} + 1" if name in matched else name for name in parameters)
    body = "\n    + ".join("f " + " ".join(call) for call in calls)
    return f"def f\n  | {patterns} => {body}\n  | {', '.join('_' for _ in parameters)} => 1\n"


def star(loops: int) -> str:
    calls = " + ".join(f"{spoke} x y" for spoke in names(loops, "s"))
    spokes = (
        f"def s{index} | x + 1, y => hub x (y + {index}) | _, _ => 0"
        if index % 2
        else f"def s{index} | x, y + 1 => hub x y | _, _ => 0"
        for index in range(loops)
    )
    return "\n".join([*spokes, f"def hub x y = {calls}"])


def ring(length: int) -> str:
    links = (f"def f{index} x y = f{index + 1} y x" for index in range(length - 1))
    return "\n".join([*links, f"def f{length - 1} | 0, y => y | x + 1, y => f0 x y"])


def rotations(count: int) -> str:
    parameters = names(count)
    return recursion(parameters, ["x0"], (rotated(parameters, by) for by in range(count)))


def permutations(count: int) -> str:
    parameters = names(count)
    return recursion(parameters, ["x0"], [rotated(parameters, 1), swapped(parameters)])


def lexicographic(count: int) -> str:
    parameters = names(count)
    calls = (
        [f"({name} + 1)" for name in parameters[:at]] + [parameters[at]] + ["9"] * (count - at - 1)
        for at in range(count)
    )
    return recursion(parameters, parameters, calls)


def copies(width: int) -> str:
    """No sum or maximum falls, and the calls generate all permutations within three blocks."""
    x, y, z = (names(width, stem) for stem in "xyz")

    def same(block: list[str]) -> list[str]:
        return [f"({name} + 1)" for name in block]

    calls = [
        [name for block in (x, x, same(z)) for name in rotated(block, 1)],
        [name for block in (z, z, same(y)) for name in swapped(block)],
    ]
    return recursion(x + y + z, x + y + z, calls)


def loops(count: int) -> str:
    lines = ["def f0 x = x"]
    for index in range(1, count + 1):
        step = f"(r * {index + 1} + f{index - 1} (k % 2)) % 1000003"
        lines.append(f"def f{index} x = rec {index} (fun k r => {step}) (x % 3)")
    return "\n".join(lines)


def cycles(count: int) -> str:
    lines = ["def f0 x = x"]
    for index in range(1, count + 1):
        step = f"(f{index} k * {index + 1} + f{index - 1} (k % 2)) % 1000003"
        lines.append(f"def f{index} | 0 => {index} | k + 1 => {step}")
    return "\n".join(lines)


def derivation(steps: int) -> str:
    """It adds `steps` / 2 to its argument, a `cut` and a `wk` at a time."""
    lines = ["derivation f {"]
    for index in range(steps // 2):
        lines.append(f"  c{index} : N => N by cut (next, w{index})")
        lines.append(f"  w{index} : N, N => N by wk 1 (c{index + 1})")
    lines += [f"  c{steps // 2} : N => N by id", "  next : N => N by succ", "}"]
    return "\n".join(lines)


def numeral(digits: int) -> str:
    return f"def f x = x + {'7' * digits}"


FAMILIES: dict[str, Callable[[int], str]] = {
    family.__name__: family
    for family in (
        *(star, ring, rotations, permutations, lexicographic, copies),
        *(loops, cycles, derivation, numeral),
    )
}

if __name__ == "__main__":
    print(FAMILIES[sys.argv[1]](int(sys.argv[2])))
