"""Numbers of two words, unpredictable branches and big additions, against C."""

from measuring import ROOT, Bench, Command, Peer, chosen
from tables import print_head, print_row

C = {"C": Peer("numbers.c", "clang-19 -O2 numbers.c -o numbers_c -lgmp", "./numbers_c")}

# An entry and its count, the file of bench/numbers that has it, and its twin in C.
LOOPS = {
    "wide_sum 200000000": ("wide", "wide_sum"),
    "wide_remainder 50000000": ("wide", "wide_remainder"),
    "wide_moments 150000000": ("wide", "wide_moments"),
    "collatz_rec 300000000": ("collatz", "collatz"),
    "collatz_calls 300000000": ("collatz", "collatz"),
    "collatz_helper 300000000": ("collatz", "collatz"),
    "convergents_calls 350000": ("convergents", "convergents"),
    "convergents_pair 350000": ("convergents", "convergents"),
}


def numbers(bench: Bench, only: list[str]) -> None:
    labels = chosen(list(LOOPS), only)
    peers = bench.build_peers(C)
    if not peers:
        return
    print_head("Numbers, closed forms off:", "workload", "C, s", "ctc, s", "ratio")
    for label in labels:
        entry, count = label.split()
        file, twin = LOOPS[label]
        source = ROOT / f"bench/numbers/{file}.ct"
        ours: Command = [bench.compile(source, entry, "--entry", entry, "--no-closed-forms"), count]
        row = bench.measure({"C": [*peers["C"], twin, count], "ctc": ours})
        c, ctc = row["C"].seconds, row["ctc"].seconds
        print_row(label, f"{c:.2f}", f"{ctc:.2f}", f"{ctc / c:.2f}")
