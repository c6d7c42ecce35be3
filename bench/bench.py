"""Runs the benchmarks and prints their tables in Markdown. See docs/performance.md."""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median
from typing import Callable, Sequence

from families import FAMILIES

ROOT = Path(__file__).resolve().parent.parent
CTC = ROOT / "build/ctc"

WORKLOADS = {
    "collatz": "2000000",
    "gcd_sum": "3500",
    "mix": "100000000",
    "primes": "4000000",
    "triples": "1700",
    "partitions": "85",
    "tree": "27",
    "nested": "800",
    "queens": "12",
    "iterators": "3 12000",
    "continuations": "24",
    "factorial": "100000",
    "fibonacci": "600000",
}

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

Word = str | Path


@dataclass
class Measurement:
    value: str
    seconds: float
    megabytes: float


class Bench:
    def __init__(self, folder: Path, repeats: int) -> None:
        self.folder = folder
        self.repeats = repeats

    def call(self, command: Sequence[Word], text: str = "") -> str:
        result = subprocess.run(
            command, cwd=self.folder, input=text, text=True, capture_output=True, check=False
        )
        if result.returncode != 0:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stdout}{result.stderr}")
        return result.stdout

    def seconds(self, command: Sequence[Word]) -> float:
        start = time.perf_counter()
        self.call(command)
        return time.perf_counter() - start

    def measure(self, commands: dict[str, list[Word]]) -> dict[str, Measurement]:
        """The best of each command's runs, taken in turn. Their outputs must agree."""
        best: dict[str, Measurement] = {}
        for _ in range(self.repeats):
            for name, command in commands.items():
                start = time.perf_counter()
                value = self.call(["/usr/bin/time", "-f", "%M", "-o", "peak", *command])
                seconds = time.perf_counter() - start
                if name not in best or seconds < best[name].seconds:
                    peak = int((self.folder / "peak").read_text()) / 1024
                    best[name] = Measurement(value, seconds, peak)
        if len({result.value for result in best.values()}) != 1:
            sys.exit(f"the values differ: {best}")
        return best

    def compile(self, source: Path, name: str, *flags: str) -> Path:
        self.call([CTC, "compile", source, "-o", name, *flags])
        return self.folder / name

    def build_peers(self) -> dict[str, list[Word]]:
        shutil.copytree(ROOT / "bench/peers", self.folder, dirs_exist_ok=True)
        scheme = '(optimize-level 3) (compile-program "workloads.ss")'
        recipes = {
            "C": ("clang-19 -O2 workloads.c -o c -lgmp", "", "./c"),
            "GHC": ("ghc -O2 Workloads.hs -o haskell", "", "./haskell"),
            "OCaml": (
                "ocamlfind ocamlopt -O3 -inline 200 -package zarith -linkpkg workloads.ml -o ocaml",
                "",
                "./ocaml",
            ),
            "Chez": ("chezscheme -q", scheme, "chezscheme --program workloads.so"),
        }
        peers: dict[str, list[Word]] = {}
        for name, (build, text, run) in recipes.items():
            if shutil.which(build.split()[0]) is None:
                print(f"Skipping {name}: {build.split()[0]} is not installed.")
                continue
            self.call(build.split(), text)
            peers[name] = list(run.split())
        return peers


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_head(title: str, *cells: str) -> None:
    print(f"\n{title}\n")
    print_row(*cells)
    print("|" + "---|" * len(cells))


def against_peers(bench: Bench, only: list[str]) -> None:
    peers = bench.build_peers()
    rows: dict[str, dict[str, Measurement]] = {}
    names = ["T", "CT", *peers]
    unit = "C" if "C" in peers else "CT"
    others = [name for name in names if name != unit]
    print_head(f"Time as a ratio to {unit}'s, closed forms off:", "workload", f"{unit}, s", *others)
    for workload in only or WORKLOADS:
        arguments = WORKLOADS[workload].split()
        commands = {name: [*run, workload, *arguments] for name, run in peers.items()}
        for kind in ("T", "CT"):
            source = ROOT / f"bench/workloads/{workload}.{kind.lower()}"
            commands[kind] = [bench.compile(source, kind + ".exe", "--no-closed-forms"), *arguments]
        row = rows[workload] = bench.measure(commands)
        ratios = (f"{row[name].seconds / row[unit].seconds:.2f}" for name in others)
        print_row(f"{workload} {' '.join(arguments)}", f"{row[unit].seconds:.2f}", *ratios)

    def mean(numerators: list[str], denominator: str) -> str:
        ratios = (
            min(row[name].seconds for name in numerators) / row[denominator].seconds
            for row in rows.values()
        )
        return f"{geometric_mean(ratios):.2f}"

    print_row("geometric mean", "", *(mean([name], unit) for name in others))
    if rivals := [name for name in peers if name != "C"]:
        print(f"\nThe best of {', '.join(rivals)} on each workload takes, in geometric mean,")
        print(f"{mean(rivals, 'T')} times the time of T and {mean(rivals, 'CT')} times that of CT.")

    print_head("Peak memory in MB, and as a ratio:", "workload", unit, *others)
    for workload, row in rows.items():
        base = row[unit].megabytes
        cells = (f"{row[name].megabytes:.1f} ({row[name].megabytes / base:.1f})" for name in others)
        print_row(workload, f"{base:.1f}", *cells)


def raised(bench: Bench, only: list[str]) -> None:
    print_head("Raised programs, closed forms off:", "program", "original, s", "raised / original")
    ratios = []
    for name in only or CT_PROGRAMS:
        # Euclid's algorithm is slowest on two Fibonacci numbers.
        arguments = CT_PROGRAMS[name].split() or list(map(str, fibonacci_pair(400000)))
        bench.call([CTC, "raise", ROOT / name, "-o", "raised.t"])
        commands: dict[str, list[Word]] = {}
        for version, source in (("original", ROOT / name), ("raised", bench.folder / "raised.t")):
            if arguments[0].isdigit():
                program = bench.compile(source, version, "--no-closed-forms")
                commands[version] = [program, *arguments]
            else:
                commands[version] = [CTC, "run", "--no-closed-forms", source, *arguments]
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


def closed_forms(bench: Bench, _: list[str]) -> None:
    print_head("Closed forms, whole runs of compiled programs:", "program", "digits", "ms")
    for name, arguments in (
        ("samples/ackermann.t", "4 2"),
        ("samples/ackermann.ct", "4 2"),
        ("tests/cases/arithmetic.t", "1000000000000 3"),
        ("tests/cases/doubling_chain.t", "1"),
    ):
        command: list[Word] = [bench.compile(ROOT / name, "closed"), *arguments.split()]
        digits = len(bench.call(command).strip())
        seconds = median(bench.seconds(command) for _ in range(20))
        print_row(f"{Path(name).name} {arguments}", str(digits), f"{1000 * seconds:.1f}")


def compile_time(bench: Bench, _: list[str]) -> None:
    def row(label: str, command: Sequence[Word], runs: int) -> None:
        seconds = median(bench.seconds(command) for _ in range(runs))
        print_row(label, f"{1000 * seconds:.1f}")

    print_head("Compiling and starting, medians:", "what", "ms")
    row("compile ackermann.t", [CTC, "compile", ROOT / "samples/ackermann.t", "-o", "ack"], 20)
    row("start and end it", ["./ack", "0", "0"], 200)
    row("start and end `true`", ["true"], 200)


def time_family(bench: Bench, command: str, family: str, size: int) -> tuple[int, Measurement]:
    text = FAMILIES[family](size)
    (bench.folder / "input").write_text(text)
    words: list[Word] = [CTC, command, "input", *(["-o", "output"] if command != "check" else [])]
    return len(text), bench.measure({command: words})[command]


def print_growth(bench: Bench, command: str, family: str, sizes: tuple[int, int]) -> None:
    (short, before), (long, after) = (time_family(bench, command, family, size) for size in sizes)
    print_row(
        f"`{command}` {family}",
        f"{sizes[0]:,} and {sizes[1]:,}",
        f"{before.seconds:.3f} and {after.seconds:.3f}",
        f"{before.megabytes:.0f} and {after.megabytes:.0f}",
        f"{long / short:.1f}",
        f"{after.seconds / before.seconds:.1f}",
    )


GROWTH_COLUMNS = ("what", "sizes", "seconds", "MB", "text grows", "time grows")


def progress(bench: Bench, _: list[str]) -> None:
    print_head("The progress check, as whole runs:", *GROWTH_COLUMNS)
    for family, sizes in (
        ("star", (600, 6000)),
        ("ring", (20000, 200000)),
        ("rotations", (20, 200)),
        ("permutations", (60, 600)),
        ("lexicographic", (20, 200)),
        ("copies", (5, 7)),
    ):
        print_growth(bench, "check", family, sizes)


def scale(bench: Bench, only: list[str]) -> None:
    print_head("Large programs:", *GROWTH_COLUMNS)
    for command in only or ("check", "lower", "raise", "compile"):
        print_growth(bench, command, "cycles" if command == "raise" else "loops", (1000, 10000))
        print_growth(bench, command, "derivation", (10000, 100000))
        print_growth(bench, command, "numeral", (10000, 100000))


SUITES: dict[str, Callable[[Bench, list[str]], None]] = {
    "peers": against_peers,
    "raised": raised,
    "closed": closed_forms,
    "compile": compile_time,
    "progress": progress,
    "scale": scale,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("suite", nargs="?", choices=SUITES, help="default: all of them")
    parser.add_argument("only", nargs="*", help="the rows of `peers`, `raised` or `scale` to run")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as folder:
        for name in [options.suite] if options.suite else SUITES:
            SUITES[name](Bench(Path(folder), options.repeats), options.only)


if __name__ == "__main__":
    main()
