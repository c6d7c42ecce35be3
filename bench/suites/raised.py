"""CT programs against what `ctc raise` makes of them."""

from pathlib import Path
from statistics import geometric_mean

from measuring import ROOT, Bench, Command, chosen
from tables import print_head, print_row

# Inputs at which each CT program runs long enough to be timed.
CT_PROGRAMS = {
    "samples/ackermann.ct": "3 12",
    "samples/ackermann_derivation.ct": "3 12",
    "samples/gcd.ct": "",
    "samples/primes.ct": "20000",
    "samples/swap.ct": "200000000 200000000",
    "tests/cases/continuations.ct": "succ 36",
    "tests/cases/copied_threads.ct": "15 15 15",
    "tests/cases/deep.ct": "20000000 1",
    "tests/cases/guards.ct": "400000000",
    "tests/cases/hydra.ct": "200000000 900000000",
    "tests/cases/minimum.ct": "400000000 400000000",
    "tests/cases/mutual.ct": "400000000",
    "tests/cases/no_fixed_order.ct": "14 14 14",
    "tests/cases/passed_on.ct": "3 12",
    "tests/cases/rebuilt_zero.ct": "100000000 100000000 100000000",
}


def raised(bench: Bench, only: list[str]) -> None:
    print_head("Raised programs, closed forms off:", "program", "original, s", "raised / original")
    ratios = []
    for name in chosen(list(CT_PROGRAMS), only):
        # Euclid's algorithm is slowest on two Fibonacci numbers.
        arguments = CT_PROGRAMS[name].split() or list(map(str, fibonacci_pair(400000)))
        bench.call([bench.ctc, "raise", ROOT / name, "-o", "raised.t"])
        commands: dict[str, Command] = {}
        for version, source in (("original", ROOT / name), ("raised", bench.folder / "raised.t")):
            if arguments[0].isdigit():
                program = bench.compile(source, version, "--no-closed-forms")
                commands[version] = [program, *arguments]
            else:
                commands[version] = [bench.ctc, "run", "--no-closed-forms", source, *arguments]
        row = bench.measure(commands)
        ratios.append(row["raised"].seconds / row["original"].seconds)
        label = f"{Path(name).name} {CT_PROGRAMS[name]}".strip()
        print_row(label, f"{row['original'].seconds:.3f}", f"{ratios[-1]:.2f}")
    print_row("geometric mean", "", f"{geometric_mean(ratios):.2f}")


def fibonacci_pair(index: int) -> tuple[int, int]:
    if index == 0:
        return 0, 1
    a, b = fibonacci_pair(index // 2)
    even, odd = a * (2 * b - a), a * a + b * b
    return (odd, even + odd) if index % 2 else (even, odd)
