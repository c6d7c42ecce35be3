"""Linear recurrences with closed forms on: large terms, far terms modulo m, and small counts."""

import sys
from pathlib import Path
from statistics import median

from measuring import ROOT, Bench, Command, chosen
from suites.numbers import C
from tables import print_head, print_row

LARGE_INDEX = 10**7
FAR_INDEX = 10**18
MODULUS = 1000000007

LARGE = ("fibonacci_calls", "fibonacci_pair", "fibonacci_clauses")

# Each step takes (x, y) to (a x + b y, c x + d y). The term is x, from this start.
Matrix = tuple[int, int, int, int]
FIBONACCI = ((0, 1, 1, 1), (0, 1))
FAR = {
    "far_calls": FIBONACCI,
    "far_pair": FIBONACCI,
    "far_clauses": FIBONACCI,
    "far_generator": ((48271, 12345, 0, 1), (1, 1)),
}

SHORT = (
    "short_fibonacci 4 150000000",
    "short_fibonacci 16 80000000",
    "short_fibonacci 64 15000000",
    "short_generator 4 150000000",
    "short_generator 16 30000000",
    "short_generator 64 4000000",
)


def compile_entry(bench: Bench, entry: str, *flags: str) -> Path:
    source = ROOT / "bench/numbers/recurrences.ct"
    return bench.compile(source, entry + "".join(flags), "--entry", entry, *flags)


def far_term(step: Matrix, start: tuple[int, int]) -> int:
    (a, b, c, d), (x, y) = step, start
    for bit in reversed(f"{FAR_INDEX:b}"):
        if bit == "1":
            x, y = (a * x + b * y) % MODULUS, (c * x + d * y) % MODULUS
        square = (a * a + b * c, b * (a + d), c * (a + d), d * d + b * c)
        a, b, c, d = (entry % MODULUS for entry in square)
    return x


def large_terms(bench: Bench, entries: list[str]) -> None:
    peers = bench.build_peers(C)
    if not peers:
        return
    print_head(f"Fibonacci number {LARGE_INDEX:,}:", "form", "`mpz_fib_ui`, ms", "ctc, ms", "ratio")
    for entry in entries:
        ours: Command = [compile_entry(bench, entry), str(LARGE_INDEX)]
        row = bench.measure({"C": [*peers["C"], "fibonacci", str(LARGE_INDEX)], "ctc": ours})
        c, ctc = row["C"].seconds, row["ctc"].seconds
        print_row(entry, f"{1000 * c:.1f}", f"{1000 * ctc:.1f}", f"{ctc / c:.2f}")


def far_terms(bench: Bench, entries: list[str]) -> None:
    print_head(f"Term {FAR_INDEX:,} modulo {MODULUS:,}, medians of whole runs:", "form", "ms")
    for entry in entries:
        command: Command = [compile_entry(bench, entry), str(MODULUS), str(FAR_INDEX)]
        # Without a closed form it would never end.
        value, expected = int(bench.call(["timeout", "10", *command])), far_term(*FAR[entry])
        if value != expected:
            sys.exit(f"{entry} gives {value}, not {expected}")
        print_row(entry, f"{1000 * median(bench.seconds(command) for _ in range(20)):.1f}")


def small_counts(bench: Bench, labels: list[str]) -> None:
    columns = ("closed forms off, s", "on, s", "ratio")
    print_head("Many recurrences with small counts:", "workload, limit and number", *columns)
    for label in labels:
        entry, *arguments = label.split()
        loop: Command = [compile_entry(bench, entry, "--no-closed-forms"), *arguments]
        row = bench.measure({"off": loop, "on": [compile_entry(bench, entry), *arguments]})
        off, on = row["off"].seconds, row["on"].seconds
        print_row(label, f"{off:.2f}", f"{on:.2f}", f"{on / off:.2f}")


def recurrences(bench: Bench, only: list[str]) -> None:
    wanted = chosen([*LARGE, *FAR, *SHORT], only)
    for table, rows in ((far_terms, list(FAR)), (large_terms, LARGE), (small_counts, SHORT)):
        if labels := [label for label in rows if label in wanted]:
            table(bench, labels)
