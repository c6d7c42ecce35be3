"""The time that compiling and starting take."""

from statistics import median
from typing import Sequence

from measuring import ROOT, Bench, Word
from tables import print_head, print_row


def compile_time(bench: Bench, _: list[str]) -> None:
    def row(label: str, command: Sequence[Word], runs: int) -> None:
        seconds = median(bench.seconds(command) for _ in range(runs))
        print_row(label, f"{1000 * seconds:.1f}")

    print_head("Compiling and starting, medians:", "what", "ms")
    source = ROOT / "samples/ackermann.t"
    row("compile ackermann.t", [bench.ctc, "compile", source, "-o", "ack"], 20)
    row("start and end it", ["./ack", "0", "0"], 200)
    row("start and end `true`", ["true"], 200)
