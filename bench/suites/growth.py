"""How time and memory grow with the size of a program."""

from families import FAMILIES
from measuring import Bench, Command, Measurement
from tables import print_head, print_row


def time_family(bench: Bench, command: str, family: str, size: int) -> tuple[int, Measurement]:
    text = FAMILIES[family](size)
    (bench.folder / "input").write_text(text)
    output = ["-o", "output"] if command != "check" else []
    words: Command = [bench.ctc, command, "input", *output]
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
