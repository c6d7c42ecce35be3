"""Programs that only their closed forms let finish."""

from pathlib import Path
from statistics import median

from measuring import ROOT, Bench, Command
from tables import print_head, print_row


def closed_forms(bench: Bench, _: list[str]) -> None:
    print_head("Closed forms, whole runs of compiled programs:", "program", "digits", "ms")
    for name, arguments in (
        ("samples/ackermann.t", "4 2"),
        ("samples/ackermann.ct", "4 2"),
        ("tests/cases/arithmetic.t", "1000000000000 3"),
        ("tests/cases/doubling_chain.t", "1"),
    ):
        command: Command = [bench.compile(ROOT / name, "closed"), *arguments.split()]
        digits = len(bench.call(command).strip())
        seconds = median(bench.seconds(command) for _ in range(20))
        print_row(f"{Path(name).name} {arguments}", str(digits), f"{1000 * seconds:.1f}")
