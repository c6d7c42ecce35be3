"""The time that compiling and starting take, alone and against Clang."""

from statistics import median

from measuring import ROOT, Bench, Command, chosen
from tables import print_head, print_row
from twins import TWINS

SIZES = (200, 1000)


def starting(bench: Bench) -> None:
    def row(label: str, command: Command, runs: int) -> None:
        _, seconds, cpu_seconds = zip(*(bench.times(command) for _ in range(runs)))
        print_row(label, f"{1000 * median(seconds):.1f}", f"{1000 * median(cpu_seconds):.1f}")

    print_head("Compiling and starting, medians:", "what", "ms", "CPU, ms")
    source = ROOT / "samples/ackermann.t"
    row("compile ackermann.t", [bench.ctc, "compile", source, "-o", "ack"], 20)
    row("start and end it", ["./ack", "0", "0"], 200)
    row("start and end `true`", ["true"], 200)
    for family, twins in TWINS.items():
        (bench.folder / "short.t").write_text(twins(20).t)
        row(f"`run` 20 loops, {family}", [bench.ctc, "run", "short.t", "5"], 9)


def against_clang(bench: Bench, families: list[str]) -> None:
    print_head(
        "Small loops, from source to executable:",
        *("family", "loops", "ctc, s", "ctc, CPU s"),
        *("Clang, s", "ratio", "CPU ratio"),
        *("Clang on `static`, s", "ratio", "CPU ratio"),
    )
    commands: dict[str, Command] = {
        "Clang": ["clang-19", "-O2", "twin.c", "-o", "twin_c"],
        "static": ["clang-19", "-O2", "-DLINKAGE=static", "twin.c", "-o", "twin_static"],
        "ctc": [bench.ctc, "compile", "twin.t", "-o", "twin_t"],
    }
    for size in SIZES:
        for family in families:
            twins = TWINS[family](size)
            (bench.folder / "twin.t").write_text(twins.t)
            (bench.folder / "twin.c").write_text(twins.c)
            row = bench.measure(commands)
            # Only to see that the two programs agree.
            bench.measure({"C": ["./twin_c", "5"], "T": ["./twin_t", "5"]})
            wall, cpu = row["ctc"].seconds, row["ctc"].cpu_seconds
            figures = [wall, cpu]
            for clang in (row["Clang"], row["static"]):
                figures += [clang.seconds, wall / clang.seconds, cpu / clang.cpu_seconds]
            print_row(family, f"{size:,}", *(f"{figure:.2f}" for figure in figures))


def compile_time(bench: Bench, only: list[str]) -> None:
    wanted = chosen(["starting", *TWINS], only)
    if "starting" in wanted:
        starting(bench)
    if families := [name for name in wanted if name in TWINS]:
        against_clang(bench, families)
