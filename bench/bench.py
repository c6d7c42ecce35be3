"""Runs the benchmarks and prints their tables in Markdown. See docs/performance.md."""

import argparse
import os
import sys
import tempfile
from pathlib import Path
from typing import Callable

from measuring import ROOT, Bench
from suites import (
    certificates,
    closed,
    compiling,
    data,
    growth,
    numbers,
    raised,
    recurrences,
    words,
)

SUITES: dict[str, Callable[[Bench, list[str]], None]] = {
    "peers": words.against_peers,
    "data": data.data,
    "numbers": numbers.numbers,
    "recurrences": recurrences.recurrences,
    "raised": raised.raised,
    "closed": closed.closed_forms,
    "compile": compiling.compile_time,
    "progress": growth.progress,
    "scale": growth.scale,
    "certificates": certificates.certificates,
}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    add = parser.add_argument
    add("suite", nargs="?", choices=SUITES, help="default: all of them")
    add("only", nargs="*", help="the rows to run; `closed` and `progress` always run all")
    add("--repeats", type=int, default=3, help="take the best of so many runs; default: 3")
    add("--ctc", type=Path, default=ROOT / "build/ctc", metavar="PATH", help="default: build/ctc")
    add("--keep", type=Path, metavar="FOLDER", help="work there, and reuse the peers built there")
    add("--cpu-time", action="store_true", help="time by CPU used, as on a busy machine")
    options = parser.parse_intermixed_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    if not options.ctc.is_file() or not os.access(options.ctc, os.X_OK):
        parser.error(f"{options.ctc} is not a program")
    return options


def main() -> None:
    options = parse_options()
    sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            sys.exit(f"cannot work in {folder}: {error.strerror}")
        bench = Bench(options.ctc.resolve(), folder, options.repeats, options.cpu_time)
        for name in [options.suite] if options.suite else SUITES:
            SUITES[name](bench, options.only)


if __name__ == "__main__":
    main()
