"""How long Coq takes to check certificates."""

import shutil
from pathlib import Path
from statistics import median

from measuring import ROOT, Bench, chosen
from tables import print_head, print_row

GROUPS = (25, 50, 100)


def checking_time(bench: Bench, source: Path) -> float:
    bench.call([bench.ctc, "certify", source, "-o", "Certificate.v"])
    return bench.measure({"coq": ["coqc", "-w", "none", "Certificate.v"]})["coq"].seconds


def independent_groups(count: int) -> str:
    """Each has arguments that trade places."""
    lines = [f"def f{i} | 0, y => y + {i} | x + 1, y => succ (f{i} y x)" for i in range(count)]
    calls = " + ".join(f"f{i} x y" for i in range(count))
    return "\n".join([*lines, f"def main x y = {calls}\n"])


def certificates(bench: Bench, only: list[str]) -> None:
    if shutil.which("coqc") is None:
        print("Skipping certificates: coqc is not installed.")
        return
    print_head("Checking certificates:", "programs", "coqc, s")
    rows = chosen(["samples", "groups"], only)
    if "samples" in rows:
        times = {file.name: checking_time(bench, file) for file in (ROOT / "samples").iterdir()}
        worst = max(times, key=lambda name: times[name])
        print_row(f"the median of {len(times)} samples", f"{median(times.values()):.1f}")
        print_row(f"the worst, {worst}", f"{times[worst]:.1f}")
    for count in GROUPS if "groups" in rows else ():
        source = bench.folder / "groups.ct"
        source.write_text(independent_groups(count))
        print_row(f"{count} independent groups", f"{checking_time(bench, source):.1f}")
